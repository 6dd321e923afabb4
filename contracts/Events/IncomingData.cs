using System.Text.Json;

namespace Orbitflow.Contracts;

/// <summary>A known id is replaced.</summary>
public sealed record TargetList(IReadOnlyList<Target> Targets);

/// <summary>Each entry has an order's id, and the fields to change. A null removes its field.</summary>
public sealed record TargetChanges(IReadOnlyList<JsonElement> Targets);

/// <summary>A known id is replaced.</summary>
public sealed record CustomerList(IReadOnlyList<Customer> Customers);

public sealed record TargetIds(IReadOnlyList<string> Ids);

/// <summary>No antenna means all of them; no start means the event's time.</summary>
public sealed record StationAvailability(string Station, int? Antenna = null, DateTimeOffset? Start = null, DateTimeOffset? End = null)
{
    /// <summary>Names the outage. An up that has a name ends only that outage.</summary>
    public string? Outage { get; init; }
}

/// <summary>No start means the event's time.</summary>
public sealed record SatelliteAvailability(string Satellite, DateTimeOffset? Start = null, DateTimeOffset? End = null)
{
    /// <summary>Names the outage. An up that has a name ends only that outage.</summary>
    public string? Outage { get; init; }

    /// <summary>In a down, true if the satellite has fallen into safe mode, which erases its stored commands.</summary>
    public bool? SafeMode { get; init; }

    /// <summary>With <see cref="SafeMode"/>, true if the data on board is erased too.</summary>
    public bool? RecorderLost { get; init; }
}

/// <summary>For a known id, the fields given replace the old ones.</summary>
public sealed record SatelliteEntries(IReadOnlyList<Satellite> Satellites);

/// <summary>For a known id, the fields given replace the old ones.</summary>
public sealed record StationEntries(IReadOnlyList<Station> Stations);

/// <summary>A known id gets its new fields in place of all its old ones.</summary>
public sealed record ZoneList(IReadOnlyList<ExclusionZone> Zones);

/// <summary>A known id gets its new fields in place of all its old ones.</summary>
public sealed record TaskList(IReadOnlyList<SatelliteTask> Tasks);

/// <summary>Of satellites, stations, zones or tasks.</summary>
public sealed record RemovedIds(IReadOnlyList<string> Ids);

/// <summary>Exactly one of the orbit fields is set.</summary>
public sealed record OrbitUpdate(
    string Satellite,
    IReadOnlyList<string>? Tle = null,
    IReadOnlyDictionary<string, string>? Omm = null,
    KeplerElements? Kepler = null,
    Ephemeris? Ephemeris = null);

/// <summary>Telemetry at the event's time. At least one value is set.</summary>
public sealed record SatelliteReport(string Satellite, double? MemoryMegabytes = null, double? BatteryWattHours = null);

/// <param name="Activity">The id of an activity in the published schedule.</param>
public sealed record ActivityFailure(string Activity);

/// <param name="Activity">The id of an activity that was flown.</param>
/// <param name="Megabytes">What a contact sent, or an image stored, if not as planned.</param>
public sealed record ActivityReport(string Activity, double? Megabytes = null);

/// <param name="Activity">The id of an image that was flown, on any day.</param>
/// <param name="Reason">Why it is no good.</param>
public sealed record ImageRejection(string Activity, string? Reason = null);

/// <summary>It has no fields: the event's time is the new clock.</summary>
public sealed record ClockMove;

/// <summary>Names one event of a mission.</summary>
public sealed record EventIdentity(string Source, string Id);

/// <summary>What the provider has granted. The times may differ from those that were asked for.</summary>
public sealed record BookingConfirmation(
    string Station, string Satellite, DateTimeOffset Start, DateTimeOffset End, int? Antenna = null, string? Reference = null);

public sealed record BookingRefusal(string Station, string Satellite, DateTimeOffset Start, DateTimeOffset End);

/// <summary>Names a booking by its reference, or else by its satellite and start.</summary>
public sealed record BookingCancellation(string Station, string? Satellite = null, DateTimeOffset? Start = null, string? Reference = null);

/// <summary>All that a station now offers, in place of its earlier offers.</summary>
public sealed record OfferList(string Station, IReadOnlyList<Offer> Offers);
