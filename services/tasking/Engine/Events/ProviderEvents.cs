using System.Text.Json;
using Orbitflow.Contracts;
using Orbitflow.Input;
using Orbitflow.Orders;

namespace Orbitflow.Tasking;

/// <summary>Reads a provider's events: confirmations, refusals, cancellations and offers.</summary>
/// <param name="journal">The mission so far.</param>
/// <param name="inForce">The published schedule, which says what was asked for and what was to be given back.</param>
/// <param name="warnings">Takes what the sender should know.</param>
internal sealed class ProviderEvents(Journal journal, Schedule? inForce, List<string> warnings)
{
    private const string DataName = EventReader.DataName;

    private Mission Mission => journal.Inputs.Mission;

    public JournalEntry Read(JournalEntry entry, JsonElement data)
    {
        var station = new Fields(data, DataName).Known("station", Mission.Stations, each => each.Id);
        var word = entry.Type switch
        {
            EventTypes.BookingConfirmed => Confirmation(station, data),
            EventTypes.BookingRefused => RefusalAt(station, ProviderReader.ReadRefusal(data, Mission, DataName)),
            EventTypes.BookingCancelled => Cancellation(station, data, entry.Time),
            _ => new ProviderWord { Offers = ProviderReader.ReadOffers(data, Mission, DataName) },
        };
        return entry with { Ids = [station.Id], Provider = word };
    }

    private IEnumerable<BookingEntry> EntriesAt(Station station, BookingState state) =>
        (inForce?.Bookings ?? []).Where(entry => entry.Station == station.Id && entry.State == state);

    /// <summary>
    /// A provider that grants less than was asked for has given its answer for that pass. Asking again for the rest would bring the same
    /// answer for ever, so the pass counts as refused beyond the booking.
    /// </summary>
    private ProviderWord Confirmation(Station station, JsonElement data)
    {
        var booking = ProviderReader.ReadBooking(data, Mission, station, DataName);
        var asked = EntriesAt(station, BookingState.Wanted)
            .FirstOrDefault(entry => entry.Satellite == booking.Satellite && entry.Start < booking.End && booking.Start < entry.End);
        return new()
        {
            Confirmed = new Fields(data, DataName)["antenna"] is null && asked?.Antenna <= station.Antennas
                ? booking with { Antenna = asked.Antenna }
                : booking,
            Refused = asked?.Start < booking.Start || asked?.End > booking.End ? new(asked!.Satellite, asked.Start, asked.End) : null,
        };
    }

    private ProviderWord RefusalAt(Station station, Refusal refusal)
    {
        if (station.Bookings?.Any(
            each => each.Satellite == refusal.Satellite && each.Start < refusal.End && refusal.Start < each.End) == true)
        {
            warnings.Add("The satellite has a booking at that time, which stands. To take that back, send booking.cancelled.");
        }

        return new() { Refused = refusal };
    }

    /// <summary>A booking that the schedule listed as unwanted was given back. The provider took back any other.</summary>
    private ProviderWord Cancellation(Station station, JsonElement data, DateTimeOffset time)
    {
        var fields = new Fields(data, DataName, "station", "satellite", "start", "reference", "end", "antenna");
        var (reference, start) = (fields["reference"] is null ? null : fields.Text("reference"), fields.Time("start"));
        var satellite = reference is not null && fields["satellite"] is null
            ? null
            : fields.Known("satellite", Mission.Satellites, each => each.Id).Id;
        if (reference is null && start is null)
        {
            throw fields.Fault("start", "is missing: name the booking by its satellite and start, or by its reference");
        }

        bool IsNamed(Booking each) => (reference ?? each.Reference) == each.Reference && (satellite ?? each.Satellite) == each.Satellite
            && (start ?? each.Start) == each.Start;
        if ((station.Bookings ?? []).Concat(EverConfirmedAt(station)).FirstOrDefault(IsNamed) is not { } booking)
        {
            var asked = EntriesAt(station, BookingState.Wanted)
                .FirstOrDefault(entry => entry.Satellite == satellite && entry.Start == start)
                ?? throw fields.Fault(reference is null ? "start" : "reference", $"is not that of a booking or a request at {station.Id}");
            return new() { Refused = new(asked.Satellite, asked.Start, asked.End) };
        }

        var isHeld = station.Bookings?.Contains(booking) == true;
        var isGivenBack = EntriesAt(station, BookingState.Unwanted)
            .Any(entry => (entry.Satellite, entry.Antenna, entry.Start) == (booking.Satellite, booking.Antenna, booking.Start));
        var isTooLate = isHeld && isGivenBack && booking.Start < station.CancellableFrom(time);
        warnings.AddRange(isTooLate ? ["The booking was given back too late, so it is still paid for."] : []);
        return new()
        {
            Cancelled = booking,
            Refused = isHeld && !isGivenBack ? new(booking.Satellite, booking.Start, booking.End) : null,
            Paid = isTooLate ? new(station.Id, booking.Satellite, booking.Start, station.PriceOf(booking.Start, booking.End)) : null,
        };
    }

    /// <summary>A booking that is already cancelled, or that a newer one has replaced, may be cancelled again without harm.</summary>
    private IEnumerable<Booking> EverConfirmedAt(Station station) => journal.Standing.Reverse()
        .Where(entry => entry.Ids is [var id] && id == station.Id)
        .Select(entry => entry.Provider?.Confirmed ?? entry.Provider?.Cancelled).OfType<Booking>();
}
