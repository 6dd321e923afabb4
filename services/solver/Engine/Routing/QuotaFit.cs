using Orbitflow.Solver.Model;
using Orbitflow.Solver.Plans;

namespace Orbitflow.Solver.Routing;

/// <summary>A route search knows the quotas only by their prices. This cuts a route down to the room that the plan leaves it.</summary>
internal static class QuotaFit
{
    /// <summary>
    /// A route with too many images keeps its best, and is sought again so that other orders can fill the time that is freed.
    /// </summary>
    /// <returns>Null if the search finds no route.</returns>
    public static Route? BestWithinQuotas(Network network, Market market, Func<Market, Route?> search)
    {
        var route = search(market);
        if (route is null || network.Quotas.Count == 0 || Surplus(network, market, route) is not { Count: > 0 } surplus)
        {
            return route;
        }

        var kept = Array.FindAll(route.Visits, visit => !surplus.Contains(visit.Entry));
        var keptRequests = kept.Select(visit => network.Nodes[visit.Entry].Request).ToHashSet();
        var fullRows = surplus.Select(image => network.Quotas.RowOf(network.Nodes[image])).ToHashSet();
        var narrower = market with
        {
            Allows = (own, n) => market.Allows?.Invoke(own, n) != false
                && (!fullRows.Contains(own.Quotas.RowOf(own.Nodes[n])) || keptRequests.Contains(own.Nodes[n].Request)),
        };
        return search(narrower) is not { } again ? Route.Fly(network, kept)
            : Surplus(network, market, again) is { Count: > 0 } over
                ? Route.Fly(network, Array.FindAll(again.Visits, visit => !over.Contains(visit.Entry)))
            : again;
    }

    /// <summary>The entry nodes of a route's least gainful images that its customers have no room for. A stereo set goes whole.</summary>
    private static HashSet<int> Surplus(Network network, Market market, Route route)
    {
        var (plan, quotas, nodes) = (market.Against!, network.Quotas, network.Nodes);
        int[] room = [.. plan.QuotaLeft];
        quotas.Tally(room, network, plan.Routes[network.Satellite].Visits, 1);

        // An order that is won from another satellite brings its place in the quota with it.
        bool NeedsRoom(Visit visit) => quotas.RowOf(nodes[visit.Entry]) != Node.None && nodes[visit.Entry].Request is var request
            && !(plan.IsHeldByAnother(request, network.Satellite) && !plan.IsShared(request));
        Visit[] counted = Array.FindAll(route.Visits, NeedsRoom);
        quotas.Tally(room, network, counted, -1);
        if (!room.AsSpan().ContainsAnyInRange(int.MinValue, -1))
        {
            return [];
        }

        var (anchors, surplus) = (plan.AnchorsOf(network), new HashSet<int>());
        double GainOf(Visit image) =>
            network.ImageValue(image.Entry) + nodes[image.Entry].StabilityBonus + SweptWorthOf(network, image.Entry);
        var groups = counted.GroupBy(visit => nodes[visit.Entry].Form == ImageForm.View ? -1 - nodes[visit.Entry].Request : visit.Entry)
            .Where(group => !group.Any(visit => anchors.Contains(visit.Entry))).OrderBy(group => group.Average(GainOf));
        foreach (var group in groups.Where(group => group.Any(visit => room[quotas.RowOf(nodes[visit.Entry])] < 0)))
        {
            quotas.Tally(room, network, [.. group], 1);
            surplus.UnionWith(group.Select(visit => visit.Entry));
        }

        return surplus;
    }

    private static double SweptWorthOf(Network network, int image) =>
        network.Nodes[image].Form == ImageForm.Sweep ? network.Sweeps.MostGainsOf(network.Nodes[image]).ToArray().Sum() : 0;
}
