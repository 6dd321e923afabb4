using Orbitflow.Access;
using Orbitflow.Artifacts;
using Orbitflow.Contracts;

namespace Orbitflow.Geometry.Tests.Access;

/// <summary>Each case is also held to dense sampling, with edges within 2 ms unless it says otherwise.</summary>
public class HardPassTests
{
    private static readonly Satellite Low = Fleet.Kepler();
    private static readonly Satellite Stationary = Fleet.Kepler(42166.26, inclination: 0);

    [Fact]
    public void PassesCutByTheHorizon_EndExactlyAtItsEdges()
    {
        const double Hours = 0.7123;
        var windows = Find(Low, Hours, Under(Low, 0), Under(Low, Hours * 3600)).Stations;
        Assert.Equal(2, windows.Length);
        Assert.Equal(0, windows[0].StartSeconds);
        Assert.Equal(Fleet.Mission(Low, Hours).Horizon.DurationSeconds, windows[1].EndSeconds);
    }

    [Fact]
    public void ASitesOwnTimes_AreExactEdges()
    {
        var station = Under(Low, 1000) with { Start = Fleet.Start.AddSeconds(950), End = Fleet.Start.AddSeconds(1030) };
        Assert.Equal([new(0, 950, 1030)], Find(Low, 1, station).Stations);
    }

    [Theory]
    [InlineData(0.2)]
    [InlineData(1)]
    [InlineData(5)]
    public void AGrazingPass_IsFoundHoweverItFallsBetweenSamples(double seconds)
    {
        for (var offset = 0; offset < 60; offset += 7)
        {
            var (lat, lon) = Low.GroundAt(600 + offset);
            var station = Fleet.Station(lat, lon + 5);
            var sampler = new DenseSampler(Fleet.Mission(Low, 0.5));
            var peak = Enumerable.Range(50_000, 30_000).Select(i => i / 100.0).MaxBy(time => sampler.ElevationAt(station, time));
            var limit = (sampler.ElevationAt(station, peak - (seconds / 2)) + sampler.ElevationAt(station, peak + (seconds / 2))) / 2;

            var mission = Fleet.Mission(Low, 0.5, station with { MinElevationDeg = limit });
            var window = Assert.Single(new AccessEngine(mission).Find(Low).Stations);

            Assert.Equal(peak - (seconds / 2), window.StartSeconds, 0.05);
            Assert.Equal(peak + (seconds / 2), window.EndSeconds, 0.05);
        }
    }

    [Fact]
    public void AHighMinimumElevation_LeavesAWindowOfSeconds()
    {
        var window = Assert.Single(Find(Low, 0.5, Under(Low, 25) with { MinElevationDeg = 88 }).Stations);
        Assert.InRange(window.EndSeconds - window.StartSeconds, 4, 6);
    }

    [Fact]
    public void AMaximumElevation_SplitsAPass() =>
        Assert.Equal(2, Find(Low, 0.5, Under(Low, 700) with { MaxElevationDeg = 85 }).Stations.Length);

    [Fact]
    public void AMastInTheMask_SplitsAPass()
    {
        var (lat, lon) = Low.GroundAt(700);
        var station = Fleet.Station(lat, lon - 8) with { HorizonMask = [[89.9, 5], [90, 80], [90.1, 5]] };
        var windows = Find(Low, 0.5, station).Stations;
        Assert.Equal(2, windows.Length);
        Assert.InRange(windows[1].StartSeconds - windows[0].EndSeconds, 0.05, 0.5);
    }

    [Theory]
    [InlineData(0, 180, true)]
    [InlineData(180, 360, false)]
    [InlineData(300, 60, true)]
    [InlineData(200, 340, false)]
    [InlineData(100, 80, true)]
    public void Azimuth_IsClockwiseFromNorth(double least, double most, bool seesAPassToItsEast)
    {
        var (lat, lon) = Low.GroundAt(400);
        var station = Fleet.Station(lat, lon - 12) with { MinAzimuthDeg = least, MaxAzimuthDeg = most };
        Assert.Equal(seesAPassToItsEast, Find(Low, 0.5, station).Stations.Length > 0);
    }

