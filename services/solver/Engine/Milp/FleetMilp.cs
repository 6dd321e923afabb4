using Orbitflow.Solver.Model;
using Orbitflow.Solver.Plans;

namespace Orbitflow.Solver.Milp;

/// <summary>Which part of the problem a MILP covers, and what it aims at.</summary>
/// <param name="Allows">The nodes, by index, whose arcs it may use.</param>
internal sealed record MilpScope(Func<Network, int, bool> Allows)
{
    public static MilpScope Everything { get; } = new((_, _) => true);

    /// <summary>The weight of the objective. At zero, any plan that keeps the rules will do.</summary>
    public double ObjectiveWeight { get; init; } = 1;
    public bool CountsStability { get; init; }

    /// <summary>Each sweep earns what a longer one over the same ground could at most, so that the bound covers those too.</summary>
    public bool CountsMostOfSweeps { get; init; }

    /// <summary>The pins that must hold. Null means all of them.</summary>
    public IReadOnlyCollection<Pin>? Pins { get; init; }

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
            TimingConstraints.AddDeadlines(milp.Model, flow);
            TimingConstraints.AddDuty(milp.Model, flow);
            MoneyConstraints.AddBookings(milp.Model, flow);
            HealthConstraints.Add(milp.Model, flow, inHand.Routes[network.Satellite], scope.CostOfMissedHealthRow);
            milp.flows.Add(flow);
        }

        RequestConstraints.Add(milp.Model, problem, milp.flows, scope);
        milp.AddAntennaRows();
        if (scope.CostOfMissedHealthRow == 0)
        {
            // A search for missed health contacts leaves the budget out, since those are paid for first.
            MoneyConstraints.AddBudget(milp.Model, problem.Budget, milp.flows);
        }

        if (inHand.HoldsEveryPin)
        {
            milp.AddHint(inHand);
        }

        return milp;
    }

    /// <summary>
    /// Each satellite's visits as a plan. A MILP relaxes some rules, so a route that does not fly is given to
    /// <paramref name="repair"/>, with the plan so far, to be cut down.
    /// </summary>
    public static FleetPlan PlanOf(Problem problem, List<Visit[]> visits, Func<FleetPlan, Network, Visit[], Route?> repair)
    {
        var plan = new FleetPlan(problem);
        var routes = problem.Networks.Zip(visits, (network, own) => Route.Fly(network, own)).ToList();

        // Satellites that share a stereo set can only be given their routes together.
        if (!routes.Contains(null) && plan.TryAssign([.. routes.Select((route, satellite) => (satellite, route!))]))
        {
            return plan;
        }

        var failed = problem.Networks.Where((_, n) => routes[n] is not { } route || !plan.TryAssign(n, route)).ToList();
        foreach (var network in failed)
        {
            _ = repair(plan, network, visits[network.Satellite]) is { } route && plan.TryAssign(network.Satellite, route);
        }

        return plan;
    }

    /// <summary>Each satellite's visits in a solution.</summary>
    public List<Visit[]> Read(double[] solution) => flows.ConvertAll(flow => flow.Read(solution));

    private void AddAntennaRows()
    {
        var uses = flows.SelectMany(flow => flow.Arcs.Where(arc => flow.Network.Nodes[arc.Key].IsContact).SelectMany(arc =>
        {
            var node = flow.Network.Nodes[arc.Key];
            var (first, end) = flow.Network.ContactWindows[node.Detail].Pool.RowsOf(node.Step, flow.Network.Nodes[node.Next].Step);
            first = node.Kind == NodeKind.Open ? first : end - flow.Network.ArcSteps(arc.Key);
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
