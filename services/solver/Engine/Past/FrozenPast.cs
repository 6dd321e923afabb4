using System.Numerics;
using Orbitflow.Artifacts;
using Orbitflow.Contracts;
using Orbitflow.Solver.Routing;

namespace Orbitflow.Solver.Past;

/// <summary>What one satellite has already done or can no longer be told not to do, and the state that leaves it in.</summary>
internal sealed record FrozenPast
{
    public const string LessOnBoard = "there is less on board to send";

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
    /// <summary>The same for a contact, which a steered antenna's frozen ones may put off further.</summary>
    public required int FirstContactStep { get; init; }

    public required double MemoryMegabytes { get; init; }

    /// <summary>With a steered antenna, the moment that memory is given for.</summary>
    public double MemorySeconds { get; init; }

    /// <summary>The images on board whose deadlines some contact could still meet.</summary>
    public IReadOnlyList<OwedImage> Owed { get; init; } = [];

    /// <summary>A steered antenna's frozen contacts, each with what it has still to send.</summary>
    public IReadOnlyList<LinkPiece> Links { get; init; } = [];

    /// <summary>For each of those, its activity and what it has sent so far.</summary>
    public IReadOnlyList<(Activity Contact, double SentMegabytes)> LinkContacts { get; init; } = [];

    public Exposure? LatestImage { get; init; }
    public required double ChargeWattHours { get; init; }
    public required double ExactChargeWattHours { get; init; }
    public required double LastHealthEndSeconds { get; init; }

    /// <summary>The first new activity must be a contact that can tell the satellite of the rest.</summary>
    public bool AwaitsUplink { get; init; }
}
