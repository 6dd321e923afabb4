using Orbitflow.Solver.Model;
using Orbitflow.Solver.Plans;

namespace Orbitflow.Solver.Milp;

/// <summary>
/// The health rule in the MILP: from each moment at which a long contact could end, another must start in time, or one must
/// still be going on. Where the plan in hand is late, being on time may be impossible, so the row allows as much lateness.
/// </summary>
internal static class HealthConstraints
{
    public static void Add(LinearModel model, SatelliteFlow flow, Route inHand, double costOfMissedRow)
    {
        var (network, nodes) = (flow.Network, flow.Network.Nodes);
        if (network.Craft.Health is null)
        {
            return;
        }

        // How much of each arc's flow belongs to a contact that opened as a long one.
        var longArcs = new List<(int Node, int Variable)>();
        var arriving = new Dictionary<int, List<(int, double)>>();
        foreach (var (n, arc) in flow.Arcs.Where(arc => nodes[arc.Key].IsHealthContact || arriving.ContainsKey(arc.Key)))
        {
            var variable = arc;
            if (nodes[n].Kind == NodeKind.Hold)
            {
                variable = model.AddAmount(0, 1);
                model.AddAtMost(0, [(variable, 1), (arc, -1)]);
                model.AddAtMost(0, [(variable, 1), .. arriving[n]]);
            }

            longArcs.Add((n, variable));
            arriving.TryAdd(nodes[n].Next, []);
            arriving[nodes[n].Next].Add((variable, -1));
        }

        var lateness = network.Lateness;
        var lastSeconds = network.Past.LastHealthEndSeconds;
        var planned = inHand.Visits.Where(network.IsHealthContact).ToList();
        var ends = arriving.Keys.Select(hold => nodes[hold].EndSeconds).Where(seconds => seconds > lastSeconds);
        foreach (var from in ends.Append(lastSeconds).Distinct())
        {
            var next = planned.Where(visit => nodes[visit.Exit].EndSeconds > from).Select(visit => network.StartSecondsOf(visit.Entry));
            var nextSeconds = next.FirstOrDefault(network.Grid.HorizonSeconds);
            var excusedSeconds = costOfMissedRow > 0 ? 0 : lateness.OverdueSeconds(from, nextSeconds);
            bool IsInTime(int first, int last) =>
                nodes[last].EndSeconds > from && lateness.OverdueSeconds(from, network.StartSecondsOf(first)) <= excusedSeconds;

            if (lateness.OverdueSeconds(from, network.Grid.HorizonSeconds) > excusedSeconds)
            {
                var terms = longArcs.Where(
                    arc => IsInTime(arc.Node, nodes[arc.Node].Next) && (nodes[arc.Node].IsEntry || nodes[arc.Node].EndSeconds <= from))
                    .Select(arc => (arc.Variable, 1.0));
                if (costOfMissedRow > 0 && !terms.Any())
                {
                    continue;
                }

                model.AddRow(
                    1, double.PositiveInfinity, costOfMissedRow > 0 ? terms.Append((model.AddAmount(0, 1, -costOfMissedRow), 1)) : terms);
            }
        }
    }
}
