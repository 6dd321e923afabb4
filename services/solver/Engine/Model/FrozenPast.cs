using System.Numerics;
using Orbitflow.Contracts;

namespace Orbitflow.Solver;

/// <summary>What one satellite has already done or can no longer be told not to do, and the state that leaves it in.</summary>
internal sealed record FrozenPast
{
    public required IReadOnlyList<Activity> Kept { get; init; }
    public required IReadOnlyList<FrozenLoss> Losses { get; init; }

    /// <summary>Its share of the objective, counting what is left on board as staying there.</summary>
    public required double Objective { get; init; }
    public required Vector3 Pointing { get; init; }

    /// <summary>The end of the last kept activity, or 0. The charges are those at this moment.</summary>
    public required double LastEndSeconds { get; init; }

    /// <summary>When the next slew may begin.</summary>
    public required double FreeSeconds { get; init; }

    /// <summary>The first step on which something new may start.</summary>
    public required int FirstOpenStep { get; init; }
    public required double MemoryMegabytes { get; init; }
    public required double ChargeWattHours { get; init; }
    public required double ExactChargeWattHours { get; init; }
    public required double LastHealthEndSeconds { get; init; }

    /// <summary>The first new activity must be a contact that can tell the satellite of the rest.</summary>
    public bool AwaitsUplink { get; init; }
}
