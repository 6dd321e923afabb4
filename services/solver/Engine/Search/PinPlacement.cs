using Orbitflow.Artifacts;
using Orbitflow.Solver.Milp;
using Orbitflow.Solver.Model;
using Orbitflow.Solver.Pricing;
using Orbitflow.Solver.Requests;
using Orbitflow.Solver.Routing;

namespace Orbitflow.Solver.Search;

/// <summary>Pins that cannot hold, and why.</summary>
/// <param name="Pins">Those at fault.</param>
/// <param name="Cause">For an operator to read.</param>
/// <param name="EachFailsAlone">False if they only cannot hold together.</param>
internal sealed record PinClash(IReadOnlyList<Pin> Pins, string Cause, bool EachFailsAlone = false);

/// <summary>Makes the plan that every other starts from: the pins, and only the contacts that they need.</summary>
internal sealed class PinPlacement(Problem problem, Prices free, RoutePlanner planner)
{
    private const int MostTriesPerPin = 200;
    private const int MostOptions = 5000;

    /// <summary>By pin, each way to keep it: a node, or the views of a set.</summary>
    private readonly List<(Pin Pin, List<NodeRef[]> Options)> pins = [.. problem.Pins.All.Select(pin => (pin, OptionsOf(problem, pin)))];

    /// <summary>Adds nodes to a plan's anchors, with the contacts that they need, and drops all else from those routes.</summary>
    public static bool TryPlace(FleetPlan plan, NodeRef[] nodes, Prices free, RoutePlanner planner)
    {
        var bare = new Market(free) { Against = plan, Allows = (_, _) => false };
        var withContacts = bare with { Allows = (network, node) => network.Nodes[node].Kind == NodeKind.Open };
        List<(int, Route)> changes = [];
        foreach (var own in nodes.GroupBy(node => plan.Problem.Networks[node.Satellite], node => node.Node))
        {
            int[] anchors = [.. plan.AnchorsOf(own.Key).Union(own).Order()];
            var route = planner.Workers.Use(workspace =>
                planner.Through(workspace, own.Key, bare, anchors) ?? planner.Through(workspace, own.Key, withContacts, anchors));
            if (route is null)
            {
                return false;
            }

            changes.Add((own.Key.Satellite, route));
        }

        return plan.TryAssign([.. changes]);
    }

    /// <summary>Places the pins one by one if that works, and by the MILP if not.</summary>
    public (FleetPlan? Plan, PinClash? Clash) Place(SolveControl control)
    {
        const string NoChance =
            "No satellite can keep these pins: the site is out of view, forbidden, unavailable, cancelled or already past";
        if (pins.Where(each => each.Options.Count == 0).Select(each => each.Pin).ToList() is [_, ..] impossible)
        {
            return (null, new(impossible, NoChance, EachFailsAlone: true));
        }

        var (plan, unplaced) = PlaceInTurn(node => problem[node].WasPlanned);
        var halfTaken = unplaced.FindAll(pin => pin.Rule is null);
        return unplaced.Count == 0 ? (plan, null)
            : halfTaken.Count > 0 ? (null, new(halfTaken, "These stereo sets cannot be finished", EachFailsAlone: true))
            : PlaceTogether(control);
    }

    /// <summary>Places each pin in turn, on preferred nodes where it can.</summary>
    public (FleetPlan Plan, List<Pin> Unplaced) PlaceInTurn(Func<NodeRef, bool> prefers)
    {
        var plan = new FleetPlan(problem);
        bool TryKeep(Pin pin, List<NodeRef[]> options) => plan.PinHolders().ContainsKey(pin)
            || options.OrderByDescending(option => option.Count(prefers)).Take(MostTriesPerPin)
                .Any(option => TryPlace(plan, option, free, planner));
        var inTurn = pins.OrderBy(each => each.Pin.Rule is null).ThenBy(each => each.Options.Count);
        return (plan, [.. inTurn.Where(each => !TryKeep(each.Pin, each.Options)).Select(each => each.Pin)]);
    }

    /// <summary>A set that keeps more of its request's pins comes first, since no second set can keep the rest.</summary>
    private static List<NodeRef[]> OptionsOf(Problem problem, Pin pin)
    {
        IEnumerable<Pin> KeptBy(NodeRef node) =>
            problem[node].ServesPin ? problem.Pins.KeptBy(problem.Networks[node.Satellite], node.Node) : [];
        var options = pin.Requests.SelectMany(request => problem.Requests[request] is StereoRequest stereo
            ? stereo.Sets(problem.Networks)
            : problem.Images.Of(request).Select(node => new[] { node }));
        return
        [
            .. options.Where(option => option.SelectMany(KeptBy).Contains(pin)).Take(MostOptions)
                .OrderByDescending(option => option.SelectMany(KeptBy).Distinct().Count()),
        ];
    }

    private (FleetPlan?, PinClash?) PlaceTogether(SolveControl control)
    {
        var pinned = problem.Pins.All.ToList();
        var search = new PinMilp(problem, control);
        if (search.Place(pinned) is { } plan)
        {
            return (plan, null);
        }

        if (!search.ProvesClash(pinned))
        {
            return (null, new(pinned, "No way to keep all of these pins was found within the time limit"));
        }

        // Whatever can go while the rest still clash is not part of the clash.
        foreach (var pin in problem.Pins.All)
        {
            pinned = pinned.FindAll(other => other != pin) is var rest && search.ProvesClash(rest) ? rest : pinned;
        }

        var alone = "This pin cannot hold within slew, memory, battery and antenna limits";
        return (null, new(pinned, pinned.Count == 1 ? alone : "These pins cannot hold together"));
    }
}
