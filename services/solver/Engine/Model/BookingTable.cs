using Orbitflow.Contracts;
using Orbitflow.Orders;

namespace Orbitflow.Solver.Model;

/// <summary>What providers have granted, and what they have been asked for.</summary>
/// <param name="mission">The mission that is planned.</param>
/// <param name="frozen">The activities that every plan holds.</param>
/// <param name="entries">The previous schedule's requests and bookings.</param>
internal sealed class BookingTable(Mission mission, IEnumerable<Activity> frozen, IEnumerable<BookingEntry> entries)
{
    private readonly ILookup<(string Station, string Satellite), Booking> bookings = mission.Stations
        .SelectMany(station => station.Bookings ?? [], (station, booking) => (station.Id, booking))
        .ToLookup(each => (each.Id, each.booking.Satellite), each => each.booking);

    private readonly HashSet<(string Station, Booking? Booking)> taken =
    [
        .. from contact in frozen
           where contact.UnderWaySince is null
           join station in mission.Stations on contact.Station equals station.Id
           select (station.Id, station.BookingOf(contact)),
    ];

    private readonly ILookup<string, BookingEntry> requests =
        entries.Where(entry => entry.State == BookingState.Wanted).ToLookup(entry => entry.Station);

    public IEnumerable<Booking> At(Station station, string satellite) => bookings[(station.Id, satellite)];

    /// <summary>Whether a frozen contact already fills a booking.</summary>
    public bool IsTaken(Station station, Booking booking) => taken.Contains((station.Id, booking));

    /// <summary>Whether a contact of the previous plan has been asked for, and the answer can still come in time.</summary>
    public bool IsWaiting(Station station, Activity planned) => station.Booking is not null
        && planned.Start >= station.CancellableFrom(mission.Now()) && requests[station.Id].Any(entry => entry.AsksFor(planned));

    /// <summary>Whether a booking or a request names this antenna, so that no other can stand in for it.</summary>
    public bool Names(Station station, int antenna) =>
        station.Bookings?.Any(booking => booking.Antenna == antenna) == true || requests[station.Id].Any(entry => entry.Antenna == antenna);
}
