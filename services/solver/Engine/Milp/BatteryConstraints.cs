using Orbitflow.Solver.Model;

namespace Orbitflow.Solver.Milp;

/// <summary>
/// The battery rule in the MILP: the charge at a set of moments. It is a relaxation, so solutions are flown exactly before use.
/// </summary>
internal static class BatteryConstraints
{
    private const int MostActivityMoments = 150;

    public static void Add(LinearModel model, SatelliteFlow flow)
    {
        var network = flow.Network;
        if (network.Craft.ExactBattery is not { } battery)
        {
            return;
        }

        var loads = flow.Arcs.Select(arc =>
        {
            var node = network.Nodes[arc.Key];
            var endSeconds = node.IsContact ? network.Nodes[node.Next].EndSeconds : node.EndSeconds;
            return (Variable: arc.Value, From: network.StartSecondsOf(arc.Key), To: endSeconds, Watts: network.LoadWattsOf(node));
        }).ToList();
        var ends = loads.Select(load => load.To).Distinct().Order().ToList();
        loads.AddRange(flow.Slews.Select(slew =>
        {
            var arrivalSeconds = network.StartSecondsOf(slew.Entry);
            return (slew.Variable, arrivalSeconds - slew.Seconds, arrivalSeconds, battery.Power.SlewWatts);
        }));

        var (fromSeconds, initial) = battery.LastKnown(network.Past);
        var stride = 1 + (ends.Count / MostActivityMoments);
        var later = ends.Where((_, n) => n % stride == 0).Concat(battery.EdgesSeconds).Where(seconds => seconds > fromSeconds);
        double[] moments = [fromSeconds, .. later.Distinct().Order()];

        var periods = new List<List<(int, double)>>();
        var (idle, floor) = (initial, Math.Min(initial, battery.Power.MinWattHours));
        for (var n = 1; n < moments.Length; n++)
        {
            // Less than the sun offers may be taken, which is how a full battery sheds the rest.
            periods.Add([(model.AddAmount(double.NegativeInfinity, battery.IdleGainWattHours(moments[n - 1], moments[n])), 1)]);
            battery.TryAdvance(ref idle, moments[n - 1], moments[n], 0);
            floor = Math.Min(floor, idle);
        }

        foreach (var load in loads.Where(load => load.Watts > 0))
        {
            var first = Math.Max(0, moments.CountUpTo(load.From) - 1);
            for (var n = first; n < periods.Count && moments[n] < load.To; n++)
            {
                periods[n].Add(
                    (load.Variable, -Battery.WattHours(load.Watts, Math.Min(load.To, moments[n + 1]) - Math.Max(load.From, moments[n]))));
            }
        }

        model.AddStorage(initial - floor, battery.Power.CapacityWattHours - floor, periods);
    }
}