    [Fact]
    public void AStationarySatellite_NeverSetsOrNeverRises()
    {
        var (_, lon) = Stationary.GroundAt(0);
        Assert.Equal(
            [new(0, 0, 86400)],
            Find(Stationary, 24, Fleet.Station(40, lon), Fleet.Station(40, lon + 180), Fleet.Station(88, lon)).Stations);
    }

    [Fact]
    public void AnEccentricOrbit_HasShortPassesAtPerigeeAndLongOnesAtApogee()
    {
        var molniya = Fleet.Kepler(26560, 0.74, 63.4, perigee: 270, anomaly: -60);
        var windows = Find(molniya, 11, Under(molniya, 800), Under(molniya, 22_000)).Stations;
        Assert.InRange(windows[0].EndSeconds - windows[0].StartSeconds, 200, 1200);
        Assert.InRange(windows[^1].EndSeconds - windows[^1].StartSeconds, 30_000, 39_600);
    }

    [Theory]
    [InlineData(90)]
    [InlineData(-90)]
    public void APole_IsPassedOnEveryOrbit(double lat) =>
        Assert.Equal(3, Find(Low, 4.8, Fleet.Station(lat, 0) with { MinElevationDeg = 10 }).Stations.Length);

    [Fact]
    public void TheDateLine_IsTheSameFromBothSides()
    {
        var windows = Find(Low, 3, Fleet.Station(10, 180), Fleet.Station(10, -180)).Stations.ToLookup(window => window.Site);
        Assert.NotEmpty(windows[0]);
        Assert.Equal(windows[0], windows[1], (east, west) => Math.Abs(east.StartSeconds - west.StartSeconds) < 1e-6);
    }

    [Fact]
    public void Sunlight_AndOffNadir_LimitTargetsOnly()
    {
        var ((dayLat, dayLon), (nightLat, nightLon)) = (Low.GroundAt(300), Low.GroundAt(2900));
        var found = Find(
            Low with { MaxOffNadirDeg = 10 },
            1,
            Fleet.Target(dayLat, dayLon) with { MinSunElevationDeg = 0 },
            Fleet.Target(nightLat, nightLon) with { MinSunElevationDeg = 0 },
            Fleet.Target(nightLat, nightLon),
            Fleet.Station(nightLat, nightLon));
        Assert.Equal([0, 2], found.Targets.Select(window => window.Site));
        Assert.All(found.Targets, window => Assert.InRange(window.EndSeconds - window.StartSeconds, 24, 30));
        Assert.InRange(found.Stations[0].EndSeconds - found.Stations[0].StartSeconds, 500, 700);
    }

    [Fact]
    public void ASitesSatelliteList_AdmitsOnlyThoseOnIt()
    {
        var open = Under(Low, 500);
        var windows = Find(
            Low, 0.5, open with { Satellites = [] }, open with { Satellites = ["other", "S"] }, open with { Satellites = ["other"] });
        Assert.Equal(1, Assert.Single(windows.Stations).Site);
    }

    [Fact]
    public void AtTheEquinox_ANoonOrbitIsShadedForTheEarthsWidth()
    {
        var eclipse = Assert.Single(Find(Low with { Power = new() { CapacityWattHours = 1 } }, 1.5).Eclipses);
        var periodSeconds = Math.Tau * Math.Sqrt(Math.Pow(6928, 3) / 398600.4418);
        Assert.Equal(periodSeconds * double.AsinPi(6378.137 / 6928), eclipse.EndSeconds - eclipse.StartSeconds, 5.0);
    }

    private static Station Under(Satellite satellite, double seconds) =>
        Fleet.Station(satellite.GroundAt(seconds).Lat, satellite.GroundAt(seconds).Lon);

    private static SatelliteWindows Find(Satellite satellite, double hours, params Site[] sites)
    {
        var mission = Fleet.Mission(satellite, hours, sites);
        var found = new AccessEngine(mission).Find(satellite);
        new DenseSampler(mission).AssertAgrees(found);
        return found;
    }
}
