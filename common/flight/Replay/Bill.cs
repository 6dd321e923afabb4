using Orbitflow.Contracts;
using Orbitflow.Orders;

namespace Orbitflow.Flight;

/// <summary>What a schedule pays for one booking, or for one contact outside the bookings.</summary>
/// <param name="Station">As the mission now has it.</param>
/// <param name="Booking">Null for a request.</param>
/// <param name="Contacts">A request's own contact, or those inside the booking.</param>
/// <param name="IsDue">False for a booking that is not used and can still be given back.</param>
internal sealed record Bill(Station Station, Booking? Booking, IReadOnlyList<FlownActivity> Contacts, bool IsDue)
{
    public DateTimeOffset Start => Booking?.Start ?? Contacts[0].Activity.Start;

    /// <summary>A settled contact is priced as its station then was.</summary>
    public double Cost => !IsDue ? 0
        : Booking is { } booking ? Station.PriceOf(booking.Start, booking.End)
        : ((Station)Contacts[0].Site).PriceOf(Contacts[0].DurationSeconds);

    /// <summary>The rest of a contact that a roll has split was paid for with its beginning, and has no bill.</summary>
    public static List<Bill> AllOf(FleetFlight fleet)
    {
        var contacts = fleet.Activities.Where(flown => flown is { Activity: { Type: ActivityType.Downlink, UnderWaySince: null } })
            .ToLookup(contact => contact.Activity.Station);
        List<Bill> bills = [];
        foreach (var station in fleet.Mission.Stations)
        {
            var held = contacts[station.Id].ToLookup(contact => station.BookingOf(contact.Activity));
            var cancellableFrom = station.CancellableFrom(fleet.Mission.Now());
            bills.AddRange((station.Bookings ?? []).Select(
                booking =>
                    new Bill(station, booking, [.. held[booking]], IsDue: held.Contains(booking) || booking.Start < cancellableFrom)));
            bills.AddRange(held[null].Select(request => new Bill(station, Booking: null, [request], IsDue: true)));
        }

        return bills;
    }

    /// <summary>What a schedule costs. A payment from before the horizon counts only towards its day's budget.</summary>
    public static double TotalOf(FleetFlight fleet) => !fleet.Mission.CountsMoney() ? 0 : fleet.Bills.Sum(bill => bill.Cost)
        + (fleet.Mission.Paid ?? []).Where(paid => paid.Start >= fleet.Mission.Horizon.Start).Sum(paid => paid.Cost);

    /// <summary>What each UTC day costs, earliest first.</summary>
    public static IEnumerable<(DateOnly Day, double Cost)> ByDay(FleetFlight fleet) => fleet.Bills.Select(bill => (bill.Start, bill.Cost))
        .Concat((fleet.Mission.Paid ?? []).Select(paid => (paid.Start, paid.Cost)))
        .GroupBy(each => each.Start.UtcDay(), (day, own) => (Day: day, Cost: own.Sum(each => each.Cost))).OrderBy(each => each.Day);
}
