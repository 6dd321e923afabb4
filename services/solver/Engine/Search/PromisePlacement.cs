using Orbitflow.Solver.Milp;
using Orbitflow.Solver.Model;
using Orbitflow.Solver.Plans;
using Orbitflow.Solver.Routing;

namespace Orbitflow.Solver.Search;

/// <summary>
/// Decides which promises can be kept. It starts from the pins and health contacts, and adds each promise in its turn. To make room it
/// changes contacts and moves the promises already placed, but it never drops one or makes a health contact later.
/// </summary>
internal sealed class PromisePlacement(SearchContext context, SolveControl control)
{
    private readonly Problem problem = context.Problem;
    private readonly PromiseParameters limits = context.Parameters.Promises;
    private int milpTries;

    /// <summary>The route searches that are left for orders that have not been promised yet.</summary>
    private int searchesLeft = int.MaxValue;

    /// <returns>A plan that holds the pins, the health contacts and every promise that could be kept.</returns>
    public FleetPlan Place(FleetPlan essentials)
    {
        var plan = essentials;
        var promises = problem.Pins.All.Where(pin => pin.IsPromise).ToList();

        // Promises that can stay where they are go first, so that no other can take their place.
        var planned = promises.Where(WasPromised).Select(pin => context.Pins.OptionsOf(pin).Find(IsPlanned)).OfType<NodeRef[]>().ToList();
        foreach (var own in planned.GroupBy(option => option[0].Satellite))
        {
            plan = With(plan, [.. own.SelectMany(option => option)], searches: true)
                ?? own.Aggregate(plan, (partial, option) => With(partial, option, searches: true) ?? partial);
        }

        var held = plan.PinHolders();
        var open = promises.Where(promise => !held.ContainsKey(promise) && context.Pins.OptionsOf(promise).Count > 0).ToLookup(WasPromised);
        foreach (var promise in open[true])
        {
            plan = Keeping(plan, promise, limits.SearchedOptionsOnceMade, limits.MostMovesInChain, settled: []) ?? Rearranged(plan, promise)
                ?? plan;
        }

        searchesLeft = limits.SpareSearches;
        foreach (var promise in open[false])
        {
            searchesLeft = control.MustStop ? 0
                : Math.Max(0, searchesLeft) + (problem.Promises.IsNew(RequestOf(promise)) ? limits.SearchesPerOrder : 1);
            plan = Keeping(plan, promise, limits.SearchedOptions, limits.MostMovesInChain, settled: []) ?? Rearranged(plan, promise)
                ?? plan;
        }

        return plan;
    }

    /// <summary>Some options from all over the list, since neighbouring starts fail alike.</summary>
    private static IEnumerable<NodeRef[]> Spread(List<NodeRef[]> options, int count) =>
        Enumerable.Range(0, Math.Min(count, options.Count))
            .Select(n => options[(int)((long)n * (options.Count - 1) / Math.Max(1, Math.Min(count, options.Count) - 1))]);

    private OrderRequest RequestOf(Pin promise) => (OrderRequest)problem.Requests[promise.Requests[0]];

    private bool WasPromised(Pin promise) => problem.Promises.WasPromised(RequestOf(promise));

    private Route? Search(Func<Workspace, Route?> search) => searchesLeft-- > 0 ? context.Planner.Workers.Use(search) : null;

    private bool IsPlanned(NodeRef[] option) => Array.TrueForAll(option, node => problem[node].WasPlanned);

    /// <param name="plan">It is not changed.</param>
    /// <param name="pin">What the plan must keep as well.</param>
    /// <param name="tries">How many options are worth a route search.</param>
    /// <param name="moves">How long a chain of others may move to make room.</param>
    /// <param name="settled">The pins earlier in this chain, which stay where they now are.</param>
    private FleetPlan? Keeping(FleetPlan plan, Pin pin, int tries, int moves, HashSet<Pin> settled)
    {
        var options = context.Pins.OptionsOf(pin).FindAll(option => HasQuotaFor(plan, option) && !option.Any(TurnsPastTheSun));
        var (clear, blocked) = (options.FindAll(IsClear), options.FindAll(option => !IsClear(option)));
        return First(Spread(clear, limits.QuickOptions).OrderByDescending(WorthOf), option => With(plan, option, searches: false))
            ?? First(Spread(clear, tries), option => With(plan, option, searches: true))
            ?? First(Spread(blocked, moves > 0 ? tries : 0), option => WithOthersMoved(plan, option, moves, [.. settled, pin]));

        bool IsClear(NodeRef[] option) => !option.Any(node => InTheWay(plan, node).Any());

        static FleetPlan? First(IEnumerable<NodeRef[]> some, Func<NodeRef[], FleetPlan?> attempt) =>
            some.Select(attempt).FirstOrDefault(found => found is not null);
    }

    private bool TurnsPastTheSun(NodeRef node) => problem.Networks[node.Satellite].Body?.IsExposed(node.Node) == true;

    private double WorthOf(NodeRef[] option) => option.Sum(node => problem.Networks[node.Satellite].ImageValue(node.Node));

    private bool HasQuotaFor(FleetPlan plan, NodeRef[] option) =>
        problem.Quotas.RowOf(problem[option[0]]) is var row && (row == Node.None || plan.QuotaLeft[row] > 0);

