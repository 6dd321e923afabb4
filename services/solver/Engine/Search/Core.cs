using Orbitflow.Solver.Model;
using Orbitflow.Solver.Routing;

namespace Orbitflow.Solver.Search;

/// <summary>
/// The nodes that priced routes and plans have used so far: a core problem (Balas and Zemel 1980). They are a small share of all, and
/// hold nearly all that good routes need, so most rounds look no further. No bound is proven on them.
/// </summary>
internal sealed class Core(Problem problem, CoreParameters parameters, int coarseStride)
{
    private readonly int healthStride = Math.Max(1, (int)(parameters.HealthSpacingSeconds / problem.Mission.Planning.StepSeconds));
    private readonly Queue<Visit[][]> latestRounds = [];

    public NodeSet Narrow => field ??= new(problem, IsAlwaysIn);

    /// <summary>With every node of the coarse grid as well. Null where that is every node.</summary>
    public NodeSet? Wide => coarseStride == 1
        ? null
        : field ??= new(problem, (network, n) => IsAlwaysIn(network, n) || network.Nodes[n].Step % coarseStride == 0);

    /// <summary>How many rounds of prices have added to it.</summary>
    public int Rounds { get; private set; }

    /// <summary>How many rounds of prices come to one that looks at every node: the smaller the core, the more.</summary>
    public int RoundsPerFullRound => (int)Math.Clamp(
        problem.NodeCount / Math.Max(1, Narrow.Count), parameters.FewestRoundsPerFullRound, parameters.MostRoundsPerFullRound);

    /// <param name="demanded">Each satellite's priced route.</param>
    /// <param name="wasOnCore">Whether the round looked no further, and so has nothing to add.</param>
    public void AddRound(Visit[][] demanded, bool wasOnCore)
    {
        latestRounds.Enqueue([.. demanded]);
        if (latestRounds.Count > parameters.LatestRounds)
        {
            latestRounds.Dequeue();
        }

        if (!wasOnCore)
        {
            Rounds++;
            Add(demanded);
        }
    }

    /// <summary>Narrower still: only the nodes of a plan and of the latest priced routes.</summary>
    public NodeSet LatestWith(FleetPlan plan)
    {
        var latest = new NodeSet(problem, IsAlwaysIn);
        foreach (var routes in latestRounds.Append(VisitsOf(plan)))
        {
            latest.Add(routes);
        }

        return latest;
    }

    public void Add(FleetPlan plan) => Add(VisitsOf(plan));

    private static Visit[][] VisitsOf(FleetPlan plan) => Array.ConvertAll(plan.Routes, route => route.Visits);

    private void Add(Visit[][] routes)
    {
        Narrow.Add(routes);
        Wide?.Add(routes);
    }

    /// <summary>Priced routes say little about sets, sweeps, a steered antenna's link, or where a health contact will find room.</summary>
    private bool IsAlwaysIn(Network network, int n)
    {
        ref readonly var node = ref network.Nodes[n];
        return node.WasPlanned || node.ServesPin || node.Form != ImageForm.Single
            || (node.IsContact && network.Craft.IsSteered)
            || (node.Kind == NodeKind.Hold && node.Step % healthStride == 0)
            || (node.IsHealthContact && (node.Step % healthStride == 0 || IsAtEndOfRun(network, n)));
    }

    private static bool IsAtEndOfRun(Network network, int open) =>
        network.Nodes[open].Step == network.RunOf(open).FirstStep || network.Nodes[network.Nodes[open].Next].Next == Node.None;
}
