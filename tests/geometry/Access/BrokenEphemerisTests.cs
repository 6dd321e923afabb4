using MemoryPack;
using Orbitflow.Access;
using Orbitflow.Artifacts;
using Orbitflow.Contracts;
using Orbitflow.Orbits;

namespace Orbitflow.Geometry.Tests.Access;

public class BrokenEphemerisTests
{
    private static readonly Satellite Truth = Fleet.Kepler();

    /// <summary>It sees through the Earth, so its windows are the stretches in which the orbit holds.</summary>
    private static readonly Station Everywhere = Fleet.Station(0, 0) with { MinElevationDeg = -90 };

    private static readonly Satellite WithHole = Of(Truth.Tabulated(0, 3000, 60), Truth.Tabulated(3200, 43_400, 60));

    [Fact]
    public void AfterAHole_TheSatelliteComesBack()
    {
        var found = Find(WithHole);
        Assert.Equal([new(0, 0, 3000), new(0, 3200, 43_200)], found.Stations);
        Assert.Contains("left out from 2026-03-20T12:50:00Z to 2026-03-20T12:53:20Z", Assert.Single(found.Warnings));
        Assert.Equal([(3000, 3200)], Propagators.HolesIn(WithHole, new(Fleet.Start, Fleet.Start.AddHours(12))));
    }

    [Fact]
    public void AHoleBetweenTheRowsOfOneSegment_IsAHoleToo()
    {
        var whole = Truth.Tabulated(0, 43_200, 60);
        var found = Find(Of(whole with { States = [.. whole.States.Where(row => row[0] is <= 3000 or >= 30_000)] }));
        Assert.Equal(
            [(0, 3000), (30_000, 43_200)], found.Stations.Select(each => (Math.Round(each.StartSeconds), Math.Round(each.EndSeconds))));
    }

    [Fact]
    public void WhereTwoSolutionsMeet_EachHoldsOnItsOwnSide_AndTheWindowGoesOn()
    {
        var satellite = Of(Truth.Tabulated(0, 3630, 30), Fleet.Kepler(node: 40).Tabulated(3630, 43_200, 30));
        var found = Find(satellite);
        Assert.Equal([new(0, 0, 43_200)], found.Stations);
        Assert.All([3620, 3630, 3640], (int at) => Assert.InRange(KmApart(found.Track, satellite, at), 0, 0.001));
    }

    [Fact]
    public void AWindowThatTheNextSolutionDoesNotCarryOn_ClosesBeforeTheSeam()
    {
        var (lat, lon) = Truth.GroundAt(600);
        var satellite = Of(Truth.Tabulated(0, 600, 60), Fleet.Kepler(node: 90).Tabulated(600, 1200, 60));
        Assert.InRange(Assert.Single(Find(satellite, Fleet.Station(lat, lon)).Stations).EndSeconds, 599.99, 599.9999);
    }

    [Fact]
    public void RandomSegments_GiveATrackThatAgreesWithTheOrbit_AtEveryStepOfAWindow()
    {
        var random = new Random(15);
        for (var round = 0; round < 40; round++)
        {
            EphemerisSegment Segment(int start) =>
                Fleet.Kepler(anomaly: random.Between(0, 1)).Tabulated(start, start + (60 * random.Next(1, 20)), 60);
            var satellite = Of([.. Enumerable.Range(0, random.Next(2, 9)).Select(_ => Segment(60 * random.Next(-5, 50)))]);
            var (found, orbit) = (Find(satellite), Propagators.For(satellite, Fleet.Start));
            foreach (var seconds in Enumerable.Range(1, 450).Select(step => step * 10.0))
            {
                var inWindow = found.Stations.Any(window => window.StartSeconds <= seconds && seconds <= window.EndSeconds + 1e-6);
                Assert.Equal(orbit.TryStateAt(seconds, out _), inWindow);
                Assert.InRange(inWindow ? KmApart(found.Track, satellite, seconds) : 0, 0, 0.05);
            }
        }
    }

    [Fact]
    public void AHole_CountsAsShadow()
    {
        var eclipses = Find(WithHole with { Power = new() { CapacityWattHours = 1 } }).Eclipses;
        Assert.Contains(eclipses, dark => dark.StartSeconds <= 3000 && dark.EndSeconds >= 3200);
        Assert.All(eclipses.Zip(eclipses.Skip(1)), pair => Assert.True(pair.First.EndSeconds < pair.Second.StartSeconds));
    }

    [Fact]
    public void EveryPiece_IsStored_AfterTheBytesOfATrackInOnePiece()
    {
        var found = Find(WithHole);
        var stored = MemoryPackSerializer.Serialize(found);
        var onePiece = MemoryPackSerializer.Serialize(found with { Track = found.Track.Pieces()[0] });
        Assert.Equal(onePiece, stored[..onePiece.Length]);
        Assert.Equal(found.Track.PositionKmAt(9000), MemoryPackSerializer.Deserialize<SatelliteWindows>(stored).Track.PositionKmAt(9000));
    }

    [Fact]
    public void AsVersion1_TheSatelliteIsLostAtTheHole() => Assert.Equal(
        3000, Assert.Single(new AccessEngine(Fleet.Mission(WithHole, 12, Everywhere)).FindAsVersion1(WithHole).Stations).EndSeconds, 0.001);

    private static Satellite Of(params EphemerisSegment[] segments) => Fleet.With(new Ephemeris(segments));

    private static double KmApart(SampledTrack track, Satellite satellite, double seconds) =>
        (track.PositionKmAt(seconds) - satellite.StateAt(seconds).PositionKm).Length;

    private static SatelliteWindows Find(Satellite satellite, Station station = null) =>
        new AccessEngine(Fleet.Mission(satellite, 12, station ?? Everywhere)).Find(satellite);
}
