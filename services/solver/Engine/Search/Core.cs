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
    public void AddRound(Visit[][] demanded)
    {
        Rounds++;
        Add(demanded);
    }

    public void Add(FleetPlan plan) => Add(Array.ConvertAll(plan.Routes, route => route.Visits));

    private void Add(Visit[][] routes)
    {
        foreach (var network in problem.Networks)
        {
            Narrow.Add(network, routes[network.Satellite]);
            Wide?.Add(network, routes[network.Satellite]);
        }
    }

    /// <summary>Priced routes say little about sets, sweeps, a steered antenna's link, or where a health contact will find room.</summary>
    private bool IsAlwaysIn(Network network, int n)
    {
        ref readonly var node = ref network.Nodes[n];
        return node.WasPlanned || node.ServesPin || node.IsUplink || node.Form != ImageForm.Single
            || (node.IsContact && network.Craft.IsSteered)
            || (node.Kind == NodeKind.Hold && node.Step % healthStride == 0)
            || (node.IsHealthContact && (node.Step % healthStride == 0 || IsAtEndOfRun(network, n)));
    }

    private static bool IsAtEndOfRun(Network network, int open) =>
        network.Nodes[open].Step == network.RunOf(open).FirstStep || network.Nodes[network.Nodes[open].Next].Next == Node.None;
}
