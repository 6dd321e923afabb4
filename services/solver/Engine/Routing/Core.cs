using Orbitflow.Solver.Model;
using Orbitflow.Solver.Plans;

namespace Orbitflow.Solver.Routing;

/// <summary>
/// The nodes that priced routes and plans have used so far: a core problem (Balas and Zemel 1980). They are a small share of all, and
/// hold nearly all that good routes need, so most rounds look no further. No bound is proven on them.
/// </summary>
internal sealed class Core(Problem problem, CoreParameters parameters, int coarseStride)
{
    private readonly int healthStride = Math.Max(1, (int)(parameters.HealthSpacingSeconds / problem.Mission.Planning.StepSeconds));
    private int fullRounds;

    /// <summary>The pins, the previous plan and every health contact. With fewer of those, a crowded fleet misses twice as many.</summary>
    public NodeSet Commitments => field ??= new(problem, (network, n) => IsCommitment(network, n) || network.Nodes[n].IsHealthContact);

    public NodeSet Narrow => field ??= new(problem, IsAlwaysIn);

    /// <summary>The core together with every node of the coarse grid. Null where that would be every node.</summary>
    public NodeSet? Wide => coarseStride == 1
        ? null
        : field ??= new(problem, (network, n) => IsAlwaysIn(network, n) || network.Nodes[n].Step % coarseStride == 0);

    /// <summary>Whether enough rounds of prices have added to it for others to look no further.</summary>
    public bool IsReady => fullRounds >= parameters.FirstFullRounds;

    /// <summary>How many rounds of prices come to one that looks at every node: the smaller the core, the more.</summary>
    public int RoundsPerFullRound => (int)Math.Clamp(
        IsReady ? problem.NodeCount / Math.Max(1, Narrow.Count) : 0,
        parameters.FewestRoundsPerFullRound,
        parameters.MostRoundsPerFullRound);

    /// <summary>The rounds that a small core adds are all on the core, and so nearly free.</summary>
    public int RoundsAtTheCostOf(int rounds) => rounds * RoundsPerFullRound / parameters.FewestRoundsPerFullRound;

    /// <summary>Adds each satellite's priced route, from a round that looked beyond the core.</summary>
    public void AddRound(Visit[][] demanded)
    {
        fullRounds++;
        Add(demanded);
    }

    public void Add(FleetPlan plan) => Add(Array.ConvertAll(plan.Routes, route => route.Visits));

    private void Add(Visit[][] routes)
    {
        Narrow.Add(routes);
        Wide?.Add(routes);
    }

    /// <summary>
    /// Some nodes are always in the core, because priced routes say little about sets, sweeps, a steered antenna's link, or where a health
    /// contact will find room.
    /// </summary>
    private bool IsAlwaysIn(Network network, int n)
    {
        ref readonly var node = ref network.Nodes[n];
        return node.IsTask ? network.OfferedTasks.Holds(n)
            : IsCommitment(network, n) || node.Form != ImageForm.Single || (node.Kind == NodeKind.Hold && node.Step % healthStride == 0);
    }

    private bool IsCommitment(Network network, int n)
    {
        ref readonly var node = ref network.Nodes[n];
        return node.WasPlanned || node.ServesPin || node.LeavesBodyFree
            || (node.IsHealthContact && (node.Step % healthStride == 0 || IsAtEndOfWindow(network, n)));
    }

    private static bool IsAtEndOfWindow(Network network, int open) =>
        network.Nodes[open].Step == network.WindowOf(open).FirstStep || network.Nodes[network.Nodes[open].Next].Next == Node.None;
}
