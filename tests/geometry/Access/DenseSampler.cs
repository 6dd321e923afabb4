using Orbitflow.Artifacts;
using Orbitflow.Contracts;
using Orbitflow.Orbits;

namespace Orbitflow.Geometry.Tests.Access;

/// <summary>The rules of geometry as plainly as they can be written, tested twice a second. It shares no logic with the engine.</summary>
internal sealed class DenseSampler(Mission mission)
{
    private const double StepSeconds = 0.5;

    private readonly Satellite satellite = mission.Satellites[0];
    private readonly IPropagator orbit = Propagators.For(mission.Satellites[0], mission.Horizon.Start);

    /// <summary>Asserts that the windows hold every usable moment and no other, with each edge within the tolerance.</summary>
    public void AssertAgrees(SatelliteWindows found, double toleranceSeconds = 0.002)
    {
        var moments = Enumerable.Range(0, (int)(mission.Horizon.DurationSeconds / StepSeconds))
            .Select(i => At((i + 0.5) * StepSeconds)).ToArray();
        (IReadOnlyList<Site>, AccessWindow[])[] kinds = [(mission.Targets, found.Targets), (mission.Stations, found.Stations)];
        foreach (var (sites, windows) in kinds)
        {
            Assert.Equal(windows.OrderBy(window => window.Site).ThenBy(window => window.StartSeconds), windows);
            foreach (var (index, site) in sites.Index())
            {
                var own = windows.Where(each => each.Site == index).Select(each => new Interval(each.StartSeconds, each.EndSeconds));
                AssertAgrees($"{site}", [.. own], moments, Allows(site), toleranceSeconds);
            }
        }

        if (satellite.Power is not null)
        {
            AssertAgrees("shadow", found.Eclipses, moments, InShadow, toleranceSeconds);
        }
    }

    public double ElevationAt(Site site, double seconds) =>
        90 - (At(seconds).PositionKm - Earth.FixedPositionKm(site)).AngleDegTo(Earth.FixedUp(site));

    private static bool InShadow(Moment moment) =>
        moment.PositionKm.Dot(moment.Sun) < 0 && moment.PositionKm.Cross(moment.Sun).Length < Earth.EquatorialRadiusKm;

    private static double MaskAt(IReadOnlyList<double[]> mask, double azimuth)
    {
        var (before, after) = (mask.MinBy(point => Turn(azimuth - point[0])), mask.MinBy(point => Turn(point[0] - azimuth)));
        var (behind, ahead) = (Turn(azimuth - before[0]), Turn(after[0] - azimuth));
        return behind == 0 ? before[1] : double.Lerp(before[1], after[1], behind / (behind + ahead));
    }

    private static double Turn(double degrees) => ((degrees % 360) + 360) % 360;

    private void AssertAgrees(string what, Interval[] windows, Moment[] moments, Func<Moment, bool> holds, double tolerance)
    {
        var edges = windows.SelectMany(window => new[] { window.StartSeconds, window.EndSeconds }).ToArray();
        Assert.True(edges.Zip(edges.Skip(1)).All(pair => pair.First < pair.Second), $"{what}: windows touch, overlap or are empty");
        bool Reported(double seconds) => ~Array.BinarySearch(edges, seconds) % 2 == 1;
        double[] NearestEdges(double seconds) => [.. edges.Where(edge => Math.Abs(edge - seconds) < tolerance * 0.99)];
        var besideEdges = edges.SelectMany(edge => new[] { edge - tolerance, edge + tolerance })
            .Where(seconds => seconds > 0 && seconds < mission.Horizon.DurationSeconds);
        foreach (var moment in moments.Concat(besideEdges.Select(At)))
        {
            if (holds(moment) != Reported(moment.Seconds) && NearestEdges(moment.Seconds) is [])
            {
                Assert.Fail($"At {moment.Seconds} s the rules say {holds(moment)} for {what}; edges: {string.Join(' ', edges)}");
            }
        }
    }

    private Moment At(double seconds)
    {
        var spin = -Earth.GmstRadians(mission.Horizon.Start, seconds);
        Assert.True(orbit.TryStateAt(seconds, out var state));
        return new(seconds, state.PositionKm.TurnedAboutZ(spin), Sun.DirectionTeme(mission.Horizon.Start, seconds).TurnedAboutZ(spin));
    }

    private Func<Moment, bool> Allows(Site site)
    {
        var (place, up, east) = (Earth.FixedPositionKm(site), Earth.FixedUp(site), Earth.FixedEast(site));
        var (least, most) = (site.MinAzimuthDeg ?? 0, site.MaxAzimuthDeg ?? 360);
        return moment =>
        {
            var sight = moment.PositionKm - place;
            var elevation = 90 - sight.AngleDegTo(up);
            if (elevation < site.MinElevationDeg || elevation > site.MaxElevationDeg)
            {
                return false;
            }

            var (azimuth, time) =
                (Turn(double.Atan2Pi(sight.Dot(east), sight.Dot(up.Cross(east))) * 180), mission.Horizon.At(moment.Seconds));
            var sunElevation = 90 - moment.Sun.AngleDegTo(up);
            return (least <= most ? azimuth >= least && azimuth <= most : azimuth >= least || azimuth <= most)
                && !(time < site.Start || time > site.End)
                && site.Satellites?.Contains(satellite.Id) != false
                && (site is not Station { HorizonMask: { } mask } || elevation >= MaskAt(mask, azimuth))
                && (site is not Target target || (sunElevation >= target.MinSunElevationDeg && sunElevation <= target.MaxSunElevationDeg
                    && !(sight.AngleDegTo(moment.PositionKm) > satellite.MaxOffNadirDeg)));
        };
    }

    /// <summary>In Earth-fixed axes.</summary>
    private sealed record Moment(double Seconds, Vec3 PositionKm, Vec3 Sun);
}
