namespace Orbitflow.Solver;

/// <summary>Which part of the problem a MILP covers, and what it aims at.</summary>
/// <param name="Allows">The nodes, by index, whose arcs it may use.</param>
internal sealed record MilpScope(Func<Network, int, bool> Allows)
{
    public static MilpScope Everything { get; } = new((_, _) => true);

    /// <summary>Zero asks only for a plan that keeps the rules.</summary>
    public double ObjectiveWeight { get; init; } = 1;
    public bool CountsStability { get; init; }

    /// <summary>Above zero, health rows become costs, and those that the plan in hand breaks are tried too.</summary>
    public double CostOfMissedHealthRow { get; init; }
}

/// <summary>The network-flow MILP of Cox et al. (2022, Eq. 15) for the whole fleet, with rows for every other rule.</summary>
internal sealed class FleetMilp
{
    private readonly Problem problem;
    private readonly List<SatelliteFlow> flows = [];

    private FleetMilp(Problem problem) => this.problem = problem;

    public LinearModel Model { get; } = new();

    /// <summary>Null if it was told to stop first. <paramref name="inHand"/> is the hint, and says which health rows can be kept.</summary>
    public static FleetMilp? Build(Problem problem, MilpScope scope, FleetPlan inHand, SolveControl control)
    {
        var milp = new FleetMilp(problem);
        milp.Model.Offset = problem.FrozenObjective;
        foreach (var network in problem.Networks)
        {
            if (control.MustStop)
            {
                return null;
            }

            var flow = new SatelliteFlow(milp.Model, network, scope);
            BatteryConstraints.Add(milp.Model, flow);
            HealthConstraints.Add(milp.Model, flow, inHand.Routes[network.Satellite], scope.CostOfMissedHealthRow);
            milp.flows.Add(flow);
        }

        milp.AddTaskRows();
        milp.AddAntennaRows();
        if (inHand.HoldsEveryPin)
        {
            milp.AddHint(inHand);
        }

        return milp;
    }

    /// <summary>
    /// The solution as a plan. The MILP relaxes the battery, so a route that does not fly is given to
    /// <paramref name="repair"/>, with the plan so far, to be cut down.
    /// </summary>
    public FleetPlan Read(double[] solution, Func<FleetPlan, Network, Visit[], Route?> repair)
    {
        var plan = new FleetPlan(problem);
        var failed = flows.Select(flow => (flow.Network, Visits: flow.Read(solution)))
            .Where(
                read => Route.Fly(read.Network, read.Visits) is not { } route || !plan.TryAssign(read.Network.Satellite, route)).ToList();
        foreach (var (network, visits) in failed)
        {
            _ = repair(plan, network, visits) is { } route && plan.TryAssign(network.Satellite, route);
        }

        return plan;
    }

    /// <summary>The paper's group constraint (Eq. 10), counting every visit.</summary>
    private void AddTaskRows()
    {
        var visits = flows.SelectMany(flow => flow.Arcs.Select(arc => (flow.Network.Nodes[arc.Key].Task, Term: (arc.Value, 1.0))));
        foreach (var task in visits.Where(visit => visit.Task != Node.None).GroupBy(visit => visit.Task, visit => visit.Term))
        {
            Model.AddRow(problem.Tasks.IsPinned[task.Key] ? 1 : 0, 1, task);
        }
    }

    private void AddAntennaRows()
    {
        var uses = flows.SelectMany(flow => flow.Arcs.Where(arc => flow.Network.Nodes[arc.Key].Kind != NodeKind.Image).SelectMany(arc =>
        {
            var node = flow.Network.Nodes[arc.Key];
            var (first, end) = flow.Network.Runs[node.Run].Pool.RowsOf(node.Step, flow.Network.Nodes[node.Next].Step);
            first = node.Kind == NodeKind.Open ? first : end - 1;
            return Enumerable.Range(first, end - first).Select(row => (Row: row, Term: (arc.Value, 1.0)));
        }));
        foreach (var row in uses.GroupBy(use => use.Row, use => use.Term).Where(row => row.Count() > problem.Antennas.Capacity[row.Key]))
        {
            Model.AddAtMost(problem.Antennas.Capacity[row.Key], row);
        }
    }

    private void AddHint(FleetPlan plan)
    {
        foreach (var flow in flows)
        {
            var taken = SatelliteFlow.ArcsOf(flow.Network, plan.Routes[flow.Network.Satellite].Visits).ToHashSet();
            foreach (var (node, arc) in flow.Arcs)
            {
                Model.Hint[arc] = taken.Contains(node) ? 1 : 0;
            }
        }
    }
}
