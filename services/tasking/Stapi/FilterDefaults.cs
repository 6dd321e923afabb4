using System.Text.Json.Nodes;
using Orbitflow.Contracts;
using Orbitflow.Orbits;
using Orbitflow.Orders;

namespace Orbitflow.Tasking;

/// <summary>
/// Lifts the defaults that would defeat a filter. The client never sent them, and so could not tell why nothing is found.
/// </summary>
internal static class FilterDefaults
{
    /// <param name="entry">An order, with the limits that its filter has set.</param>
    /// <param name="mission">Gives the defaults, and the orbit that relates an angle off nadir to an elevation.</param>
    public static void GiveWay(JsonObject entry, Mission mission)
    {
        double? Asked(string field) => (double?)entry[field];
        void Lift(string field, double openDeg, bool isInTheWay)
        {
            if (isInTheWay)
            {
                entry[field] ??= openDeg;
            }
        }

        var (defaults, builtIn) = (mission.NewTargetDefaults, new Target { Id = "", Lat = 0, Lon = 0, SizeMegabytes = 0 });
        var lowestRadiusKm = new Lazy<double>(() => LowestRadiusKm(mission));
        double? ElevationAt(double? offNadirDeg) => offNadirDeg is { } angle
            ? double.RadiansToDegrees(Math.Acos(Math.Min(1, lowestRadiusKm.Value / Lattice.MeanEarthRadiusKm * double.SinPi(angle / 180))))
            : null;

        // An angle off nadir and an elevation limit the same thing, so all four are compared as elevations.
        var least = new[] { Asked("minElevationDeg"), ElevationAt(Asked("maxOffNadirDeg")) }.Max();
        var most = new[] { Asked("maxElevationDeg"), ElevationAt(Asked("minOffNadirDeg")) }.Min();
        var (leastSun, mostSun) = (Asked("minSunElevationDeg"), Asked("maxSunElevationDeg"));
        var usualLeast = defaults?.MinElevationDeg ?? builtIn.MinElevationDeg;
        Lift("minElevationDeg", 0, most <= usualLeast || least < usualLeast);
        Lift("maxElevationDeg", 90, least >= defaults?.MaxElevationDeg);
        Lift("maxOffNadirDeg", 90, most <= ElevationAt(defaults?.MaxOffNadirDeg));
        Lift("minOffNadirDeg", 0, least >= ElevationAt(defaults?.MinOffNadirDeg));
        Lift("minSunElevationDeg", -90, mostSun <= (defaults?.MinSunElevationDeg ?? builtIn.MinSunElevationDeg));
        Lift("maxSunElevationDeg", 90, leastSun >= defaults?.MaxSunElevationDeg);
        Lift("minAzimuthDeg", 0, Asked("maxAzimuthDeg") is not null);
        Lift("maxAzimuthDeg", 360, Asked("minAzimuthDeg") is not null);
    }

    private static double LowestRadiusKm(Mission mission) => mission.Satellites
        .Select(satellite =>
            Propagators.For(satellite, mission.Horizon.Start).TryStateAt(0, out var state) ? state.PositionKm.Length : (double?)null)
        .Min() ?? Lattice.MeanEarthRadiusKm;
}
