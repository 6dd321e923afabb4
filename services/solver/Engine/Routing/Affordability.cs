using Orbitflow.Solver.Model;
using Orbitflow.Solver.Plans;

namespace Orbitflow.Solver.Routing;

/// <summary>
/// A route search knows the budget only by its price. This raises that price until the route is one that the plan can pay for.
/// </summary>
internal static class Affordability
{
    /// <summary>What a price above zero is first multiplied by. Near good prices, a route is seldom far over.</summary>
    private static readonly double[] SmallRises = [1.1, 1.3];

    /// <summary>The prices to try after those, as shares of one at which no contact pays.</summary>
    private static readonly double[] SharesOfProhibitive = [1.0 / 512, 1.0 / 128, 1.0 / 32, 1.0 / 8];

    /// <summary>
    /// One price can be too low for a pass and the next too high for any of it. So the last route that was too dear is also tried with
    /// its contacts cut to what there is money for.
    /// </summary>
    /// <returns>Null if the search finds no route, or none that can be paid for.</returns>
    public static Route? BestWithinBudget(Network network, Market market, Func<Market, Route?> search)
    {
        if (network.Budget.Days == 0)
        {
            return search(market);
        }

        var room = RoomOf(network, market);
        bool CanPayFor(Route route) => market.Against!.Affords((network.Satellite, route))
            && route.Spending.Zip(room).All(day => day.First.Total <= day.Second + Budget.Tolerance);
        Route? tooDear = null;
        Route? paid = null;
        foreach (var route in EverDearer(network, market).Select(search))
        {
            if (route is null || CanPayFor(route))
            {
                paid = route;
                break;
            }

            tooDear = route;
        }

        var cut = tooDear is not null && ContactCuts.Within(room, network, tooDear) is { } contacts
            ? search(WithOnly(contacts, market))
            : null;
        return cut is not null && CanPayFor(cut) && (paid is null || market.NetMerit(network, cut).Beats(market.NetMerit(network, paid)))
            ? cut
            : paid;
    }

    /// <summary>
    /// The same market, in which a route buys only the contacts that its pins, deadlines and health need, and those cheaply.
    /// </summary>
    public static Market Thrifty(Network network, Market market) => AtLeast(market, network.ProhibitiveMoneyPrice) with
    {
        Allows = (own, n) => !(own.Nodes[n].IsContact && own.WindowOf(n).CostsMoney) && market.Allows?.Invoke(own, n) != false,
        KeepsHealthContacts = false,
    };

    private static IEnumerable<Market> EverDearer(Network network, Market market)
    {
        yield return market;
        var highest = market.Prices.Budget.Max();
        foreach (var rise in highest > 0 ? SmallRises : [])
        {
            yield return market with
            {
                Prices = market.Prices with
                {
                    Budget = Array.ConvertAll(
                market.Prices.Budget, price => rise * price)
                }
            };
        }

        var prohibitive = network.ProhibitiveMoneyPrice;
        foreach (var share in SharesOfProhibitive.Where(
            share => share * prohibitive > SmallRises[^1] * market.Prices.Budget.Min(price => price > 0 ? price : highest)))
        {
            yield return AtLeast(market, share * prohibitive);
        }

        yield return Thrifty(network, market);
    }

    private static Market AtLeast(Market market, double least) =>
        market with { Prices = market.Prices with { Budget = Array.ConvertAll(market.Prices.Budget, price => Math.Max(price, least)) } };

    /// <summary>The same market, in which these are the only contacts that can be bought.</summary>
    private static Market WithOnly(List<Visit> contacts, Market market)
    {
        var entries = contacts.Select(contact => contact.Entry).ToHashSet();
        return market with
        {
            Allows = (own, n) => own.Nodes[n].IsContact && own.WindowOf(n).CostsMoney
                ? entries.Contains(n)
                : market.Allows?.Invoke(own, n) != false,
            ContactEnds = contacts.Select(contact => contact.Exit).ToHashSet(),
            Within = null,
            KeepsHealthContacts = false,
            KeepsLink = false,
        };
    }

    /// <summary>The most that a satellite's new route may cost on each day.</summary>
    private static double[] RoomOf(Network network, Market market)
    {
        var plan = market.Against!;
        bool HasNoImages(Network other) =>
            Array.TrueForAll(plan.Routes[other.Satellite].Visits, visit => other.Nodes[visit.Entry].IsContact);
        var sharers = market.SharesBudget ? 1 + plan.Problem.Networks.Count(other => other != network && HasNoImages(other)) : 1;
        return
        [
            .. plan.Routes[network.Satellite].Spending.Select(
                (own, day) => own.Total + ((network.Budget.Allowance[day] - plan.SpendingOn(day).Total) / sharers)),
        ];
    }
}
