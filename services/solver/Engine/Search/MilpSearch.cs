using Orbitflow.Solver.Milp;
using Orbitflow.Solver.Model;
using Orbitflow.Solver.Plans;
using Orbitflow.Solver.Routing;

namespace Orbitflow.Solver.Search;

/// <summary>Improves the incumbent's plan and bound with the MILP, on the whole problem or on part of it.</summary>
internal sealed class MilpSearch(Incumbent incumbent, Prices free, BestResponse responses)
{
    private const long MostNodesForHealth = 200;
    private const int MostHealthContacts = 1500;

    private readonly Problem problem = incumbent.Plan.Problem;

    /// <summary>Whether the last MILP reached its own gap. Where it relaxes a rule, the plan's gap may still be open.</summary>
    public bool IsFinished { get; private set; }

    /// <summary>Where health contacts are few enough, arranges them all at once, to miss as little as can be.</summary>
    /// <returns>Whether it is proven that the antennas leave some health contact missed that the passes alone would allow.</returns>
    public bool SeekMissedHealthContacts()
    {
        if (!Silences.MayBeShortened(incumbent.Plan)
            || problem.Networks.Sum(network => network.Nodes.Count(node => node.IsHealthContact)) > MostHealthContacts)
        {
            return false;
        }

        bool Allows(Network network, int n) => network.Nodes[n].IsHealthContact
            || (problem.Pins.Count > 0 && (network.Nodes[n].IsContact || problem.Pins.Concern(network.Nodes[n].Request)));
        var lost = problem.FrozenObjective - Solve(new(Allows) { ObjectiveWeight = 0, CostOfMissedHealthRow = 1 }, 0, MostNodesForHealth);
        return lost > 0.5 && Silences.MayBeShortened(incumbent.Plan);
    }

    public void SolveWhole(long mostNodes)
    {
        // SCIP divides by the plan's score and we by the bound, so its gap is the stricter.
        var searchBound = Solve(MilpScope.Everything with { CountsStability = true }, problem.Settings.Gap, mostNodes);

        // The networks leave out sweeps with idle ends. One of those can earn more, by starting under less cloud.
        var coversEverySweep = !problem.Requests.Areas.Any(area => area.DependsOnTiming);
        if (coversEverySweep)
        {
            incumbent.ConsiderBound(searchBound);
            incumbent.ConsiderBoundWithStability(searchBound);
        }

        if (problem.RewardsStability || !coversEverySweep)
        {
            var scope = MilpScope.Everything with { CountsMostOfSweeps = !coversEverySweep };
            incumbent.ConsiderBound(Solve(scope, problem.Settings.Gap, mostNodes));
        }
    }

    /// <summary>Solves each cluster that neither the plan in hand nor an earlier try has closed.</summary>
    public void SolveClusters(List<Cluster> clusters, long mostNodes)
    {
        var clusterOf = clusters.SelectMany(cluster => cluster.Requests, (cluster, request) => (request, cluster)).ToDictionary();
        var inHand = incumbent.Plan.Routes.SelectMany((route, satellite) => route.Visits.Select(each => new NodeRef(satellite, each.Entry)))
            .ToLookup(image => clusterOf[problem[image].Request]);
        var open = clusters.FindAll(cluster => !cluster.IsSolved && !cluster.IsClosedBy(inHand[cluster], problem));
        responses.Planner.Workers.TryForEach(open.Count, responses.Control, (place, _) => open[place].Solve(mostNodes, responses.Control));
        var images = clusters.SelectMany(cluster => cluster.Images ?? inHand[cluster]).ToLookup(each => each.Satellite, each => each.Node);
        if (open.Count > 0)
        {
            Offer([.. problem.Networks.Select(network => images[network.Satellite].Order().Select(n => new Visit(n, n)).ToArray())]);
        }

        incumbent.ConsiderBound(problem.FrozenObjective + clusters.Sum(cluster => cluster.Bound));
    }

    /// <returns>The MILP's bound.</returns>
    private double Solve(MilpScope scope, double gap, long mostNodes)
    {
        if (FleetMilp.Build(problem, scope, incumbent.Plan, responses.Control) is not { } milp)
        {
            return double.PositiveInfinity;
        }

        var outcome = Scip.Solve(milp.Model, gap, mostNodes, responses.Control);
        IsFinished = outcome.IsFinished;
        if (outcome.Values is { } solution)
        {
            Offer(milp.Read(solution));
        }

        // The plan in hand is a solution, so "infeasible" could only be numerical trouble.
        return double.IsFinite(outcome.Bound) ? outcome.Bound : double.PositiveInfinity;
    }

    private void Offer(List<Visit[]> visits)
    {
        var plan = FleetMilp.PlanOf(problem, visits, Repair);
        if (plan.HoldsEveryPin)
        {
            // The MILP is indifferent to idle contacts and to many short ones; a best response is not.
            responses.Improve(plan, new(free));
            incumbent.Consider(plan);
        }
    }

    private Route? Repair(FleetPlan plan, Network network, Visit[] visits)
    {
        var entries = visits.Select(visit => visit.Entry).ToHashSet();
        var market = new Market(free) { Against = plan, Allows = (_, n) => entries.Contains(n) };
        int[] anchors = [.. entries.Where(n => network.Nodes[n].ServesPin).Order()];
        return responses.Planner.Workers.Use(workspace => responses.Planner.Through(workspace, network, market, anchors));
    }
}
