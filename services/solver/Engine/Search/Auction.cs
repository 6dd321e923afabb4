using Orbitflow.Solver.Model;
using Orbitflow.Solver.Plans;
using Orbitflow.Solver.Routing;

namespace Orbitflow.Solver.Search;

/// <summary>
/// Builds plans by letting satellites outbid each other for requests (after Bertsekas 1988). One that is taken from another
/// satellite gets dearer, and one that nobody takes gets cheaper. Antenna time is not bid for but overbooked, at a surcharge that
/// grows until all but one have given way (McMurchie and Ebeling 1995). The plan keeps every other rule throughout.
/// </summary>
internal sealed class Auction(FleetPlan plan, Prices opening, BestResponse bidders, AuctionParameters parameters)
{
    private readonly Problem problem = plan.Problem;
    private readonly Prices prices = opening.Scaled(parameters.OpeningShare, parameters.OpeningAntennaShare);

    /// <summary>Indexed by request, how many rounds in a row have left it untaken.</summary>
    private readonly int[] untakenRounds = new int[opening.Requests.Length];

    /// <summary>The most that each request could add to a plan.</summary>
    public required double[] Worths { get; init; }

    /// <summary>What surcharges on overbooked antennas are a share of. Null if none is ever overbooked.</summary>
    public double? AntennaStepWorth { get; init; }

    /// <summary>The core that early rounds keep to. If it is null, every round looks at every node.</summary>
    public Core? Core { get; init; }

    /// <summary>The price of each day's money, as the bidding has left it.</summary>
    public double[] BudgetPrices => prices.Budget;

    /// <summary>Gives the plan after each round, and then after rounds at lower prices that let satellites take what is left.</summary>
    public IEnumerable<(FleetPlan Plan, bool IsFilled)> Run(int rounds)
    {
        double[] stakes = [.. opening.Requests.Zip(Worths, StakeOf)];

        var overbookedRounds = AntennaStepWorth is null ? 0 : (int)(parameters.OverbookingShare * rounds);
        for (var round = 0; round < rounds; round++)
        {
            var bid = parameters.FirstBid * Math.Pow(parameters.LastBid / parameters.FirstBid, round / Math.Max(1, rounds - 1.0));
            var premiums = Array.ConvertAll(stakes, stake => bid * stake);
            foreach (var request in Unbiddable())
            {
                premiums[request] = double.PositiveInfinity;
            }

            Core?.Add(plan);
            var market = new Market(prices)
            {
                Within = round < parameters.CoreShare * rounds ? Core?.Narrow : Core?.Wide,
                Premiums = premiums,
                Overbooking = OverbookingIn(round, overbookedRounds),
                KeepsHealthContacts = round % parameters.RoundsPerHealthChoice != 0,
            };
            plan.MayOverbook = market.Overbooking is not null;
            bidders.Round(plan, market, (network, route) => TryTake(network, route, premiums));
            CheapenUntaken(premiums, bid);
            FollowBudget();
            FollowQuotas();
            yield return (plan, false);
        }

        plan.MayOverbook = false;
        foreach (var share in plan.IsOverbooked ? [] : parameters.ClosingShares)
        {
            Core?.Add(plan);
            var market = new Market(prices.Scaled(share, share))
            {
                KeepsHealthContacts = true,
                KeepsLink = true,
                Within = Core?.Wide,
                SpendsWhatIsLeft = true,
            };
            bidders.Improve(plan, market);
            yield return (plan, share == 0);
        }
    }

    private Overbooking? OverbookingIn(int round, int overbookedRounds)
    {
        if (round >= overbookedRounds)
        {
            return plan.IsOverbooked ? Overbooking.Ending : null;
        }

        var growth = Math.Pow(parameters.LastSurcharge / parameters.FirstSurcharge, (double)round / overbookedRounds);
        return new(parameters.FirstSurcharge * growth * AntennaStepWorth!.Value, IsOffered: round % parameters.RoundsPerOffer == 0);
    }

    /// <summary>What a bid on a request is a share of. Satellites choose by what they gain over prices, so it follows that.</summary>
    private double StakeOf(double price, double worth) =>
        double.Lerp(problem.Requests.TypicalScore, Math.Max(0, worth - price), parameters.StakeOfSurplus)
        + (parameters.StakeOfPrice * Math.Abs(price));

    private IEnumerable<int> Unbiddable() => plan.PinnedNodes().Select(node => problem[node].Request)
        .Concat(problem.Requests.Stereo.Select(stereo => stereo.Index).Where(plan.IsShared));

    /// <summary>While a day's money is all spent its price rises, so that the poorest contacts make way for better ones.</summary>
    private void FollowBudget()
    {
        for (var day = 0; day < problem.Budget.Days; day++)
        {
            var contacts = problem.Networks.Sum(network => plan.Routes[network.Satellite].Visits
                .Count(visit => network.PriceOf(visit) > 0 && network.BudgetDayOf(visit.Entry) == day));
            var spent = plan.SpendingOn(day).Total;
            var hasRoom = problem.Budget.Allowance[day] - spent > spent / Math.Max(1, contacts);
            prices.Budget[day] *= 1 + (hasRoom ? -parameters.BudgetPriceStep : parameters.BudgetPriceStep);
        }
    }

    /// <summary>A quota with room left gets cheaper, as an untaken request does.</summary>
    private void FollowQuotas()
    {
        for (var row = 0; row < problem.Quotas.Count; row++)
        {
            prices.Quotas[row] *= 1 + (plan.QuotaLeft[row] > 0 ? -parameters.QuotaPriceStep : parameters.QuotaPriceStep);
        }
    }

    private void CheapenUntaken(double[] premiums, double bid)
    {
        for (var request = 0; request < premiums.Length; request++)
        {
            untakenRounds[request] = plan.Owners[request] == Node.None ? untakenRounds[request] + 1 : 0;
            if (untakenRounds[request] > 0)
            {
                var fall = parameters.FallShare * premiums[request] * Math.Pow(parameters.FallGrowth, untakenRounds[request] - 1);
                prices.Requests[request] = Math.Max(0, prices.Requests[request] - fall);
            }
        }

        foreach (var area in problem.Requests.Areas)
        {
            var gains = area.BestGains(problem.Networks, plan.ImagesOf(area));
            for (var point = 0; point < gains.Length; point++)
            {
                ref var price = ref prices.Points[area.FirstPoint + point];
                price *= gains[point] < price ? 1 - (parameters.FallShare * bid) : 1;
            }
        }
    }

    /// <summary>The satellites that are outbid lose those images and keep the rest of their routes.</summary>
    private bool TryTake(Network network, Route route, double[] premiums)
    {
        var won = route.Visits.Select(visit => network.Nodes[visit.Entry].Request)
            .Where(request => request != Node.None && plan.IsHeldByAnother(request, network.Satellite) && !plan.IsShared(request))
            .ToHashSet();
        var changes = new List<(int, Route)> { (network.Satellite, route) };
        foreach (var loser in won.Select(request => problem.Networks[plan.Owners[request]]).Distinct())
        {
            var kept = Array.FindAll(plan.Routes[loser.Satellite].Visits, visit => !won.Contains(loser.Nodes[visit.Entry].Request));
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

        foreach (var request in won)
        {
            prices.Requests[request] += parameters.RiseShare * premiums[request];
        }

        return true;
    }
}
