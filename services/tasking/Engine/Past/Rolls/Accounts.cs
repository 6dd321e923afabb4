using Orbitflow.Contracts;
using Orbitflow.Flight;
using Orbitflow.Orders;

namespace Orbitflow.Tasking;

/// <summary>
/// Closes the bookings and contacts that a roll leaves behind, and keeps what they cost for the budget of the day under way.
/// </summary>
internal static class Accounts
{
    /// <param name="mission">The inputs, with the horizon in force.</param>
    /// <param name="flown">The commands that were flown before the horizon, each with its site.</param>
    public static Mission AtHorizonStart(Mission mission, IReadOnlyList<CommandedActivity> flown)
    {
        var start = mission.Horizon.Start;
        var contacts = flown.Where(command => command is { Station: not null, Activity.UnderWaySince: null })
            .ToLookup(command => command.Activity.Station, command => (Activity: command.AsFlown(), Site: command.Station!));
        bool IsOver(Station station, Booking booking) =>
            booking.End <= start || contacts[station.Id].Any(each => booking.Holds(each.Activity));
        IEnumerable<Payment> PaymentsAt(Station station) =>
        [
            .. from booking in station.Bookings ?? []
               where IsOver(station, booking)
               select new Payment(station.Id, booking.Satellite, booking.Start, station.PriceOf(booking.Start, booking.End)),
            .. from each in contacts[station.Id]
               where station.BookingOf(each.Activity) is null
               select new Payment(
                   station.Id, each.Activity.Satellite, each.Activity.Start, each.Site.PriceOf(each.Activity.Start, each.Activity.End)),
        ];
        var paid = mission.Stations.SelectMany(PaymentsAt).Concat(mission.Paid ?? [])
            .Where(payment => payment.Cost > 0 && payment.Start.UtcDay() >= start.UtcDay())
            .DistinctBy(payment => (payment.Station, payment.Satellite, payment.Start)).OrderBy(payment => payment.Start).ToList();
        return mission with
        {
            Paid = paid.Count > 0 ? paid : null,
            Stations = [.. mission.Stations.Select(station => Since(start, station) with
            {
                Bookings = station.Bookings?.Where(booking => !IsOver(station, booking)).ToList(),
            })],
        };
    }

    /// <summary>The station without the bookings, offers and refusals that are over by a moment.</summary>
    public static Station Since(DateTimeOffset moment, Station station) => station with
    {
        Bookings = station.Bookings?.Where(booking => booking.End > moment).ToList(),
        Offers = station.Offers?.Where(offer => offer.End > moment).ToList(),
        Refusals = station.Refusals?.Where(refusal => refusal.Pass().End > moment).ToList(),
    };
}
