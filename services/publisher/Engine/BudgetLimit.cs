using Orbitflow.Artifacts;
using Orbitflow.Flight;
using Orbitflow.Orders;

namespace Orbitflow.Publisher;

/// <summary>How much of one UTC day's budget a schedule spends, and what more of it would be worth.</summary>
/// <param name="Day">The UTC day.</param>
/// <param name="Budget">The most that it may cost.</param>
/// <param name="Spent">By the contacts and bookings that start in it, flown ones included.</param>
/// <param name="ValueOfAnotherUnit">What one more unit of money would add to the objective. Null for a plan with no prices.</param>
internal sealed record BudgetLimit(DateOnly Day, double Budget, double Spent, double? ValueOfAnotherUnit)
{
    /// <summary>One for each day of the horizon. There are none with no budget.</summary>
    public static List<BudgetLimit> AllOf(FleetFlight fleet, ShadowPrices? prices)
    {
        if (fleet.Mission.Planning.BudgetPerDay is not { } budget)
        {
            return [];
        }

        var (first, last) = (fleet.Mission.Horizon.Start.UtcDay(), fleet.Mission.Horizon.End.AddTicks(-1).UtcDay());
        var spent = Bill.ByDay(fleet).ToDictionary();
        return
        [
            .. Enumerable.Range(0, last.DayNumber - first.DayNumber + 1).Select(first.AddDays).Select(day => new BudgetLimit(
                day,
                budget,
                Math.Round(spent.GetValueOrDefault(day), 6),
                prices?.Budget is { } byDay ? Math.Round(byDay.GetValueOrDefault(day), 4) : null)),
        ];
    }
}
