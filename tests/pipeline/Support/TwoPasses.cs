using System.Text.Json;
using Orbitflow.Publisher.Tests;
using static Orbitflow.Publisher.Tests.Equator;

namespace Orbitflow.Tests;

/// <summary>
/// Satellite A of the equator mission, alone, with a second station and a freeze of 100 s. It holds 1,000 MB, each image takes 400, and
/// a contact sends 10 a second.
/// </summary>
internal static class TwoPasses
{
    public static readonly Activity LastContact = Contact(1550, 1650, 400) with { Id = "A-far-1550", Station = "far" };

    /// <summary>t1 at 200 s, t2 at 400, both down at gs from 850 to 950, t3 at 1,400, and that down at far from 1,550 to 1,650.</summary>
    public static readonly Activity[] Plan = [.. Good, LastContact];

    private static int lastId;

    public static Mission Mission(Uplink uplink) => Equator.Mission with
    {
        Planning = new() { FreezeSeconds = 100 },
        Satellites = [A with { Uplink = uplink }],
        Stations = [.. Equator.Mission.Stations, new() { Id = "far", Lat = 0, Lon = LonUnder(1600), Score = 10 }],
    };

    /// <param name="seconds">From the horizon's start.</param>
    /// <param name="type">Without its prefix.</param>
    /// <param name="data">An object, or JSON with single quotes.</param>
    public static CloudEvent Say(double seconds, string type, object data) =>
        new CloudEvent { Id = $"{Interlocked.Increment(ref lastId)}", Source = "/desk", Type = $"orbitflow.{type}", Subject = "equator" }
            .WithData(data is string json ? JsonElement.Parse(json.Replace('\'', '"')) : data) with
        { Time = At(seconds) };

    /// <summary>Moves the clock, and bears on nothing else.</summary>
    public static CloudEvent Tick(double seconds) => Order(seconds, TargetUnder($"polar-{seconds}", 0) with { Lat = 80 });

    public static CloudEvent Order(double seconds, Target order) => Say(seconds, "targets.added", new TargetList([order]));

    public static CloudEvent Roll(double seconds, double endSeconds) =>
        Say(seconds, "horizon.moved", new Horizon(At(seconds), At(endSeconds)));

    public static CloudEvent SafeMode(double seconds, double endSeconds, bool recorderLost = false) =>
        Say(
        seconds, "satellite.down", new SatelliteAvailability("A", End: At(endSeconds)) { SafeMode = true, RecorderLost = recorderLost });
}
