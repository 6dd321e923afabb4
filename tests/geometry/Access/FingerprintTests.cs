using Orbitflow.Access;
using Orbitflow.Contracts;

namespace Orbitflow.Geometry.Tests.Access;

public class FingerprintTests
{
    private static readonly Target Target = Fleet.Target(1, 2);
    private static readonly Station Station = Fleet.Station(3, 4);

    [Fact]
    public void SitesFingerprint_ChangesWithEverythingThatMovesAWindow()
    {
        Site[] sites =
        [
            Target,
            Target with { Lat = 5 },
            Target with { Lon = 5 },
            Target with { AltitudeMeters = 5 },
            Target with { MinElevationDeg = 5 },
            Target with { MaxElevationDeg = 50 }, Target with { MinAzimuthDeg = 5 }, Target with { MaxAzimuthDeg = 5 },
            Target with { Start = Fleet.Start },
            Target with { End = Fleet.Start },
            Target with { Satellites = [] },
            Target with { Satellites = ["S"] },
            Target with { MinSunElevationDeg = 5 }, Target with { MaxSunElevationDeg = 5 },
            Station, Station with { HorizonMask = [[0, 5]] }, Station with { HorizonMask = [[0, 6]] },
        ];
        Assert.Distinct([.. sites.Select(site => Of(1, site)), Of(2, Target)]);
    }

    [Fact]
    public void SitesFingerprint_IgnoresWhatOnlyLaterStagesUse() => Assert.Equal(
        Of(1, Target, Station),
        Of(
            1,
            Target with { Score = 9, SizeMegabytes = 9, CancelledAt = Fleet.Start },
            Station with { Antennas = 3, Outages = [new(Fleet.Start)] }));

    [Fact]
    public void SatelliteFingerprint_FollowsTheOrbitAndTheCone_NotTheRecorder()
    {
        var plain = Fleet.Kepler();
        Satellite[] different =
        [
            plain, Fleet.Kepler(node: 1), plain with { Id = "other" }, plain with { MaxOffNadirDeg = 30 },
            plain with { Power = new() { CapacityWattHours = 1 } },
            Fleet.With(new Ephemeris([plain.Tabulated(0, 60, 60)])), Fleet.With(new Ephemeris([plain.Tabulated(0, 120, 60)])),
        ];
        Assert.Distinct(different.Select(satellite => Convert.ToHexString(AccessEngine.SatelliteFingerprint(satellite))));
        Assert.Equal(
            AccessEngine.SatelliteFingerprint(plain),
            AccessEngine.SatelliteFingerprint(plain with { MemoryMegabytes = 9, Outages = [new(Fleet.Start)] }));
    }

    private static string Of(double hours, params Site[] sites) =>
        Convert.ToHexString(AccessEngine.SitesFingerprint(Fleet.Mission(Fleet.Kepler(), hours, sites)));
}
