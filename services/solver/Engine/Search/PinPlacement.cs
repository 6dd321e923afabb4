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
    public const string NoRoomForTask = "its turns, the battery, or pins and other tasks leave no room for it";

    private const int MostTriesPerPin = 200;
    private const int MostOptions = 5000;

    /// <summary>
    /// A task with more starts than this is fitted around the other pins, and is left out of the MILP that arranges those.
    /// </summary>
    private const int MostStartsInMilp = 200;

    /// <summary>By pin, each way to keep it: a node, or the views of a set.</summary>
    private readonly Dictionary<Pin, List<NodeRef[]>> options = problem.Pins.All.ToDictionary(pin => pin, pin => OptionsOf(problem, pin));

    public List<NodeRef[]> OptionsOf(Pin pin) => options[pin];

    /// <summary>Adds nodes to a plan's anchors, with the contacts that they need.</summary>
    public static bool TryPlace(FleetPlan plan, NodeRef[] nodes, Prices free, RoutePlanner planner) =>
        TryPlace(plan, nodes, (network, entries) => WithOtherContacts(plan, network, entries, free, planner));

    /// <summary>The same, where <paramref name="reroute"/> gives a route through entries that the present one has no room for.</summary>
    public static bool TryPlace(FleetPlan plan, NodeRef[] nodes, Func<Network, IEnumerable<int>, Route?> reroute)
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
            var route = Route.Fly(network, visits) ?? reroute(network, own);
            if (route is null)
            {
                return false;
            }

            changes.Add((own.Key.Satellite, route));
        }

        return plan.TryAssign([.. changes]);
    }

    /// <summary>Places the pins, other than promises, one by one if that works, and by the MILP if not.</summary>
    public (FleetPlan? Plan, PinClash? Clash) Place(SolveControl control)
    {
        const string NoChance =
            "No satellite can keep these pins: the site is out of view, forbidden, in a zone, unavailable, "
                + "not bookable, cancelled or already past";
        var pins = WithOptions(problem.Pins.All.Where(pin => !pin.IsPromise));
        if (pins.Where(each => each.Options.Count == 0).Select(each => each.Pin).ToList() is [_, ..] impossible)
        {
            return (null, new(impossible, NoChance, EachFailsAlone: true));
        }

        var plan = new FleetPlan(problem);
        var unplaced = PlaceInTurn(plan, pins, PlannedAppeal);
        var halfTaken = unplaced.FindAll(pin => problem.Requests[pin.Requests[0]] is StereoRequest && pin.Rule is null);
        if (unplaced.Count == 0 || halfTaken.Count > 0)
        {
            return unplaced.Count == 0
                ? (plan, null)
                : (null, new(halfTaken, "These stereo sets cannot be finished", EachFailsAlone: true));
        }

        var loose = pins.FindAll(each => IsTask(each.Pin) && each.Options.Count > MostStartsInMilp);
        if (!unplaced.TrueForAll(pin => loose.Exists(each => each.Pin == pin)))
        {
            var (together, clash) = PlaceTogether([.. pins.Except(loose).Select(each => each.Pin)], control);
            if (together is null)
            {
                return (null, clash);
            }

            (plan, unplaced) = (together, PlaceInTurn(together, loose, PlannedAppeal));
        }

        return unplaced.Count == 0 ? (plan, null) : (null, new(unplaced, NoRoomForTask, EachFailsAlone: true));
    }

    /// <summary>Places each pin in turn, on the nodes with the most appeal where it can.</summary>
    public (FleetPlan Plan, List<Pin> Unplaced) PlaceInTurn(Func<NodeRef, double> appealOf)
    {
        var plan = new FleetPlan(problem);
        return (plan, PlaceInTurn(plan, WithOptions(problem.Pins.All), appealOf));
    }

    /// <summary>What was planned before has the most appeal, and after that a task's quietest starts.</summary>
    public double PlannedAppeal(NodeRef node) => problem[node].WasPlanned ? 1 : problem[node].IsTask ? 1.0 / (2 + problem[node].Detail) : 0;

    /// <summary>The first options, and for a task also some from all over its window, since neighbouring starts fail alike.</summary>
    private static IEnumerable<NodeRef[]> WorthTrying(List<NodeRef[]> options, Func<NodeRef, double> appealOf, bool isTask) =>
        options.OrderByDescending(option => option.Sum(appealOf)).Take(MostTriesPerPin)
            .Union(options.Where((_, n) => isTask && n % (1 + (options.Count / MostTriesPerPin)) == 0));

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
        var ways =
            pin.Requests.SelectMany(request => problem.Requests[request].WaysToServe(problem.Networks, problem.Images.Of(request)));
        return
        [
            .. ways.Where(option => option.SelectMany(KeptBy).Contains(pin))
                .Take(Array.Exists(pin.Requests, request => problem.Requests[request] is TaskRequest) ? int.MaxValue : MostOptions)
                .OrderByDescending(option => option.SelectMany(KeptBy).Distinct().Count()),
        ];
    }

    private List<(Pin Pin, List<NodeRef[]> Options)> WithOptions(IEnumerable<Pin> pins) => [.. pins.Select(pin => (pin, options[pin]))];

    private bool IsTask(Pin pin) => pin.Rule is null && problem.Requests[pin.Requests[0]] is TaskRequest;

    /// <returns>The pins that found no place.</returns>
    private List<Pin> PlaceInTurn(FleetPlan plan, List<(Pin Pin, List<NodeRef[]> Options)> some, Func<NodeRef, double> appealOf)
    {
        HashSet<Pin> kept = new(plan.PinHolders().Keys, ReferenceEqualityComparer.Instance);
        bool TryKeep(Pin pin, List<NodeRef[]> options)
        {
            var placed = kept.Contains(pin) ? []
                : WorthTrying(options, appealOf, IsTask(pin)).FirstOrDefault(option => TryPlace(plan, option, free, planner));
            kept.UnionWith((placed ?? []).SelectMany(node => PinsKeptBy(problem, node)));
            return placed is not null;
        }

        var inTurn = some.OrderBy(each => each.Pin.Rule is null && !IsTask(each.Pin)).ThenBy(each => each.Options.Count);
        return [.. inTurn.Where(each => !TryKeep(each.Pin, each.Options)).Select(each => each.Pin)];
    }

    private (FleetPlan?, PinClash?) PlaceTogether(List<Pin> pinned, SolveControl control)
    {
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
        foreach (var pin in pinned.ToList())
        {
            pinned = pinned.FindAll(other => other != pin) is var rest && search.ProvesClash(rest) ? rest : pinned;
        }

        var alone = "This pin cannot hold within slew, memory, battery and antenna limits";
        return (null, new(pinned, pinned.Count == 1 ? alone : "These pins cannot hold together"));
    }
}
