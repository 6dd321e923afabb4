using Orbitflow.Solver.Model;

namespace Orbitflow.Solver.Milp;

/// <summary>What each kind of request lets the fleet's arcs be, and the pins.</summary>
internal static class RequestConstraints
{
    public static void Add(LinearModel model, Problem problem, IEnumerable<SatelliteFlow> flows, MilpScope scope)
    {
        var arcs = flows
            .SelectMany(flow => flow.Arcs.Select(arc => (Node: new NodeRef(flow.Network.Satellite, arc.Key), Variable: arc.Value)))
            .Where(arc => problem[arc.Node].Request != Node.None).ToList();
        foreach (var own in arcs.GroupBy(arc => problem.Requests[problem[arc.Node].Request]))
        {
            switch (own.Key)
            {
                case StereoRequest stereo:
                    AddSets(model, problem, stereo, own.ToDictionary());
                    break;
                case AreaRequest area:
                    AddCoverage(model, problem, area, [.. own], scope);
                    break;
                default:
                    // The paper's group constraint (Eq. 10), counting every visit.
                    model.AddAtMost(1, own.Select(arc => (arc.Variable, 1.0)));
                    break;
            }
        }

        foreach (var row in arcs.GroupBy(arc => problem.Quotas.RowOf(problem[arc.Node])).Where(row => row.Key != Node.None))
        {
            model.AddAtMost(problem.Quotas.Left[row.Key], row.Select(arc => (arc.Variable, 1.0)));
        }

        var keepers = arcs.Where(arc => problem[arc.Node].ServesPin)
            .SelectMany(arc => problem.Pins.KeptBy(problem.Networks[arc.Node.Satellite], arc.Node.Node), (arc, pin) => (pin, arc.Variable))
            .ToLookup(each => each.pin, each => (each.Variable, 1.0));
        foreach (var pin in scope.Pins ?? problem.Pins.All)
        {
            model.AddRow(1, double.PositiveInfinity, keepers[pin]);
        }
    }

    /// <summary>At most one set is chosen, and a view is taken just if it is in that.</summary>
    private static void AddSets(LinearModel model, Problem problem, StereoRequest stereo, Dictionary<NodeRef, int> views)
    {
        var sets = stereo.Sets(problem.Networks, views.ContainsKey).Select(set => (Views: set, Variable: model.AddBinary(0))).ToList();
        var holding = sets.SelectMany(set => set.Views, (set, view) => (view, set.Variable))
            .ToLookup(each => each.view, each => (each.Variable, -1.0));
        model.AddAtMost(1, sets.Select(set => (set.Variable, 1.0)));
        foreach (var (view, variable) in views)
        {
            model.AddRow(0, 0, holding[view].Append((variable, 1)));
        }
    }

    /// <summary>A point earns each rise from one sweep's gain to the next better one's, if a sweep at least that good is taken.</summary>
    private static void AddCoverage(
        LinearModel model, Problem problem, AreaRequest area, List<(NodeRef Node, int Variable)> sweeps, MilpScope scope)
    {
        if (area.SweepsLeft < sweeps.Count)
        {
            model.AddAtMost(area.SweepsLeft, sweeps.Select(sweep => (sweep.Variable, 1.0)));
        }

        var offers = sweeps.SelectMany(sweep =>
        {
            var network = problem.Networks[sweep.Node.Satellite];
            var points = network.Sweeps.PointsOf(problem[sweep.Node]).ToArray();
            var gains = network.Sweeps.MostGainsOf(problem[sweep.Node]).ToArray();
            if (!scope.CountsMostOfSweeps)
            {
                area.GainsOf(network, sweep.Node.Node, gains);
            }

            return points.Zip(gains, (point, gain) => (Point: point, Gain: gain, sweep.Variable));
        });

        // Neighbouring points mostly have the same sweeps, and so share their rows.
        var rises = new Dictionary<string, (int[] Sweeps, double Worth)>();
        foreach (var point in scope.ObjectiveWeight == 0 ? [] : offers.GroupBy(offer => offer.Point))
        {
            var below = 0f;
            foreach (var gain in point.Select(offer => offer.Gain).Where(gain => gain > 0).Distinct().Order())
            {
                int[] asGood = [.. point.Where(offer => offer.Gain >= gain).Select(offer => offer.Variable)];
                var key = string.Join(' ', asGood);
                model.Expect(rises.ContainsKey(key) ? 0 : asGood.Length);
                rises[key] = (asGood, rises.GetValueOrDefault(key).Worth + gain - below);
                below = gain;
            }
        }

        foreach (var (asGood, worth) in rises.Values)
        {
            model.AddAtMost(0, [(model.AddAmount(0, 1, scope.ObjectiveWeight * worth), 1), .. asGood.Select(sweep => (sweep, -1.0))]);
        }
    }
}
