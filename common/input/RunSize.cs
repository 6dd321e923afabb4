using Orbitflow.Contracts;
using Orbitflow.Orbits;

namespace Orbitflow.Input;

/// <summary>How large a run will be, judged without propagating: each satellite is taken to be equally likely over any place.</summary>
/// <param name="Steps">Grid steps in the horizon.</param>
/// <param name="ImageNodes">Steps at which some satellite could start an image of some target.</param>
/// <param name="DownlinkNodes">Steps in which some satellite sees some station.</param>
/// <param name="GraphNodes">Both kinds, and one node for each step of each satellite.</param>
public sealed record RunSize(double Steps, double ImageNodes, double DownlinkNodes, double GraphNodes)
{
    public static RunSize Of(Mission mission)
    {
        var steps = Math.Floor(mission.Horizon.DurationSeconds / mission.Planning.StepSeconds);
        var (targets, stations) = (ByElevation(mission.Targets, mission), ByElevation(mission.Stations, mission));
        var relays = mission.Stations.Count(station => station.IsRelay);
        var (images, downlinks) = (0.0, 0.0);
        foreach (var satellite in mission.Satellites)
        {
            var height = Math.Max(1, RadiusKm(satellite) / Earth.EquatorialRadiusKm);
            images += steps * (satellite.Modes?.Count ?? 1) * InView(targets, height, satellite.MaxOffNadirDeg ?? 90);
            downlinks += steps * (relays + InView(stations, height, offNadirDeg: 90));
        }

        return new(steps, Math.Round(images), Math.Round(downlinks), Math.Round(images + downlinks + (steps * mission.Satellites.Count)));
    }

    /// <summary>
    /// How many sites have each minimum elevation, counting each by the share of the time and of the fleet that it is open to.
    /// </summary>
    private static Dictionary<int, double> ByElevation(IEnumerable<Site> sites, Mission mission)
    {
        var (horizon, counts) = (mission.Horizon, new Dictionary<int, double>());
        foreach (var site in sites)
        {
            var open = Math.Min(horizon.SecondsTo(site.End ?? horizon.End), horizon.DurationSeconds)
                - Math.Max(horizon.SecondsTo(site.Start ?? horizon.Start), 0);
            var lit = site is Target target
                ? (double.SinPi(target.MaxSunElevationDeg / 180) - double.SinPi(target.MinSunElevationDeg / 180)) / 2
                : 1;
            var fleet = site.Satellites is { } allowed ? (double)allowed.Count / Math.Max(1, mission.Satellites.Count) : 1;
            var elevation = (int)Math.Round(site.MinElevationDeg);
            counts[elevation] = counts.GetValueOrDefault(elevation) + (Math.Max(0, open) / horizon.DurationSeconds * lit * fleet);
        }

        return counts;
    }

    private static double InView(Dictionary<int, double> sitesByElevation, double height, double offNadirDeg)
    {
        var cosAtConeEdge = height * double.SinPi(Math.Min(90, offNadirDeg) / 180);
        var leastElevation = cosAtConeEdge < 1 ? Math.Acos(cosAtConeEdge) : -Math.PI / 2;
        var count = 0.0;
        foreach (var (elevationDeg, sites) in sitesByElevation)
        {
            var elevation = Math.Max(double.DegreesToRadians(elevationDeg), leastElevation);
            count += sites * (1 - Math.Cos(Math.Acos(Math.Cos(elevation) / height) - elevation)) / 2;
        }

        return count;
    }

    private static double RadiusKm(Satellite satellite) => satellite switch
    {
        { Kepler: { } kepler } => kepler.SemiMajorAxisKm,
        { Ephemeris.Segments: [var first, ..] } => first.States.Average(row => new Vec3(row[1], row[2], row[3]).Length),
        _ => Math.Cbrt(
            Earth.GravityKm3PerSec2 / Math.Pow(ElementSet.Of(satellite)!.RevolutionsPerDay * Math.Tau / TimeSpan.SecondsPerDay, 2)),
    };
}
