using Orbitflow.Artifacts;

namespace Orbitflow.Solver.Routing;

/// <summary>The terms on which satellites may, for a while, hold more antennas than a station has.</summary>
/// <param name="SurchargePerStep">What each of them pays for each antenna that is lacking in a step that it holds.</param>
/// <param name="IsOffered">If not, a new route keeps off others' time, and so shows what it would cost to give way.</param>
internal sealed record Overbooking(double SurchargePerStep, bool IsOffered)
{
    /// <summary>The terms that end all overbooking: a satellite that can give way must do so, whatever it loses.</summary>
    public static Overbooking Ending { get; } = new(0, IsOffered: false) { IsEnding = true };

    public bool IsEnding { get; private init; }
}