    /// <summary>The images and tasks of the plan that the satellite cannot turn between and this node.</summary>
    private IEnumerable<NodeRef> InTheWay(FleetPlan plan, NodeRef added)
    {
        var network = problem.Networks[added.Satellite];
        var reachSeconds = network.Craft.Agility.LongestSeconds + network.Craft.ModeChangeSeconds;
        bool Clash(int one, int next) =>
            network.StartSecondsOf(next) < network.Nodes[one].EndSeconds + reachSeconds && !network.MayReach(one, next);
        return from visit in plan.Routes[added.Satellite].Visits
               where network.Nodes[visit.Entry].Kind == NodeKind.Image && visit.Entry != added.Node
                   && Clash(Math.Min(visit.Entry, added.Node), Math.Max(visit.Entry, added.Node))
               select new NodeRef(added.Satellite, visit.Entry);
    }

    private FleetPlan? WithOthersMoved(FleetPlan plan, NodeRef[] option, int moves, HashSet<Pin> settled)
    {
        var leaving = option.SelectMany(node => InTheWay(plan, node))
            .SelectMany(node => problem[node].Form == ImageForm.View ? plan.ImagesOf(problem.Requests[problem[node].Request]) : [node])
            .ToHashSet();
        var moved = plan.PinHolders().Where(held => leaving.Contains(held.Value)).Select(held => held.Key).ToList();
        if (moved.Exists(settled.Contains) || moved.Count > limits.MostMovesInChain)
        {
            return null;
        }

        var cleared = plan.Copy();
        var routes = leaving.Select(node => node.Satellite).Distinct().Select(satellite => (Satellite: satellite, Route: Route.Fly(
            problem.Networks[satellite],
            Array.FindAll(plan.Routes[satellite].Visits, visit => !leaving.Contains(new(satellite, visit.Entry)))))).ToList();
        var trial = routes.TrueForAll(each => each.Route is not null)
            && cleared.TryAssign([.. routes.Select(each => (each.Satellite, each.Route!))])
            ? With(cleared, option, searches: true)
            : null;
        foreach (var pin in moved)
        {
            trial = trial is null || trial.PinHolders().ContainsKey(pin)
                ? trial
                : Keeping(trial, pin, limits.SearchedOptionsInChain, moves - 1, settled);
        }

        return trial is null || trial.Merit.IsLaterThan(plan.Merit) ? null : trial;
    }

    /// <summary>A copy of the plan with these nodes too. Null if they do not fit, or would make a health contact later.</summary>
    /// <param name="plan">It is not changed.</param>
    /// <param name="nodes">Images.</param>
    /// <param name="searches">Whether the satellites may change their contacts for them, which takes a route search.</param>
    private FleetPlan? With(FleetPlan plan, NodeRef[] nodes, bool searches)
    {
        var trial = plan.Copy();
        return PinPlacement.TryPlace(trial, nodes, (network, entries) => searches ? Through(trial, network, entries) : null)
            && IsMadeAsPunctualAs(trial, plan)
            ? trial
            : null;
    }

    /// <summary>What was planned before is tried before new contacts are, because it is known to fit beside the other satellites.</summary>
    private Route? Through(FleetPlan plan, Network network, IEnumerable<int> entries)
    {
        int[] anchors = [.. plan.AnchorsOf(network).Union(entries).Order()];
        var nodes = network.Nodes;
        bool IsContact(int n) => nodes[n].Kind == NodeKind.Open;
        Func<int, bool>[] choices = problem.Planned.Count == 0
            ? [IsContact]
            : [n => IsContact(n) && nodes[n].WasPlanned, IsContact, n => nodes[n].WasPlanned && !nodes[n].ServesPin];
        var market = new Market(context.Thrifty) { Against = plan };
        return choices.Select(allows => Search(workspace =>
                context.Planner.Through(workspace, network, market with { Allows = (_, n) => allows(n) }, anchors)))
            .FirstOrDefault(route => route is not null);
    }

    /// <summary>Gives each satellite that has become later its health contacts again, around what it must now do.</summary>
    private bool IsMadeAsPunctualAs(FleetPlan trial, FleetPlan before)
    {
        var market = new Market(context.Thrifty) { Against = trial, Allows = (network, n) => network.Nodes[n].Kind == NodeKind.Open };
        bool IsLater(Network network) => trial.Routes[network.Satellite].Merit.IsLaterThan(before.Routes[network.Satellite].Merit);
        return problem.Networks.Where(IsLater).All(network =>
            Search(workspace => context.Planner.Replan(workspace, network, market)) is { } route
            && trial.TryAssign(network.Satellite, route) && !IsLater(network));
    }

    /// <summary>Asks the MILP to arrange everything anew. It sees what a chain of moves cannot, such as memory or a quota.</summary>
    private FleetPlan? Rearranged(FleetPlan plan, Pin promise)
    {
        List<Pin> pins = [.. plan.PinHolders().Keys, promise];
        if (pins.Sum(pin => context.Pins.OptionsOf(pin).Count) > limits.MostOptionsInMilp
            || (!WasPromised(promise) && ++milpTries > limits.MostMilpTries))
        {
            return null;
        }

        return new PinMilp(problem, control) { IsBrief = true }.Place(pins).Plan is { } found && IsMadeAsPunctualAs(found, plan)
            ? found
            : null;
    }
}
