namespace Orbitflow.Solver;

/// <summary>Finds one satellite's best route against what the rest of a plan leaves, keeping its pins and health contacts.</summary>
internal sealed class RoutePlanner(Workshop workshop)
{
    public int BeamWidth { get; set; } = 8;
    public Strictness Strictness { get; set; }

    /// <summary>Null if it found none with every pin that the satellite holds now.</summary>
    public Route? Replan(Workbench bench, Network network, Offer offer)
    {
        var current = offer.Against!.Routes[network.Satellite];
        int[] pins = [.. current.Visits.Select(visit => visit.Entry).Where(network.IsPinned)];
        var free = Through(bench, network, offer, pins);
        if (free is null || free.Merit.IsOnTime)
        {
            return free;
        }

        if (offer.Allows is not null)
        {
            bench.Values.Fill(network, offer with { Allows = null }, pins);
        }

        var anchors = new HealthAnchors(bench.Values, pins, free).Choose(current);
        var anchored = anchors.Length == pins.Length
            ? free
            : Through(bench, network, offer, anchors) ?? WithAffordableAnchors(bench, network, offer, pins, anchors);
        return anchored?.Merit.Beats(free.Merit) == true ? anchored : free;
    }

    /// <summary>The best route found that visits these entry nodes, given in order.</summary>
    public Route? Through(Workbench bench, Network network, Offer offer, int[] anchors)
    {
        bench.Values.Fill(network, offer, anchors);
        if (Array.Exists(anchors, anchor => bench.Values.Values[anchor] == Levels.Impossible))
        {
            return null;
        }

        var slews = workshop.Slews[network.Satellite];
        bench.Table.Fill(bench.Values, workshop.PlanningScales[network.Satellite], slews, Strictness, anchors);
        return bench.Search.Find(slews, anchors, BeamWidth);
    }

    /// <summary>The battery may not stretch to every health contact: keeps those it does, earliest first.</summary>
    private Route? WithAffordableAnchors(Workbench bench, Network network, Offer offer, int[] pins, int[] anchors)
    {
        var (kept, best) = (pins, (Route?)null);
        foreach (var anchor in anchors.Except(pins))
        {
            int[] tried = [.. kept.Append(anchor).Order()];
            if (Through(bench, network, offer, tried) is { } route)
            {
                (kept, best) = (tried, route);
            }
        }

        return best;
    }
}
