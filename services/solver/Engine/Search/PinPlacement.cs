using Orbitflow.Artifacts;
using Orbitflow.Solver.Milp;
using Orbitflow.Solver.Model;
using Orbitflow.Solver.Plans;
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

    /// <summary>Indexed by pin, each way to keep it: a node, or the views of a set.</summary>
    private readonly List<(Pin Pin, List<NodeRef[]> Options)> pins = [.. problem.Pins.All.Select(pin => (pin, OptionsOf(problem, pin)))];

    /// <summary>Adds nodes to a plan's anchors, with the contacts that they need.</summary>
    public static bool TryPlace(FleetPlan plan, NodeRef[] nodes, Prices free, RoutePlanner planner)
    {
        if (Array.Exists(nodes, node => ClashesWithAnImage(plan, node)))
        {
            return false;
        }

        List<(int, Route)> changes = [];
        foreach (var own in nodes.GroupBy(node => plan.Problem.Networks[node.Satellite], node => node.Node))
        {
            var network = own.Key;
            var present = plan.Routes[network.Satellite].Visits;
            var added = own.Select(entry => new Visit(entry, network.EarliestExit(entry)));
            Visit[] visits = [.. present, .. added.Where(visit => Array.BinarySearch(present, visit, Visit.ByEntry) < 0)];
            Array.Sort(visits, Visit.ByEntry);
            var route = Route.Fly(network, visits) ?? WithOtherContacts(plan, network, own, free, planner);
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
            "No satellite can keep these pins: the site is out of view, forbidden, in a zone, unavailable, not bookable, cancelled or already past";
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
        HashSet<Pin> kept = new(ReferenceEqualityComparer.Instance);
        bool TryKeep(Pin pin, List<NodeRef[]> options)
        {
            var placed = kept.Contains(pin)
                ? []
                : options.OrderByDescending(option => option.Count(prefers)).Take(MostTriesPerPin)
                    .FirstOrDefault(option => TryPlace(plan, option, free, planner));
            kept.UnionWith((placed ?? []).SelectMany(node => PinsKeptBy(problem, node)));
            return placed is not null;
        }

        var inTurn = pins.OrderBy(each => each.Pin.Rule is null).ThenBy(each => each.Options.Count);
        return (plan, [.. inTurn.Where(each => !TryKeep(each.Pin, each.Options)).Select(each => each.Pin)]);
    }

    /// <summary>Whether an image is out of reach of the one before or after it. Most options fail so, and this costs no search.</summary>
    private static bool ClashesWithAnImage(FleetPlan plan, NodeRef added)
    {
        var (network, visits) = (plan.Problem.Networks[added.Satellite], plan.Routes[added.Satellite].Visits);
        bool Clash(int one, int next) =>
            network.Nodes[one].Kind == NodeKind.Image && network.Nodes[next].Kind == NodeKind.Image && !network.MayReach(one, next);
        var place = ~Array.BinarySearch(visits, new Visit(added.Node, added.Node), Visit.ByEntry);
        return place >= 0
            && ((place > 0 && Clash(visits[place - 1].Entry, added.Node))
                || (place < visits.Length && Clash(added.Node, visits[place].Entry)));
    }

    private static IEnumerable<Pin> PinsKeptBy(Problem problem, NodeRef node) =>
        problem[node].ServesPin ? problem.Pins.KeptBy(problem.Networks[node.Satellite], node.Node) : [];

    /// <summary>Searches for a route through the satellite's anchors and some more.</summary>
    private static Route? WithOtherContacts(FleetPlan plan, Network network, IEnumerable<int> entries, Prices free, RoutePlanner planner)
    {
        int[] anchors = [.. plan.AnchorsOf(network).Union(entries).Order()];
        var bare = new Market(free) { Against = plan, Allows = (_, _) => false };
        var withContacts = bare with { Allows = (own, node) => own.Nodes[node].Kind == NodeKind.Open };
        return planner.Workers.Use(workspace =>
            planner.Through(workspace, network, bare, anchors) ?? planner.Through(workspace, network, withContacts, anchors));
    }

    /// <summary>A set that keeps more of its request's pins comes first, since no second set can keep the rest.</summary>
    private static List<NodeRef[]> OptionsOf(Problem problem, Pin pin)
    {
        IEnumerable<Pin> KeptBy(NodeRef node) => PinsKeptBy(problem, node);
        var options =
            pin.Requests.SelectMany(request => problem.Requests[request].WaysToServe(problem.Networks, problem.Images.Of(request)));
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
        var (plan, provesClash) = search.Place(pinned);
        if (plan is not null)
        {
            return (plan, null);
        }

        if (!provesClash)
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
