using Orbitflow.Contracts;
using Orbitflow.Orders;

namespace Orbitflow.Solver.Model;

/// <summary>What is paid whatever the plan does, and what that leaves of each UTC day's budget.</summary>
internal sealed class Budget
{
    /// <summary>Absorbs rounding in sums of prices.</summary>
    public const double Tolerance = 1e-7;

    private readonly Horizon horizon;
    private readonly DateOnly firstDay;

    /// <param name="mission">The mission that is planned.</param>
    /// <param name="frozen">The activities that every plan holds.</param>
    /// <param name="bookings">Says which bookings those fill.</param>
    /// <param name="earlierPrices">By id, the prices of frozen contacts whose stations have changed theirs since.</param>
    public Budget(Mission mission, IEnumerable<Activity> frozen, BookingTable bookings, IReadOnlyDictionary<string, double>? earlierPrices)
    {
        horizon = mission.Horizon;
        Weight = mission.Planning.CostWeight ?? 1;
        List<(DateTimeOffset Start, double Cost)> bills =
        [
            .. from contact in frozen
               join station in mission.Stations on contact.Station equals station.Id
               where contact.UnderWaySince is null && station.BookingOf(contact) is null
               select (contact.Start, earlierPrices?.TryGetValue(contact.Id, out var price) == true ? price : station.PriceOf(
                   contact.Start, contact.End)),
            .. from station in mission.Stations
               from booking in station.Bookings ?? []
               where bookings.IsTaken(station, booking) || booking.Start < station.CancellableFrom(mission.Now())
               select (booking.Start, station.PriceOf(booking.Start, booking.End)),
        ];
        List<(DateTimeOffset Start, double Cost)> paid = [.. (mission.Paid ?? []).Select(payment => (payment.Start, payment.Cost))];
        FixedCost = bills.Concat(paid.Where(payment => payment.Start >= horizon.Start)).Sum(bill => bill.Cost);

        // A booking that reaches into the horizon may start on the day before it.
        firstDay = horizon.Start.UtcDay().AddDays(-1);
        var byDay = bills.Concat(paid).ToLookup(bill => bill.Start.UtcDay(), bill => bill.Cost);
        Left = mission.Planning.BudgetPerDay is { } budget
            ? [.. Enumerable.Range(0, DayAt(horizon.DurationSeconds) + 1).Select(day => budget - byDay[DateOf(day)].Sum())]
            : [];
        Allowance = Array.ConvertAll(Left, _ => double.PositiveInfinity);
    }

    /// <summary>The score that each unit of money is worth.</summary>
    public double Weight { get; }

    /// <summary>The share of the schedule's cost that no plan can avoid.</summary>
    public double FixedCost { get; }

    /// <summary>What each day's budget leaves for the plan, which may be less than nothing. Empty if there is no budget.</summary>
    public double[] Left { get; }

    /// <summary>What a plan may spend each day. That is more than is left only if pins and health contacts need more.</summary>
    public double[] Allowance { get; private set; }

    public int Days => Left.Length;

    public int DayAt(double seconds) => Math.Max(0, horizon.At(seconds).UtcDay().DayNumber - firstDay.DayNumber);

    public DateOnly DateOf(int day) => firstDay.AddDays(day);

    /// <summary>
    /// Sets the allowance, given what must be spent each day whatever the budget. Until the first call there is no limit.
    /// </summary>
    public void Allow(IEnumerable<double> essential) => Allowance = [.. Left.Zip(essential, Math.Max)];
}
