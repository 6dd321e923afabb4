using Orbitflow.Solver.Model;

namespace Orbitflow.Solver.Plans;

/// <summary>What some routes spend on one day of the budget.</summary>
/// <param name="Total">The price of all their contacts that start on that day.</param>
/// <param name="Optional">The part of that which no health contact, pin or frozen deadline may need.</param>
internal readonly record struct Spending(double Total, double Optional)
{
    public static Spending operator +(Spending one, Spending other) => new(one.Total + other.Total, one.Optional + other.Optional);

    public static Spending operator -(Spending one, Spending other) => new(one.Total - other.Total, one.Optional - other.Optional);

    /// <summary>What one route spends on each day. Empty if there is no budget.</summary>
    public static Spending[] Of(Network network, Visit[] visits)
    {
        if (network.Budget.Days == 0)
        {
            return [];
        }

        var days = new Spending[network.Budget.Days];
        var isCommitted = network.Past.Owed.Count > 0
            || Array.Exists(
            visits, visit => !network.Nodes[visit.Entry].IsTask && network.Pins.Concern(network.Nodes[visit.Entry].Request));
        foreach (var contact in visits.Where(visit => network.Nodes[visit.Entry].IsContact))
        {
            var price = network.PriceOf(contact);
            days[network.BudgetDayOf(contact.Entry)] += new Spending(price, isCommitted || network.IsHealthContact(contact) ? 0 : price);
        }

        return days;
    }

    /// <summary>A day may go over its budget only for what cannot be done without, and only as far as its allowance.</summary>
    public bool Fits(Budget budget, int day) => Total <= budget.Left[day] + Budget.Tolerance
        || (Total <= budget.Allowance[day] + Budget.Tolerance && Optional <= Budget.Tolerance);
}
