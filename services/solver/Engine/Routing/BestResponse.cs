using Orbitflow.Solver.Model;
using Orbitflow.Solver.Plans;

namespace Orbitflow.Solver.Routing;

/// <summary>
/// Lets each satellite of a plan make its best response to the others, in turn. Satellites go in batches against the same snapshot, and
/// their routes are taken in order; one that an earlier one has spoilt goes again. The batches do not depend on the number of threads.
/// </summary>
internal sealed record BestResponse(RoutePlanner Planner, Random Random, SolveControl Control)
{
    public void Improve(FleetPlan plan, Market market) =>
        Round(plan, market, (network, route) => plan.TryAssign(network.Satellite, route));

    /// <summary>Hands each route that is better at the market's prices to <paramref name="tryAssign"/>.</summary>
    public void Round(FleetPlan plan, Market market, Func<Network, Route, bool> tryAssign)
    {
        Network[] order = [.. plan.Problem.Networks];
        Random.Shuffle(order);
        var waiting = new Queue<Network>(order);
        var largestBatch = Math.Clamp(order.Length / 24 * 2, 2, 16);
        var (batch, routes) = (new List<Network>(), new Route?[largestBatch]);
        var batchSize = 2;
        market = market with { Against = plan };
        while (batch.Count + waiting.Count > 0)
        {
            while (batch.Count < batchSize && waiting.TryDequeue(out var network))
            {
                batch.Add(network);
            }

            if (!Planner.Workers.TryForEach(batch.Count, Control, (n, workspace) => routes[n] = BetterRoute(workspace, batch[n], market)))
            {
                return;
            }

            var spoilt = new List<Network>();
            foreach (var (n, network) in batch.Index())
            {
                // The first of a batch saw the plan as it is, so going again would not help it.
                if (routes[n] is { } route && !((n == 0 || market.Prefers(network, route)) && tryAssign(network, route)) && n > 0)
                {
                    spoilt.Add(network);
                }
            }

            // Spoilt work is wasted, so batches grow only while there is little of it.
            batchSize = Math.Clamp(spoilt.Count == 0 ? batchSize + 2 : batchSize - (spoilt.Count / 2 * 2), 2, largestBatch);
            batch = spoilt;
        }
    }

    /// <summary>A route that the market prefers to the satellite's present one, or null if the search finds none.</summary>
    private Route? BetterRoute(Workspace workspace, Network network, Market market) =>
        Planner.Replan(workspace, network, market) is { } found ? IDownlink.Of(network).BetterThanPresent(network, market, found) : null;
}
