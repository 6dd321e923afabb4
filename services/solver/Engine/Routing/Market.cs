using System.Runtime.CompilerServices;
using Orbitflow.Solver.Model;
using Orbitflow.Solver.Plans;

namespace Orbitflow.Solver.Routing;

/// <summary>The terms on which a satellite picks a route: what things cost, and what others hold.</summary>
/// <param name="Prices">The prices of requests, antennas and the satellite's own resources.</param>
internal readonly record struct Market(Prices Prices)
{
    /// <summary>A plan whose other satellites hold requests and antennas. Null when pricing a bound.</summary>
    public FleetPlan? Against { get; init; }

    /// <summary>What it costs on top to take each request from another satellite. Null if that cannot be done.</summary>
    public double[]? Premiums { get; init; }

    /// <summary>Null while antenna time that others hold cannot be had.</summary>
    public Overbooking? Overbooking { get; init; }

    /// <summary>Limits the entry nodes, by index, that a route may use besides its anchors.</summary>
    public Func<Network, int, bool>? Allows { get; init; }

    /// <summary>The hold nodes beyond which no contact may go on. Null if there are none.</summary>
    public IReadOnlySet<int>? ContactEnds { get; init; }

    /// <summary>The only nodes that a search looks at, to save time. Null for all.</summary>
    public NodeSet? Within { get; init; }

    /// <summary>Whether health contacts are chosen to suit the present route, which saves finding the one that ignores them.</summary>
    public bool KeepsHealthContacts { get; init; }

    /// <summary>Whether a satellite keeps every image and task that it has, and may only add to them.</summary>
    public bool KeepsImages { get; init; }

    /// <summary>Whether a link that has to be rationed stays as in the present route, and does not follow the priced ones.</summary>
    public bool KeepsLink { get; init; }

    /// <summary>
    /// Whether the budget's price only steers the search, and a route is then judged as if money left over were worth nothing.
    /// </summary>
    public bool SpendsWhatIsLeft { get; init; }

    /// <summary>Whether a satellite must leave an equal share of the budget for each other that has no images yet.</summary>
    public bool SharesBudget { get; init; }

    /// <summary>False for a bound on the stated objective, which has no reward for unchanged activities.</summary>
    public bool CountsStability { get; init; } = true;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double PriceOf(int request, int satellite) => Prices.Requests[request]
        + (Against?.IsHeldByAnother(request, satellite) == true ? Premiums?[request] ?? double.PositiveInfinity : 0);

    /// <summary>Whether a route is worth more than the satellite's present one, once both have paid for what they share.</summary>
    public bool Prefers(Network network, Route route) =>
        NetMerit(network, route).Beats(NetMerit(network, Against!.Routes[network.Satellite]));

    public double AntennaCost(Network network, Visit[] visits)
    {
        var cost = 0.0;
        foreach (var (first, end) in FleetPlan.AntennaRowsOf(network, visits))
        {
            for (var row = first; row < end; row++)
            {
                cost += Prices.Antennas[row];
            }

            cost += Overbooking is null ? 0 : Overbooking.SurchargePerStep * Against!.AntennaStepsLacking(network, first, end);
        }

        return cost;
    }

    /// <summary>What the search pays for so much money, spent on the contact that an open node begins.</summary>
    public double MoneyCost(Network network, int open, double money) =>
        money == 0 ? 0 : Prices.CostOf(new(money, network.BudgetDayOf(open), LastDay: 0), network.Budget);

    /// <summary>Indexed by point of an area, what a satellite's sweep must beat: its price, or what the others' sweeps add.</summary>
    public float[] PointCosts(AreaRequest area, int satellite)
    {
        var others = Array.FindAll(Against!.ImagesOf(area), sweep => sweep.Satellite != satellite);
        var costs = area.BestGains(Against.Problem.Networks, others);
        for (var point = 0; point < costs.Length; point++)
        {
            costs[point] = float.MaxNative(costs[point], (float)Prices.Points[area.FirstPoint + point]);
        }

        return costs;
    }

    public Merit NetMerit(Network network, Route route)
    {
        var budgetCost = SpendsWhatIsLeft ? 0 : route.Spending.Zip(Prices.Budget, (spent, price) => spent.Total * price).Sum();
        var merit = route.Merit + (SweptWorth(network, route) - CostOf(network, route.Visits) - budgetCost);
        return Overbooking is { IsEnding: true } ? merit with { OverbookedSteps = Against!.OverbookedStepsOf(network, route) } : merit;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double QuotaCostOf(Network network, in Node node) => network.Quotas.RowOf(node) is var row and not Node.None
            ? Prices.Quotas[row] * (node.Form == ImageForm.Set ? network.Sets[node.Detail].Length : 1)
            : 0;

    /// <summary>What some visits pay for the requests and the antenna time that they take.</summary>
    public double CostOf(Network network, Visit[] visits)
    {
        var cost = AntennaCost(network, visits);
        foreach (var visit in visits)
        {
            ref readonly var node = ref network.Nodes[visit.Entry];
            cost += QuotaCostOf(network, node);
            cost += node.Request == Node.None ? 0
                : node.Form == ImageForm.Sweep ? Prices.Requests[node.Request]
                : node.Form == ImageForm.Single ? PriceOf(node.Request, network.Satellite)
                : Against!.IsShared(node.Request) ? 0
                : PriceOf(node.Request, network.Satellite) / network.Requests[node.Request].ImagesWanted;
        }

        return cost;
    }

    private double SweptWorth(Network network, Route route)
    {
        if (network.Sweeps.Sweeps.Count == 0)
        {
            return 0;
        }

        var worth = 0.0;
        var sweeps = route.Visits.Select(visit => visit.Entry).Where(n => network.Nodes[n].Form == ImageForm.Sweep);
        foreach (var own in sweeps.GroupBy(n => (AreaRequest)network.Requests[network.Nodes[n].Request]))
        {
            var gains = own.Key.BestGains(Against!.Problem.Networks, [.. own.Select(n => new NodeRef(network.Satellite, n))]);
            var costs = PointCosts(own.Key, network.Satellite);
            for (var point = 0; point < gains.Length; point++)
            {
                worth += float.MaxNative(0, gains[point] - costs[point]);
            }
        }

        return worth;
    }
}
