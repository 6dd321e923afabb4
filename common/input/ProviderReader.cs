using System.Text.Json;
using Orbitflow.Contracts;

namespace Orbitflow.Input;

/// <summary>
/// Reads what a provider's events say of one station. Each method throws <see cref="InputException"/> with all that is wrong.
/// </summary>
internal static class ProviderReader
{
    public static Booking ReadBooking(JsonElement data, Mission mission, Station station, string source) =>
        Read(data, mission, source, NetworkEntry.BookingFields, (entry, fields) => entry.ReadBooking(fields, station.Antennas));

    /// <summary>A sender may echo the whole request, so its antenna and reference are allowed, and ignored.</summary>
    public static Refusal ReadRefusal(JsonElement data, Mission mission, string source) =>
        Read(data, mission, source, NetworkEntry.BookingFields, (entry, fields) => entry.ReadRefusal(fields));

    public static IReadOnlyList<Offer> ReadOffers(JsonElement data, Mission mission, string source) =>
        Read(data, mission, source, ["offers"], (entry, fields) => fields.Require("offers") is null ? null : entry.ReadOffers(fields));

    /// <summary>Events add to a station's bookings and refusals one by one, so the lists that they leave are checked too.</summary>
    public static void CheckLimits(Mission mission, string source)
    {
        var limits = InputLimits.FromEnvironment();
        limits.RequireProviderEntries(new(source), mission.Stations.Max(station => station.Bookings?.Count) ?? 0, "bookings");
        limits.RequireProviderEntries(new(source), mission.Stations.Max(station => station.Refusals?.Count) ?? 0, "refusals");
    }

    private static T Read<T>(JsonElement data, Mission mission, string source, string[] known, Func<NetworkEntry, Fields, T?> read)
        where T : class
    {
        var reading = new Reading(limits: null);
        return reading.Finish(() => Fields.Of(reading, JsonTree.From(data, source, reading.Limits), ["station", .. known]) is { } fields
            ? read(new(Names.Of(mission.Satellites)), fields)
            : null);
    }
}
