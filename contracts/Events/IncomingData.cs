namespace Orbitflow.Contracts;

/// <summary>A known id is replaced.</summary>
public sealed record TargetList(IReadOnlyList<Target> Targets);

public sealed record TargetIds(IReadOnlyList<string> Ids);

/// <summary>No antenna means all of them; no start means the event's time.</summary>
public sealed record StationAvailability(string Station, int? Antenna = null, DateTimeOffset? Start = null, DateTimeOffset? End = null);

/// <summary>No start means the event's time.</summary>
public sealed record SatelliteAvailability(string Satellite, DateTimeOffset? Start = null, DateTimeOffset? End = null);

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
