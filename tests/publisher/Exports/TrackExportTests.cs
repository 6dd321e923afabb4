using System.Text.Json;
using Orbitflow.Contracts;
using Orbitflow.Flight;
using Orbitflow.Orbits;
using static Orbitflow.Publisher.Tests.Equator;

namespace Orbitflow.Publisher.Tests;

public class TrackExportTests
{
    private const int HorizonSeconds = 6000;

    [Theory]
    [InlineData(90)]
    [InlineData(89.9)]
    [InlineData(97.6)]
    [InlineData(53)]
    public void AGroundTrack_AsAMapDrawsIt_StaysWithinAKilometre(double inclinationDeg)
    {
        var satellite = A with { Kepler = A.Kepler with { InclinationDeg = inclinationDeg, TrueAnomalyDeg = 17 } };
        var orbit = Propagators.For(satellite, At(0));
        var truth = Enumerable.Range(0, HorizonSeconds + 1).Select(second => GroundBelow(orbit, second)).ToArray();

        var drawn =
            from line in Lines(satellite)
            from leg in line.Zip(line.Skip(1))
            from share in new[] { 0.2, 0.5, 0.9 }
            let lon = double.Lerp(leg.First[0], leg.Second[0], share)
            let lat = double.Lerp(leg.First[1], leg.Second[1], share)
            select Earth.FixedPositionKm(new Station { Id = "", Lat = lat, Lon = lon }).Unit();

        Assert.InRange(drawn.Max(point => KmFrom(truth, point)), 0, 1);
    }

    [Fact]
    public void NothingIsDrawnAcrossAHole()
    {
        var orbit = Propagators.For(A, At(0));
        EphemerisSegment Minutes(int first, int count) => new("TEME", At(0), [.. Enumerable.Range(first, count).Select(minute =>
            orbit.TryStateAt(60 * minute, out var state) && state is var (r, v)
                ? new[] { 60 * minute, r.X, r.Y, r.Z, v.X, v.Y, v.Z }
                : null)]);
        var satellite = A with { Kepler = null, Ephemeris = new([Minutes(0, 6), Minutes(8, 6)]) };
        using var czml = new MemoryStream();

        CzmlExport.Write(czml, Fly(satellite));

        var packet = JsonElement.Parse(czml.ToArray()).EnumerateArray().Single(each => each.Text("name") == "A");
        string[] intervals = ["2024-03-20T12:00:00Z/2024-03-20T12:05:00Z", "2024-03-20T12:08:00Z/2024-03-20T12:13:00Z"];
        Assert.Equal(intervals, packet.List("position").Select(piece => piece.Text("interval")));
        Assert.Equal(LonUnder(480), Assert.Single(Lines(satellite).Skip(1))[0][0], 0.001);
    }

    private static FleetFlight Fly(Satellite satellite) =>
        FleetFlight.Replay(Equator.Mission with { Horizon = new(At(0), At(HorizonSeconds)), Satellites = [satellite] }, []);

    private static double[][][] Lines(Satellite satellite)
    {
        using var file = new MemoryStream();
        GeoJsonExport.Write(file, Fly(satellite), Publishing.Publish(Equator.Mission, Good).Schedule);
        return JsonElement.Parse(file.ToArray()).List("features").Last().At("geometry.coordinates").Deserialize<double[][][]>();
    }

    private static Vec3 GroundBelow(IPropagator orbit, int seconds)
    {
        Assert.True(orbit.TryStateAt(seconds, out var state));
        return state.PositionKm.TurnedAboutZ(-Earth.GmstRadians(At(0), seconds)).Unit();
    }

    /// <summary>Across the great circle through the nearest of the true points and its neighbour.</summary>
    private static double KmFrom(Vec3[] truth, Vec3 point)
    {
        var nearest = Enumerable.Range(0, truth.Length - 1).MaxBy(index => truth[index].Dot(point));
        return Math.Abs(truth[nearest].Cross(truth[nearest + 1]).Unit().Dot(point)) * Earth.EquatorialRadiusKm;
    }
}
