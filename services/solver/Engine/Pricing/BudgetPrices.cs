using Orbitflow.Solver.Model;
using Orbitflow.Solver.Routing;

namespace Orbitflow.Solver.Pricing;

/// <summary>No day's contacts cost more than its allowance. Each day has a price on its money, on top of the mission's weight.</summary>
/// <param name="problem">The problem, whose budget is priced.</param>
/// <param name="prices">The price of a unit of money on each day.</param>
/// <param name="stepFactor">Scales how far those prices move.</param>
internal sealed class BudgetPrices(Problem problem, double[] prices, double stepFactor) : ISharedRule
{
    /// <summary>Overspending by this share of the allowance moves a price as far as one user too many moves an antenna's.</summary>
    private const double TellingShare = 0.2;

    /// <summary>A price of zero moves as if it were this share of one at which no contact pays.</summary>
    private const double LeastShareOfProhibitive = 0.01;

    private readonly PriceTrend[] trends = new PriceTrend[prices.Length];

    private readonly double leastScale = LeastShareOfProhibitive * problem.Networks.Average(network => network.ProhibitiveMoneyPrice);

    /// <summary>Stands in for an allowance that is too small to measure spending by.</summary>
    private readonly double dearestOpening = problem.Networks.SelectMany(network => network.Charges).Select(arc => arc.Money).Append(1e-9)
        .Max();

    public double[] Prices => prices;

    public double Income() => prices.Zip(problem.Budget.Allowance, (price, allowance) => price > 0 ? price * allowance : 0).Sum();

    public void Follow(Visit[][] demanded, double stepShare)
    {
        var spent = new double[prices.Length];
        foreach (var network in problem.Networks.Where(network => network.Charges.Length > 0))
        {
            foreach (var contact in demanded[network.Satellite].Where(visit => network.Nodes[visit.Entry].IsContact))
            {
                spent[network.BudgetDayOf(contact.Entry)] += ArcCharge.ChargedUpTo(network, contact.Entry, contact.Exit);
            }
        }

        for (var day = 0; day < prices.Length; day++)
        {
            var allowance = problem.Budget.Allowance[day];
            var excess = (spent[day] - allowance) / (TellingShare * Math.Max(allowance, dearestOpening));
            var move = trends[day].Follow(excess > 0 || prices[day] > 0 ? (float)excess : 0);
            prices[day] = Math.Max(0, prices[day] + (move * stepShare * stepFactor * (prices[day] + leastScale)));
        }
    }
}
