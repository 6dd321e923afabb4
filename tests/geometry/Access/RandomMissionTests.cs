using Orbitflow.Access;
using Orbitflow.Contracts;
using Orbitflow.Orbits;

namespace Orbitflow.Geometry.Tests.Access;

[Trait("Speed", "Slow")]
public class RandomMissionTests
{
    public static TheoryData<int> Seeds => [.. Enumerable.Range(0, 60)];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Find_AgreesWithDenseSampling(int seed)
    {
        var mission = RandomMission(new(seed), siteCount: 40);
        var found = new AccessEngine(mission).Find(mission.Satellites[0]);
        Assert.NotEmpty(found.Stations);

        // Where a limit is met at a glancing angle, half a metre of interpolation moves the edge by some milliseconds.
        new DenseSampler(mission).AssertAgrees(found, toleranceSeconds: 0.02);
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Update_GivesExactlyWhatFindDoes(int seed)
    {
        var random = new Random(seed);
        var before = RandomMission(random, siteCount: 200);
        var satellite = before.Satellites[0];
        Target[] targets =
        [
            .. before.Targets.Skip(10)
                .Select(target => random.Next(10) == 0 ? target with { MinElevationDeg = 12 } : target with { Score = 7 }),
            .. Enumerable.Range(0, 10).Select(_ => RandomSite(random, satellite)).OfType<Target>(),
        ];
        random.Shuffle(targets);
        var after = before with { Targets = targets, Stations = [.. before.Stations.Reverse()] };

        var updated = new AccessEngine(after).Update(satellite, new AccessEngine(before).Find(satellite), before);

        var found = new AccessEngine(after).Find(satellite);
        Assert.Equal(found.Targets, updated.Targets);
        Assert.Equal(found.Stations, updated.Stations);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void Find_AmongThousandsOfSites_GivesEachTheWindowsItHasAlone(int seed)
    {
        var mission = RandomMission(new(seed), siteCount: 3000);
        var together = new AccessEngine(mission).Find(mission.Satellites[0]).Targets.ToLookup(window => window.Site);
        Assert.All(mission.Targets.Index(), each => Assert.Equal(
            new AccessEngine(mission with { Targets = [each.Item], Stations = [] }).Find(mission.Satellites[0]).Targets,
            together[each.Index].Select(window => window with { Site = 0 })));
    }

    private static Mission RandomMission(Random random, int siteCount)
    {
        var (inclination, node, perigee) = (random.Between(0, 180), random.Between(0, 360), random.Between(0, 360));
        var (perigeeKm, eccentricity) = (random.Between(6650, 7600), random.Pick(0, 0.01, random.Between(0, 0.8)));
        var satellite = random.Next(3) > 0
            ? Fleet.Kepler(perigeeKm / (1 - eccentricity), eccentricity, inclination, node, perigee, random.Between(-90, 90))
            : Fleet.With(new ElementSet(Fleet.Start, random.Between(12, 15.6), 0.002, inclination, node, perigee, 0, 2e-4));
        satellite = satellite with
        {
            MaxOffNadirDeg = random.Next(2) == 0 ? null : random.Between(5, 100),
            Power = new() { CapacityWattHours = 1 },
        };
        return Fleet.Mission(
            satellite, random.Between(1.5, 2), [.. Enumerable.Range(0, siteCount).Select(_ => RandomSite(random, satellite))]);
    }

    /// <summary>A site near the ground track, with each limit set about one time in three.</summary>
    private static Site RandomSite(Random random, Satellite satellite)
    {
        double? Sometimes(double least, double most) => random.Next(3) == 0 ? random.Between(least, most) : null;
        var (lat, lon) = satellite.GroundAt(random.Between(-100, 6000));
        var spread = random.Pick(0.1, 3, 15);
        (lat, lon) = (Math.Clamp(lat + random.Between(-spread, spread), -90, 90), lon + random.Between(-spread, spread));
        var mask = Enumerable.Range(0, random.Next(1, 9)).Select(_ => new[] { random.Between(0, 360), random.Between(0, 70) });
        Site site = random.Next(2) == 0
            ? Fleet.Target(lat, lon) with { MinSunElevationDeg = Sometimes(-40, 20) ?? -90, MaxSunElevationDeg = Sometimes(20, 70) ?? 90 }
            : Fleet.Station(lat, lon) with { HorizonMask = random.Next(2) == 0 ? [.. mask] : null };
        return site with
        {
            AltitudeMeters = Sometimes(-400, 6000) ?? 0,
            MinElevationDeg = Sometimes(-90, 0) ?? random.Between(0, 60),
            MaxElevationDeg = Sometimes(60, 90) ?? 90,
            MinAzimuthDeg = Sometimes(0, 360),
            MaxAzimuthDeg = Sometimes(0, 360),
            Start = Sometimes(-500, 3000) is { } start ? Fleet.Start.AddSeconds(start) : null,
            End = Sometimes(3000, 9000) is { } end ? Fleet.Start.AddSeconds(end) : null,
        };
    }
}
