using Orbitflow.Contracts;

namespace Orbitflow.Tasking;

/// <summary>What one event says of a station's provider. It has only the parts that the event bears on.</summary>
internal sealed record ProviderWord
{
    public Booking? Confirmed { get; init; }

    public Booking? Cancelled { get; init; }

    public Refusal? Refused { get; init; }

    public IReadOnlyList<Offer>? Offers { get; init; }

    /// <summary>The price of a booking that was given back too late.</summary>
    public Payment? Paid { get; init; }
}

/// <summary>One station's bookings, offers and refusals, while a journal is being applied.</summary>
internal sealed class ProviderLog
{
    private readonly List<Booking> bookings = [];
    private readonly HashSet<Booking> cancelled = [];
    private readonly List<Refusal> refusals = [];
    private IReadOnlyList<Offer>? offers;
    private bool offersCameAsEvent;

    public void Apply(ProviderWord word)
    {
        if (word.Offers is { } newer)
        {
            UpdateOffers(newer);
        }

        if (word.Confirmed is { } confirmed)
        {
            Confirm(confirmed);
        }

        if (word.Cancelled is { } gone)
        {
            bookings.Remove(gone);
            cancelled.Add(gone);
        }

        refusals.AddRange(word.Refused is { } refusal ? [refusal] : []);
    }

    /// <summary>
    /// A submission adds to what the provider has said, and takes nothing back. Otherwise an older mission file would forget bookings
    /// that must be paid for, and bring back cancelled ones.
    /// </summary>
    public void Restate(Station station)
    {
        var known = bookings.ToLookup(booking => (booking.Satellite, booking.Antenna));
        bookings.AddRange((station.Bookings ?? []).Where(stated => !cancelled.Contains(stated)
            && !known[(stated.Satellite, stated.Antenna)].Any(booking => Replaces(booking, stated))));
        refusals.AddRange(station.Refusals ?? []);
        offers = station.Offers ?? (offersCameAsEvent ? offers : null);
    }

    /// <summary>The lists that a <c>stations.added</c> gives replace the old ones, apart from the bookings that have begun.</summary>
    public void Redefine(Station station, IReadOnlyList<string> fields, DateTimeOffset time)
    {
        if (fields.Contains("offers"))
        {
            UpdateOffers(station.Offers);
        }

        if (fields.Contains("bookings"))
        {
            bookings.RemoveAll(booking => booking.Start >= time);
            (station.Bookings ?? []).ToList().ForEach(Confirm);
        }

        if (fields.Contains("refusals"))
        {
            refusals.Clear();
            refusals.AddRange(station.Refusals ?? []);
        }
    }

    public Station AppliedTo(Station station) => station with
    {
        Bookings = bookings.Count == 0 ? null : [.. bookings.Where(each => each.Antenna <= station.Antennas).OrderBy(each => each.Start)],
        Offers = offers,
        Refusals = refusals.Count == 0 ? null : [.. refusals.Distinct()],
    };

    /// <summary>A provider cannot give one satellite the same antenna twice at once, so the newer of two such bookings stands.</summary>
    private static bool Replaces(Booking newer, Booking older) => newer.Satellite == older.Satellite
        && ((newer.Reference is not null && newer.Reference == older.Reference)
            || (newer.Antenna == older.Antenna && newer.Start < older.End && older.Start < newer.End));

    private void Confirm(Booking booking)
    {
        bookings.RemoveAll(older => Replaces(booking, older));
        bookings.Add(booking);
    }

    private void UpdateOffers(IReadOnlyList<Offer>? newer)
    {
        (offers, offersCameAsEvent) = (newer, true);
        refusals.RemoveAll(refusal => newer?.Any(offer =>
            (offer.Satellite ?? refusal.Satellite) == refusal.Satellite && offer.Start <= refusal.Start
                && refusal.End <= offer.End) == true);
    }
}
