namespace Orbitflow.Solver;

/// <summary>
/// Replans each satellite of a plan in turn. Satellites go in batches against the same snapshot, and their routes are taken
/// in order; one that an earlier one has spoilt goes again. The batches do not depend on the number of threads.
/// </summary>
internal sealed class Sweeper(Problem problem, Workshop workshop, RoutePlanner planner, SolveControl control)
{
    private readonly Random random = new(problem.Settings.Seed);
    private readonly int batchSize = Math.Clamp(problem.Networks.Count / 24 * 2, 2, 16);

    public void Improve(FleetPlan plan, Offer offer) => Sweep(plan, offer, (network, route) => plan.TryAssign(network.Satellite, route));

    /// <summary>Hands each route that is better at the offer's prices to <paramref name="tryAssign"/>.</summary>
    public void Sweep(FleetPlan plan, Offer offer, Func<Network, Route, bool> tryAssign)
    {
        int[] order = [.. Enumerable.Range(0, problem.Networks.Count)];
        random.Shuffle(order);
        var waiting = new Queue<Network>(order.Select(satellite => problem.Networks[satellite]));
        var (batch, routes) = (new List<Network>(), new Route?[batchSize]);
        offer = offer with { Against = plan };
        while (batch.Count + waiting.Count > 0)
        {
            while (batch.Count < batchSize && waiting.TryDequeue(out var network))
            {
                batch.Add(network);
            }

            if (!workshop.TryForEach(batch.Count, control, (n, bench) => routes[n] = BetterRoute(bench, batch[n], offer)))
            {
                return;
            }

            var spoilt = new List<Network>();
            foreach (var (n, network) in batch.Index())
            {
                // The first of a batch saw the plan as it is, so going again would not help it.
                if (routes[n] is { } route && !(offer.Prefers(network, route) && tryAssign(network, route)) && n > 0)
                {
                    spoilt.Add(network);
                }
            }

            batch = spoilt;
        }
    }

    private Route? BetterRoute(Workbench bench, Network network, Offer offer) =>
        planner.Replan(bench, network, offer) is { } route && offer.Prefers(network, route) ? route : null;
}
