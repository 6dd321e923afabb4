using Orbitflow.Contracts;

namespace Orbitflow.Orders;

/// <summary>What the fields for bought contacts mean, with their defaults.</summary>
internal static class ProviderTerms
{
    private const double DefaultCancelSeconds = 900;

    /// <summary>A time that is off by less than this neither begins another minute nor leaves a booking.</summary>
    private const double SlackSeconds = 0.02;

    /// <summary>A refusal reaches this far to each side. That covers a whole pass of a low orbit, and no part of the next.</summary>
    private static readonly TimeSpan RefusalReach = TimeSpan.FromMinutes(20);

    /// <summary>The moment from which lead times count.</summary>
    public static DateTimeOffset Now(this Mission mission) => mission.Clock ?? mission.Horizon.Start;

    public static bool CountsMoney(this Mission mission) => mission.Planning.BudgetPerDay is not null || mission.Paid?.Count > 0
        || mission.Stations.Any(station => station.Cost is not null);

    public static bool TakesBookings(this Station station) => station.Booking is not null || station.Bookings?.Count > 0;

    public static double PriceOf(this Station station, double seconds) => station.Cost is { } cost
        ? cost.PerContact + (cost.PerMinute * Math.Ceiling((seconds - SlackSeconds) / TimeSpan.SecondsPerMinute))
        : 0;

    public static double PriceOf(this Station station, DateTimeOffset start, DateTimeOffset end) =>
        station.PriceOf((end - start).TotalSeconds);

    /// <summary>No new request may start before this moment.</summary>
    public static DateTimeOffset BookableFrom(this Station station, DateTimeOffset now) =>
        now.AddSeconds(station.Booking?.LeadSeconds ?? 0);

    /// <summary>A booking that starts before this moment must be paid for, and a request that does is given up.</summary>
    public static DateTimeOffset CancellableFrom(this Station station, DateTimeOffset now) =>
        now.AddSeconds(station.Booking is { } terms ? Math.Min(terms.LeadSeconds, terms.CancelSeconds ?? DefaultCancelSeconds) : 0);

    public static bool Holds(this Booking booking, Activity contact) =>
        (booking.Satellite, booking.Antenna) == (contact.Satellite, contact.Antenna) && Covers(booking.Start, booking.End, contact);

    public static bool Holds(this Offer offer, Activity contact) =>
        (offer.Satellite ?? contact.Satellite) == contact.Satellite && Covers(offer.Start, offer.End, contact);

    public static bool Holds(this BookingEntry entry, Activity contact) =>
        (entry.Station, entry.Satellite, entry.Antenna) == (contact.Station, contact.Satellite, contact.Antenna)
        && Covers(entry.Start, entry.End, contact);

    public static Booking? BookingOf(this Station station, Activity contact) =>
        station.Bookings?.FirstOrDefault(booking => booking.Holds(contact));

    /// <summary>The time around a refusal in which its satellite asks for nothing at that station.</summary>
    public static Horizon Pass(this Refusal refusal) => new(refusal.Start - RefusalReach, refusal.End + RefusalReach);

    public static bool IsRefused(this Station station, Activity request) => station.Refusals?.Any(refusal =>
        refusal.Satellite == request.Satellite && refusal.Pass().Start < request.End && request.Start < refusal.Pass().End) == true;

    public static bool IsOnOffer(this Station station, Activity request) => station.Offers?.Any(offer => offer.Holds(request)) != false;

    /// <summary>Whether an entry is this very request, still waiting for its answer.</summary>
    public static bool AsksFor(this BookingEntry entry, Activity contact) => entry.State == BookingState.Wanted
        && (entry.Station, entry.Satellite, entry.Antenna, entry.Start, entry.End)
            == (contact.Station, contact.Satellite, contact.Antenna, contact.Start, contact.End);

    /// <summary>Whether a contact at this station can be a satellite's health contact.</summary>
    public static bool ServesHealthOf(this Station station, Satellite satellite) =>
        satellite.Contact is { } need && (need.Command != true || station.Uplink != false);

    private static bool Covers(DateTimeOffset start, DateTimeOffset end, Activity contact) =>
        start.AddSeconds(-SlackSeconds) <= contact.Start && contact.End <= end.AddSeconds(SlackSeconds);
}
