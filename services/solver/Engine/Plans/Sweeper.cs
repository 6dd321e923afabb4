namespace Orbitflow.Solver;

/// <summary>
/// Replans each satellite of a plan in turn. Satellites go in batches against the same snapshot, and their routes are taken
/// in order; one that clashes with an earlier one goes again. The batches do not depend on the number of threads.
/// </summary>
internal sealed class Sweeper(Problem problem, Workshop workshop, RoutePlanner planner, SolveControl control)
{
    private readonly Random random = new(problem.Settings.Seed);
    private readonly int batchSize = Math.Clamp(problem.Networks.Count / 24 * 2, 2, 16);

    /// <summary>Takes each new route that is no more overdue, even if it scores less: prices say it leaves more for others.</summary>
    public void Rebuild(FleetPlan plan, Offer offer) => Sweep(plan, offer, (route, current) => !route.Merit.IsLaterThan(current.Merit));

    public void Improve(FleetPlan plan, Offer offer) => Sweep(plan, offer, (route, current) => route.Merit.Beats(current.Merit));

    private void Sweep(FleetPlan plan, Offer offer, Func<Route, Route, bool> accepts)
    {
        int[] order = [.. Enumerable.Range(0, problem.Networks.Count)];
        random.Shuffle(order);
        var waiting = new Queue<int>(order);
        var (batch, routes) = (new List<int>(), new Route?[batchSize]);
        offer = offer with { Against = plan };
        while (batch.Count + waiting.Count > 0)
        {
            while (batch.Count < batchSize && waiting.TryDequeue(out var satellite))
            {
                batch.Add(satellite);
            }

            if (!workshop.TryForEach(batch.Count, control, (n, bench) => routes[n] = planner.Replan(bench, problem.Networks[batch[n]], offer)))
            {
                return;
            }

            var clashed = new List<int>();
            foreach (var (n, satellite) in batch.Index())
            {
                // The first of a batch saw the plan as it is, so going again would not help it.
                if (routes[n] is { } route && accepts(route, plan.Routes[satellite]) && !plan.TryAssign(satellite, route) && n > 0)
                {
                    clashed.Add(satellite);
                }
            }

            batch = clashed;
        }
    }
}
