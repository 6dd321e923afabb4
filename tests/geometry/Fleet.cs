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
        double axisKm = 6928, double eccentricity = 0, double inclination = 97.6, double node = 0, double perigee = 0, double anomaly = 0) =>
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

    private static string Text(double value) => value.ToString(CultureInfo.InvariantCulture);
}
