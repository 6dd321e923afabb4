using System.Text;
using System.Text.Json;
using NetTopologySuite.Geometries;
using Orbitflow.Contracts;
using Orbitflow.Flight;
using Orbitflow.Orders;
using static Orbitflow.Publisher.Tests.Equator;

namespace Orbitflow.Publisher.Tests;

public sealed class OrderExportTests
{
    /// <summary>Sixty seconds of a swath of 10 degrees, from 500 km.</summary>
    private const double SweptSquareKm = 87.5 * 60 * 7;

    [Theory]
    [InlineData(0, 310, 1)]
    [InlineData(0, 176.8, 2)]
    [InlineData(90, 88, 1)]
    [InlineData(90, 268, 1)]
    [InlineData(89, 88, 1)]
    public void AFootprint_IsASoundPolygonOfTheRightSize_AtTheAntimeridianAndThePoles(
        double inclinationDeg, double anomalyDeg, int fewestParts)
    {
        var satellite =
            Areas.WithCamera(A) with { Kepler = A.Kepler with { InclinationDeg = inclinationDeg, TrueAnomalyDeg = anomalyDeg } };
        var mission = Equator.Mission.WithTarget("t1", Areas.Around) with { Satellites = [satellite] };

        var footprint =
            Features(mission, [Areas.Sweep("t1", 0, 60, 0)]).Single(each => each.At("properties.kind").GetString() == "footprint");

        var shape = new AreaShape(footprint.At("geometry.coordinates").Deserialize<double[][][][]>());
        Assert.True(shape.Coordinates.Length >= fewestParts);
        Assert.All(shape.ToPolygons(),
            part => Assert.True(part.IsValid && part.Shell.IsCCW && new Envelope(-180, 180, -90, 90).Covers(part.EnvelopeInternal)));
        Assert.Equal(1, shape.SquareKm() / SweptSquareKm, 0.12);
    }

    [Fact]
    public void AnArea_IsExportedWithItsShareCovered_AndARelayWithItsTrack()
    {
        var features =
            Features(WithRelay(Equator.Mission.WithTarget("t1", Areas.Around).WithA(Areas.WithCamera)), [Areas.Sweep("t1", 170, 60, 0)]);

        var area = features.Single(each => each.At("properties.id").GetString() == "t1");
        Assert.Equal("MultiPolygon", area.At("geometry.type").GetString());
        Assert.Equal(87.5 / 222.4, area.At("properties.coveredShare").GetDouble(), 0.03);
        Assert.Equal(
            "MultiLineString", features.Single(each => each.At("properties.kind").GetString() == "relay").At("geometry.type").GetString());
    }

    [Fact]
    public void Czml_HasTheFootprintOnTheGround_AndTheRelayInOrbit()
    {
        var mission = WithRelay(Equator.Mission.WithTarget("t1", Areas.Around).WithA(Areas.WithCamera));
        var fleet = FleetFlight.Replay(mission, [Areas.Sweep("t1", 170, 60, 5)]);

        var packets = JsonElement.Parse(Written(stream => CzmlExport.Write(stream, fleet))).EnumerateArray().ToList();

        var corners =
            packets.Single(each => each.TryGetProperty("polygon", out _)).At("polygon.positions.cartesian").Deserialize<double[]>();
        Assert.All(corners.Chunk(3), meters => Assert.Equal(6_378_137, Math.Sqrt(meters.Sum(each => each * each)), 100.0));
        var relay = packets.Single(each => each.At("name").GetString() == "gs").At("position.cartesian").Deserialize<double[]>();
        Assert.Equal(42_164_000, double.Hypot(relay[1], relay[2]), 1000.0);
    }

    [Fact]
    public void TheCommandsOfASteeredContact_TurnNoBody_AndAreInTimeOrder()
    {
        var mission = Equator.Mission.WithA(a => a with { SteeredAntenna = true }) with { Targets = [TargetUnder("during", 900)] };
        var flight = FleetFlight.Replay(mission, [Contact(850, 950, 400), Image("during", 900)]).Satellites[0];

        var rows =
            Written(stream => ScheduleSheets.WriteCommands(stream, flight)).Split("\r\n")[1..^1].Select(line => line.Split(',')).ToList();

        Assert.Equal(["downlink", "image", "slew", "steer"], rows.Select(row => row[1]).Distinct().Order());
        Assert.Equal("during", rows.Single(row => row[1] == "slew")[5]);
        Assert.Equal(rows.Select(row => DateTimeOffset.Parse(row[0])).Order(), rows.Select(row => DateTimeOffset.Parse(row[0])));
    }

    private static Mission WithRelay(Mission mission) =>
        mission.WithStation(station => station with { Lat = 0, Lon = 0, Kepler = new(At(0), 42_164, 0, 0, 0, 0, 0) });

    private static List<JsonElement> Features(Mission mission, Activity[] activities)
    {
        var schedule = new Schedule { Mission = mission.Id, Objective = 0, Activities = activities };
        var text = Written(stream => GeoJsonExport.Write(stream, FleetFlight.Replay(mission, activities), schedule));
        return [.. JsonElement.Parse(text).List("features")];
    }

    private static string Written(Action<Stream> write)
    {
        using var stream = new MemoryStream();
        write(stream);
        return Encoding.UTF8.GetString(stream.ToArray());
    }
}
