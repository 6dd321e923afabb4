namespace Orbitflow.Solver;

/// <summary>
/// Builds plans by letting satellites outbid each other for targets (after Bertsekas 1988). A target taken from another
/// satellite gets dearer, and one that nobody takes gets cheaper. The plan keeps every rule throughout.
/// </summary>
internal sealed class Auction(SolverRun run, Prices prices, FleetPlan plan)
{
    // Small bids find a good division, and large ones make it stick.
    private const double FirstBid = 0.04;
    private const double LastBid = 0.3;

    // The shares of a bid by which a price falls when nobody takes the target, and rises when it changes hands.
    private const double FallShare = 0.65;
    private const double RiseShare = 0.25;

    /// <summary>At the bound's prices a satellite is indifferent to much that it should take.</summary>
    private const double OpeningShare = 0.95;

    /// <summary>What a bid on each task is a share of: leaving a dear target untaken loses more.</summary>
    private readonly double[] stakes = [.. prices.Tasks.Select(price => (0.7 * Math.Abs(price)) + (0.3 * run.Problem.Tasks.TypicalScore))];

    /// <summary>Offers every plan on the way to the run's incumbent.</summary>
    public void Run(int rounds, Func<bool> isDone)
    {
        prices.Discount(OpeningShare, antennaShare: 0.9);
        for (var round = 0; round < rounds && !isDone(); round++)
        {
            var bid = FirstBid * Math.Pow(LastBid / FirstBid, round / (rounds - 1.0));
            double[] premiums = [.. stakes.Select(stake => bid * stake)];
            run.Sweeper.Sweep(plan, new(prices) { Premiums = premiums }, (network, route) => TryTake(network, route, premiums));
            CheapenUntaken(premiums);
            run.Incumbent.Consider(plan);
        }

        if (!isDone())
        {
            prices.Discount(taskShare: 0.5, antennaShare: 0.5);
            run.Sweeper.Improve(plan, new(prices));
            run.Incumbent.Consider(plan);
        }

        if (!isDone())
        {
            run.Polish(plan);
        }
    }

    private void CheapenUntaken(double[] premiums)
    {
        for (var task = 0; task < premiums.Length; task++)
        {
            prices.Tasks[task] = Math.Max(0, prices.Tasks[task] - (plan.Owners[task] == Node.None ? FallShare * premiums[task] : 0));
        }
    }

    /// <summary>The satellites that are outbid lose those images and keep the rest of their routes.</summary>
    private bool TryTake(Network network, Route route, double[] premiums)
    {
        var won = route.Visits.Select(visit => network.Nodes[visit.Entry].Task)
            .Where(task => task != Node.None && plan.IsHeldByAnother(task, network.Satellite)).ToHashSet();
        var changes = new List<(int, Route)> { (network.Satellite, route) };
        foreach (var loser in won.Select(task => run.Problem.Networks[plan.Owners[task]]).Distinct())
        {
            var kept = Array.FindAll(plan.Routes[loser.Satellite].Visits, visit => !won.Contains(loser.Nodes[visit.Entry].Task));
            if (Route.Fly(loser, kept) is not { } rest)
            {
                return false;
            }

            changes.Add((loser.Satellite, rest));
        }

        if (!plan.TryAssign([.. changes]))
        {
            return false;
        }

        foreach (var task in won)
        {
            prices.Tasks[task] += RiseShare * premiums[task];
        }

        return true;
    }
}
