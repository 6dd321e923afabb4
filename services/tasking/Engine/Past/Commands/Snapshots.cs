using System.Text.Json;
using Orbitflow.Contracts;

namespace Orbitflow.Tasking;

/// <summary>What the flight record keeps of a satellite or site: all that a replay needs, and nothing that only judges or plans.</summary>
internal static class Snapshots
{
    public static Target Of(Target target) =>
        target is { Satellites: null, CancelledAt: null, LocalHours: null, Imaged: null }
            ? target
            : target with { Satellites = null, CancelledAt = null, LocalHours = null, Imaged = null };

    public static Station Of(Station station) => station with
    {
        Satellites = null,
        HorizonMask = null,
        Outages = Array.Empty<Outage>(),
        RemovedAt = null,
        Bookings = null,
        Offers = null,
        Refusals = null,
    };

    public static SatelliteTask Of(SatelliteTask task) => task with { Satellites = null, Done = null, CancelledAt = null };

    public static Satellite Of(Satellite satellite) => new()
    {
        Id = satellite.Id,
        Name = satellite.Name,
        Tle = satellite.Tle,
        Omm = satellite.Omm,
        Kepler = satellite.Kepler,
        Ephemeris = satellite.Ephemeris,
        MaxSlewDegPerSec = satellite.MaxSlewDegPerSec,
        SlewAccelDegPerSec2 = satellite.SlewAccelDegPerSec2,
        SettleSeconds = satellite.SettleSeconds,
        MemoryMegabytes = satellite.MemoryMegabytes,
        DownlinkMbps = satellite.DownlinkMbps,
        Camera = satellite.Camera,
        Modes = satellite.Modes,
        Attitude = satellite.Attitude,
        SteeredAntenna = satellite.SteeredAntenna,
        Power = satellite.Power is { } power ? power with { InitialWattHours = null } : null,
    };

    public static bool AreAlike(Satellite one, Satellite other) => Of(one) == Of(other) || Json(Of(one)).SequenceEqual(Json(Of(other)));

    /// <summary>A relay's elements and a station's rates are lists, which records compare by reference.</summary>
    public static bool AreAlike(Station one, Station? other) =>
        one == other || ((one.IsRelay || one.Rates is not null) && Json(one).SequenceEqual(Json(other)));

    private static byte[] Json<T>(T value) => JsonSerializer.SerializeToUtf8Bytes(value, OrbitflowJson.Compact);
}
