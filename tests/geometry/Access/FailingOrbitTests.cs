using Orbitflow.Access;
using Orbitflow.Artifacts;
using Orbitflow.Contracts;
using Orbitflow.Orbits;

namespace Orbitflow.Geometry.Tests.Access;

public class FailingOrbitTests
{
    private static readonly ElementSet Falling = new(Fleet.Start, 16.4, 0.001, 53, 0, 0, 0, 0.002);

    /// <summary>It sees through the Earth, so its one window is the stretch in which the orbit holds.</summary>
    private static readonly Station Everywhere = Fleet.Station(0, 0) with { MinElevationDeg = -90 };

    [Fact]
    public void ADecayingSatellite_IsLeftOutFromThatMoment()
    {
        var found = Find(Fleet.With(Falling));
        var end = Assert.Single(found.Stations).EndSeconds;
        Assert.InRange(end, 3600, 80_000);
        Assert.InRange(Fleet.With(Falling).StateAt(end - 0.001).PositionKm.Length, 6378, 6480);
        Assert.Contains(
            $"left out from {OrbitflowJson.FormatTime(Fleet.Start.AddSeconds(Math.Floor(end)))}: it has decayed",
            Assert.Single(found.Warnings));
    }

    [Theory]
    [InlineData(0.002, 60)]
    [InlineData(-0.05, 60)]
    [InlineData(0.5, 3)]
    public void ElementsThatGiveNonsense_GiveNoWindows(double bStar, int daysOld)
    {
        var found = Find(Fleet.With(Falling with { RevolutionsPerDay = 16, BStar = bStar, Epoch = Fleet.Start.AddDays(-daysOld) }));
        Assert.Empty(found.Stations);
        Assert.Empty(found.Track.PositionsKm);
        Assert.Contains("Satellite S is left out", Assert.Single(found.Warnings));
    }

    [Theory]
    [InlineData(-5, false)]
    [InlineData(-20, true)]
    [InlineData(20, true)]
    public void StaleElements_AreUsedWithAWarning(int days, bool stale)
    {
        var found = Find(Fleet.With(Falling with { RevolutionsPerDay = 15, BStar = 0, Epoch = Fleet.Start.AddDays(days) }));
        Assert.Equal([new(0, 0, 86400)], found.Stations);
        Assert.Equal(stale, found.Warnings.Any(warning => warning.Contains("stale elements")));
    }

    [Fact]
    public void AShortEphemeris_IsUsedWhereItHolds()
    {
        var found = Find(Fleet.With(new Ephemeris([Fleet.Kepler().Tabulated(600, 7200, 60)])));
        var window = Assert.Single(found.Stations);
        Assert.Equal(600, window.StartSeconds);
        Assert.Equal(7200, window.EndSeconds, 0.001);
        Assert.Collection(
            found.Warnings,
            late => Assert.Contains("left out until 2026-03-20T12:10:00Z", late),
            early => Assert.Contains("left out from 2026-03-20T14:00:00Z: its ephemeris ends", early));
    }

    [Fact]
    public void AnEphemerisOfAnotherDay_LeavesTheSatelliteOut() => Assert.Contains(
        "does not cover the horizon", Assert.Single(Find(Fleet.With(new Ephemeris([Fleet.Kepler().Tabulated(-7200, -600, 60)]))).Warnings));

    private static SatelliteWindows Find(Satellite satellite) => new AccessEngine(Fleet.Mission(satellite, 24, Everywhere)).Find(satellite);
}
