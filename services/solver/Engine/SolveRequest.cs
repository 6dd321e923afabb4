using Orbitflow.Artifacts;
using Orbitflow.Contracts;

namespace Orbitflow.Solver;

/// <param name="Mission">The revision to plan.</param>
/// <param name="Graphs">One for each satellite, in the mission's order.</param>
/// <param name="Settings">How to solve it.</param>
public sealed record SolveRequest(Mission Mission, IReadOnlyList<SatelliteGraph> Graphs, SolverSettings Settings)
{
    /// <summary>The settled past, and what to leave for the next day. Where it has a record, <see cref="Previous"/> is not read.</summary>
    public PlanBasis? Basis { get; init; }

    /// <summary>What other missions hold of shared antennas.</summary>
    public IReadOnlyList<AntennaBooking> Bookings { get; init; } = [];

    /// <summary>In a replan with no record, the schedule in force. Its frozen part is then judged by the mission as it is now.</summary>
    public Schedule? Previous { get; init; }

    /// <summary>The previous activities that start before this moment stand, and nothing new starts before it.</summary>
    public DateTimeOffset? FrozenUntil { get; init; }

    public ShadowPrices? PreviousPrices { get; init; }

    /// <summary>Null unless the mission has a lookahead.</summary>
    internal LaterChances? LaterChances { get; init; }

}

/// <summary>The solver's only link to time. When either token fires, it returns the best plan it has.</summary>
public sealed record SolveControl
{
    public CancellationToken TimeLimit { get; init; }
    public CancellationToken Cancel { get; init; }

    /// <summary>Labels progress reports, and never steers the search.</summary>
    public Func<double> ElapsedSeconds { get; init; } = () => 0;
    public Action<SolverProgress>? Report { get; init; }

    /// <summary>Is called between pieces of work, on any thread, and may hold the search up while other work goes first.</summary>
    internal Action? GiveWay { get; init; }

    internal WorkBudget? Budget { get; init; }

    internal bool MustStop
    {
        get
        {
            GiveWay?.Invoke();
            return TimeLimit.IsCancellationRequested || Cancel.IsCancellationRequested || Budget?.IsSpent == true;
        }
    }
}
