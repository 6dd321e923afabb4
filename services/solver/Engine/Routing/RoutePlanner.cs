using Orbitflow.Solver.Model;
using Orbitflow.Solver.Plans;

namespace Orbitflow.Solver.Routing;

/// <summary>How hard a <see cref="RoutePlanner"/> looks.</summary>
internal readonly record struct RoutingEffort(int BeamWidth, int MemoryLevels, Strictness Strictness = default, int? ImagesPerStep = null);

/// <summary>Finds one satellite's best route against what the rest of a plan leaves, keeping its pins and health contacts.</summary>
internal sealed record RoutePlanner(Workers Workers, MemoryScales Scales, DeadlineParameters Deadlines, RoutingEffort Effort)
{
    /// <summary>Every label of a narrow beam can come to a dead end before an anchor. One so many times wider seldom does.</summary>
    private const int WideningAfterDeadEnd = 8;

    /// <summary>
    /// The best route found that the budget allows and that keeps every anchor the satellite has now, or null if there is none.
    /// </summary>
    public Route? Replan(Workspace workspace, Network network, Market market) =>
        Affordability.BestWithinBudget(
            network, market, paid => QuotaFit.BestWithinQuotas(network, paid, terms => BestAt(workspace, network, terms)));

    /// <summary>The best route found that visits these entry nodes, given in order.</summary>
    public Route? Through(Workspace workspace, Network network, Market market, int[] anchors)
    {
        workspace.Values.Fill(network, market, anchors, pricesMemory: IDownlink.Of(network).FollowsImages);
        return ThroughPriced(workspace, anchors);
    }

    private Route? BestAt(Workspace workspace, Network network, Market market)
    {
        var current = market.Against!.Routes[network.Satellite];
        var images = current.Visits.Select(visit => visit.Entry).Where(n => network.Nodes[n].Kind == NodeKind.Image);
        var held = market.KeepsImages ? [.. market.Against.AnchorsOf(network).Union(images).Order()] : market.Against.AnchorsOf(network);
        var pricesMemory = IDownlink.Of(network).FollowsImages;
        if (market.KeepsHealthContacts && network.Craft.Health is not null && !pricesMemory && current.Merit.KeepsHealth)
        {
            workspace.Values.Fill(network, market, held, pricesMemory: false);
            var same = new HealthAnchors(workspace.Values, held, current).Choose(current);
            if (ThroughPriced(workspace, same) is { Merit.IsOnTime: true } route)
            {
                return route;
            }
        }

        var free = Through(workspace, network, market, held);
        if (free?.Merit.LateImages > 0 && market.Allows is { } allows)
        {
            market = market with { Allows = (own, node) => own.Nodes[node].IsContact || allows(own, node), Within = null };
            free = Through(workspace, network, market, held);
        }

        if (free is null || free.Merit.KeepsHealth)
        {
            return free;
        }

        if (market.Allows is not null)
        {
            workspace.Values.Fill(network, market with { Allows = null }, held, pricesMemory);
        }

        var anchors = new HealthAnchors(workspace.Values, held, free).Choose(current);
        var anchored = anchors.Length == held.Length
            ? free
            : Through(workspace, network, market, anchors) ?? WithAffordableAnchors(workspace, network, market, held, anchors);
        return anchored?.Merit.Beats(free.Merit) == true ? anchored : free;
    }

    /// <summary>The table knows a limit on an area's sweeps only by its price, so the least useful of too many are taken out.</summary>
    private static Route? WithinSweepLimits(NodeValues values, Route route, int[] anchors)
    {
        var network = values.Network;
        var sweeps = route.Visits.Select(visit => visit.Entry).Where(n => network.Nodes[n].Form == ImageForm.Sweep);
        var surplus = sweeps.GroupBy(n => (AreaRequest)network.Requests[network.Nodes[n].Request]).SelectMany(own =>
        {
            var others = values.Market.Against!.ImagesOf(own.Key).Count(sweep => sweep.Satellite != network.Satellite);
            return own.OrderByDescending(anchors.Contains).ThenByDescending(n => values.Values[n]).Skip(own.Key.SweepsLeft - others);
        }).ToHashSet();
        return surplus.Count == 0 ? route : Route.Fly(network, Array.FindAll(route.Visits, visit => !surplus.Contains(visit.Entry)));
    }

    /// <summary>As <see cref="Through"/>, on the values that the workspace already has.</summary>
    private Route? ThroughPriced(Workspace workspace, int[] anchors)
    {
        var network = workspace.Values.Network;
        if (Array.Exists(anchors, anchor => workspace.Values.Values[anchor] == Levels.Impossible))
        {
            return null;
        }

        var route = IDownlink.Of(network).FindRoute(workspace, anchors, (rules, through) => Search(workspace, rules, through));
        return route is null || network.Sweeps.Sweeps.Count == 0 ? route : WithinSweepLimits(workspace.Values, route, anchors);
    }

    private Visit[]? Search(Workspace workspace, Extension extension, int[] anchors)
    {
        if (Effort.ImagesPerStep is { } most)
        {
            workspace.Values.KeepBestOfEachStep(most, anchors);
        }

        var network = workspace.Values.Network;
        workspace.Table.Fill(workspace.Values, Scales.Planning(network, Effort.MemoryLevels), Effort.Strictness, anchors);
        var usages = ResourceScale.For(network, Scales.FactsOf(network), Effort.BeamWidth, Deadlines);
        return (usages is null ? null : workspace.Labels.Find(extension, anchors, new ParetoDominance(usages)))
            ?? workspace.Labels.Find(extension, anchors, new BeamDominance(Effort.BeamWidth))
            ?? workspace.Labels.Find(extension, anchors, new BeamDominance(WideningAfterDeadEnd * Effort.BeamWidth));
    }

    /// <summary>The battery may not stretch to every health contact: keeps those it does, earliest first.</summary>
    private Route? WithAffordableAnchors(Workspace workspace, Network network, Market market, int[] held, int[] anchors)
    {
        var (kept, best) = (held, (Route?)null);
        foreach (var anchor in anchors.Except(held).TakeWhile(_ => !workspace.Control.MustStop))
        {
            int[] tried = [.. kept.Append(anchor).Order()];
            if (Through(workspace, network, market, tried) is { } route)
            {
                kept = tried;
                best = route;
            }
        }

        return best;
    }
}
