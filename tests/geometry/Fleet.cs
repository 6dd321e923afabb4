using System.Globalization;
using Orbitflow.Contracts;
using Orbitflow.Orbits;

namespace Orbitflow.Geometry.Tests;

/// <summary>Made-up satellites, sites and missions.</summary>
internal static class Fleet
{
    public static readonly DateTimeOffset Start = new(2026, 3, 20, 12, 0, 0, TimeSpan.Zero);

    private static readonly Satellite Bus = new() { Id = "S", MaxSlewDegPerSec = 1, MemoryMegabytes = 1, DownlinkMbps = 1 };

    public static Satellite With(string[] tle) => Bus with { Tle = tle };

    public static Satellite With(Ephemeris ephemeris) => Bus with { Ephemeris = ephemeris };

    public static Satellite With(ElementSet set) => Bus with
    {
        Omm = new Dictionary<string, string>
        {
            ["EPOCH"] = set.Epoch.ToString(ElementSet.OmmEpochFormat, CultureInfo.InvariantCulture),
            ["MEAN_MOTION"] = Text(set.RevolutionsPerDay),
            ["ECCENTRICITY"] = Text(set.Eccentricity),
            ["INCLINATION"] = Text(set.InclinationDeg),
            ["RA_OF_ASC_NODE"] = Text(set.RaanDeg),
            ["ARG_OF_PERICENTER"] = Text(set.ArgumentOfPerigeeDeg),
            ["MEAN_ANOMALY"] = Text(set.MeanAnomalyDeg),
            ["BSTAR"] = Text(set.BStar),
        },
    };

    public static Satellite Kepler(
        double axisKm = 6928,
        double eccentricity = 0,
        double inclination = 97.6,
        double node = 0,
        double perigee = 0,
        double anomaly = 0) =>
        Bus with { Kepler = new(Start, axisKm, eccentricity, inclination, node, perigee, anomaly) };

    public static Station Station(double lat, double lon) => new() { Id = $"G {lat} {lon}", Lat = lat, Lon = lon };

    /// <summary>A target that may be imaged by day or night.</summary>
    public static Target Target(double lat, double lon) =>
        new() { Id = $"T {lat} {lon}", Lat = lat, Lon = lon, SizeMegabytes = 1, MinSunElevationDeg = -90 };

    public static Mission Mission(Satellite satellite, double hours, params Site[] sites) => new()
    {
        Id = "test",
        Horizon = new(Start, Start.AddHours(hours)),
        Satellites = [satellite],
        Stations = [.. sites.OfType<Station>()],
        Targets = [.. sites.OfType<Target>()],
    };

    public static OrbitState StateAt(this Satellite satellite, double seconds)
    {
        Assert.True(Propagators.For(satellite, Start).TryStateAt(seconds, out var state));
        return state;
    }

    public static EphemerisSegment Tabulated(this Satellite satellite, double first, double last, double step) => new("TEME", Start,
    [
        .. from index in Enumerable.Range(0, (int)((last - first) / step) + 1)
           let seconds = first + (index * step)
           let state = satellite.StateAt(seconds)
           let position = state.PositionKm
           let velocity = state.VelocityKmPerSec
           select new[] { seconds, position.X, position.Y, position.Z, velocity.X, velocity.Y, velocity.Z },
    ]);

    /// <summary>The latitude and longitude straight below the satellite.</summary>
    public static (double Lat, double Lon) GroundAt(this Satellite satellite, double seconds)
    {
        var (x, y, z) = satellite.StateAt(seconds).PositionKm.TurnedAboutZ(-Earth.GmstRadians(Start, seconds));
        return (double.Atan2Pi(z, double.Hypot(x, y)) * 180, double.Atan2Pi(y, x) * 180);
    }

    public static double Between(this Random random, double least, double most) => least + (random.NextDouble() * (most - least));

    public static double Pick(this Random random, params double[] choices) => choices[random.Next(choices.Length)];

    private static string Text(double value) => value.ToString(CultureInfo.InvariantCulture);
}
