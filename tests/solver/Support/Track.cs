using Orbitflow.Contracts;
using Orbitflow.Orbits;

namespace Orbitflow.Solver.Tests;

/// <summary>
/// Satellite A flies east along the equator, 500 km up, at the equinox, and enters Earth's shadow after about 200 s. A site is
/// placed by the second at which A is overhead, and targets need no daylight.
/// </summary>
internal static class Track
{
    public static readonly DateTimeOffset Start = new(2024, 3, 20, 12, 0, 0, TimeSpan.Zero);

    private const double DegreesPerSecond = 360 / 5677.0;

    public static Satellite Satellite(string id, double secondsBehind = 0) => new()
    {
        Id = id,
        Kepler = new(Start, 6878.137, 0, 0, 0, 0, 99.5 - (secondsBehind * DegreesPerSecond)),
        MaxSlewDegPerSec = 2,
        MemoryMegabytes = 1000,
        DownlinkMbps = 80,
    };

    public static Target Target(string id, double seconds, double score = 1, double lat = 0) =>
        new() { Id = id, Lat = lat, Lon = LonUnder(seconds), SizeMegabytes = 100, Score = score, MinSunElevationDeg = -90 };

    public static Station Station(string id, double seconds) =>
        new() { Id = id, Lat = 0, Lon = LonUnder(seconds), MinElevationDeg = 20 };

    /// <summary>Geostationary, at 2 MB a second. A starts at a true anomaly of 99.5 degrees.</summary>
    public static Station Relay(double trueAnomalyDeg = 110) =>
        new() { Id = "relay", Lat = 0, Lon = 0, Kepler = new(Start, 42_164, 0, 0, 0, 0, trueAnomalyDeg), DownlinkMbps = 16 };

    public static Mission Mission(double seconds, params Satellite[] satellites) =>
        new() { Id = "track", Horizon = new(Start, At(seconds)), Satellites = satellites };

    public static DateTimeOffset At(double seconds) => Start.AddSeconds(seconds);

    private static double LonUnder(double seconds)
    {
        Propagators.For(Satellite("A"), Start).TryStateAt(seconds, out var state);
        var position = state.PositionKm.TurnedAboutZ(-Earth.GmstRadians(Start, seconds));
        return double.RadiansToDegrees(Math.Atan2(position.Y, position.X));
    }
}
