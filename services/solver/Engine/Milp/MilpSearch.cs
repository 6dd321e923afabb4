namespace Orbitflow.Solver;

/// <summary>Improves a run's plan and bound with the MILP, on the whole problem or on part of it.</summary>
internal sealed class MilpSearch(SolverRun run)
{
    private const long MostNodesForHealth = 200;
    private const int MostHealthContacts = 1500;

    private Problem Problem => run.Problem;

    private Incumbent Incumbent => run.Incumbent;

    /// <summary>The last MILP reached its own gap. Where it relaxes a rule, the plan's gap may still be open.</summary>
    public bool IsFinished { get; private set; }

    /// <summary>Where health contacts are few enough, arranges them all at once, to miss as little as can be.</summary>
    public void SeekMissedHealthContacts()
    {
        if (Incumbent.Plan.Merit.OverdueSeconds == 0)
        {
            return;
        }

        var scope = new MilpScope((network, n) => network.Nodes[n].IsHealthContact || network.IsPinned(n)
            || (network.Nodes[n].Kind != NodeKind.Image && Problem.Tasks.Pinned.Count > 0));
        if (Problem.Networks.Sum(network => network.Nodes.Count(node => node.IsHealthContact)) <= MostHealthContacts)
        {
            Solve(scope with { ObjectiveWeight = 0, CostOfMissedHealthRow = 1 }, 0, MostNodesForHealth);
        }

        run.Start = run.Start.Merit.IsLaterThan(Incumbent.Plan.Merit) ? Incumbent.Plan.Copy() : run.Start;
    }

    /// <summary>True if the whole MILP was solved to the gap.</summary>
    public bool SolveWhole(long mostNodes)
    {
        // SCIP divides by the plan's score and we by the bound, so its gap is the stricter.
        var searchBound = Solve(MilpScope.Everything with { CountsStability = true }, Problem.Settings.Gap, mostNodes);
        Incumbent.ConsiderBound(searchBound);
        var isClosed = Incumbent.Closes(Incumbent.Plan.Objective + Incumbent.Plan.StabilityBonus, searchBound);
        if (Problem.RewardsStability)
        {
            Incumbent.ConsiderBound(Solve(MilpScope.Everything, Problem.Settings.Gap, mostNodes));
        }

        return isClosed;
    }

    /// <summary>Looks for a better plan among the arcs of these routes and of the plan in hand.</summary>
    public void Recombine(IEnumerable<(Network Network, Visit[] Visits)> routes, long mostNodes)
    {
        var allowed = Problem.Networks.Select(
            network => SatelliteFlow.ArcsOf(network, Incumbent.Plan.Routes[network.Satellite].Visits).ToHashSet()).ToArray();
        foreach (var (network, visits) in routes)
        {
            allowed[network.Satellite].UnionWith(SatelliteFlow.ArcsOf(network, visits));
        }

        Solve(new((network, n) => allowed[network.Satellite].Contains(n)) { CountsStability = true }, Problem.Settings.Gap / 10, mostNodes);
    }

    /// <returns>The MILP's bound.</returns>
    private double Solve(MilpScope scope, double gap, long mostNodes)
    {
        if (FleetMilp.Build(Problem, scope, Incumbent.Plan, run.Control) is not { } milp)
        {
            return double.PositiveInfinity;
        }

        var outcome = Scip.Solve(milp.Model, gap, mostNodes, run.Control);
        IsFinished = outcome.IsFinished;
        if (outcome.Values is { } solution)
        {
            // The MILP is indifferent to idle contacts and to many short ones; a sweep is not.
            run.Polish(milp.Read(solution, Repair));
        }

        // The plan in hand is a solution, so "infeasible" could only be numerical trouble.
        return double.IsFinite(outcome.Bound) ? outcome.Bound : double.PositiveInfinity;
    }

    private Route? Repair(FleetPlan plan, Network network, Visit[] visits)
    {
        var entries = visits.Select(visit => visit.Entry).ToHashSet();
        var offer = new Offer(run.NoPrices) { Against = plan, Allows = (_, n) => entries.Contains(n) };
        return run.Workshop.Use(bench => run.Planner.Through(bench, network, offer, [.. entries.Where(network.IsPinned).Order()]));
    }
}
