using Orbitflow.Contracts;
using Orbitflow.Orders;

namespace Orbitflow.Tasking;

/// <summary>Which contacts a provider serves, or may yet agree to, by what it has said up to the clock.</summary>
/// <param name="clock">The mission's clock.</param>
/// <param name="entries">The published schedule's requests and bookings.</param>
internal sealed class Grants(DateTimeOffset clock, IReadOnlyList<BookingEntry> entries)
{
    private readonly ILookup<string, BookingEntry> requests =
        entries.Where(entry => entry.State == BookingState.Wanted).ToLookup(entry => entry.Station);

    /// <summary>The contact on the antenna that its booking names. Which antenna serves it makes no difference to the satellite.</summary>
    public static Activity OnBookedAntenna(Activity contact, Station? station) =>
        station?.Bookings is null || station.BookingOf(contact) is not null
        ? contact
        : station.Bookings.Select(booking => contact with { Antenna = booking.Antenna })
            .FirstOrDefault(moved => station.BookingOf(moved) is not null) ?? contact;

    /// <summary>Whether a contact that is still to come has a booking, or is a request that can still be granted.</summary>
    public bool MayServe(Activity contact, Station station) => station.BookingOf(contact) is not null
        || (station.IsOnOffer(contact) && !station.IsRefused(contact) && (station.Booking is null || IsInTime(contact, station)));

    /// <summary>
    /// When the provider stops serving a command: at its start, or at the end of a booking that is too short. Null if it does not.
    /// </summary>
    public DateTimeOffset? ServedUntil(Command command, Station? station)
    {
        var contact = command.Activity;
        if (station is null || contact.UnderWaySince is not null || (contact.Start >= clock
            ? MayServe(contact, station)
            : command.Site is not Station { Booking: not null } || station.BookingOf(contact) is not null))
        {
            return null;
        }

        return station.BookingOf(contact with { End = contact.Start })?.End ?? contact.Start;
    }

    /// <summary>A warning for each request whose time for an answer has run out.</summary>
    public IEnumerable<string> GivenUp(Mission mission) =>
        from station in mission.Stations
        from request in requests[station.Id]
        where station.Booking is not null && request.Start < station.CancellableFrom(clock)
            && !(station.Bookings ?? []).Select(each => (each.Satellite, each.Start, each.End))
                .Concat((station.Refusals ?? []).Select(each => (each.Satellite, each.Start, each.End)))
                .Any(answer => answer.Satellite == request.Satellite && answer.Start < request.End && request.Start < answer.End)
        select $"The request for {request.Satellite}'s contact with {station.Id} at {OrbitflowJson.FormatTime(request.Start)} "
            + "was not answered in time, and is given up.";

    private bool IsInTime(Activity request, Station station) => request.Start >= station.BookableFrom(clock)
        || (request.Start >= station.CancellableFrom(clock) && requests[station.Id].Any(entry => entry.AsksFor(request)));
}
