using Orbitflow.Contracts;

namespace Orbitflow.Input.Tests.Missions;

public class CustomerTests : FolderTests
{
    private const string Tiers = """ "tiers": { "rush": { "score": 50, "sizeMegabytes": 20, "maxCloudPercent": 30 } } """;

    [Fact]
    public void ATier_RanksUnderTheOrderAndItsFile_AndOverTheMission()
    {
        Write("data", "id,lat,lon,customer,tier,score\nown,1,2,acme,rush,7\ntiered,1,3,acme,rush,\nplain,1,4,,,\n");

        var mission = Read(MissionText(targets: """{ "file": "data", "maxCloudPercent": 60 }""", more: Tiers)).Mission;

        Assert.Equal(
            [("acme", 7, 20, 60), ("acme", 50, 20, 60), (null, 1, 10, 60)],
            mission.Targets.Select(order => (order.Customer, order.Score, order.SizeMegabytes, order.MaxCloudPercent.Value)));
        Assert.Equal(Json(mission), Json(Read(Json(mission)).Mission));
    }

    [Theory]
    [InlineData("""{ "id": "t", "lat": 1, "lon": 2, "tier": "gold" }""", "", "not one of the mission's tiers, which are rush")]
    [InlineData("", """{ "id": "c", "tiers": ["gold"] }""", "not one of the mission's tiers")]
    [InlineData("", """{ "id": "c" }, { "id": "c" }""", "another customer")]
    [InlineData("", """{ "id": "c", "maxImagesPerDay": 1.5 }""", "maxImagesPerDay")]
    [InlineData("""{ "id": "t", "area": { "type": "LineString", "coordinates": [[0, 0], [1, 0]] } }""", "", "needs a widthKm")]
    [InlineData("""{ "id": "t", "widthKm": 5, "area": { "type": "LineString", "coordinates": [[0, 0]] } }""", "", "two positions")]
    [InlineData("""{ "id": "t", "widthKm": 5, "area": { "type": "LineString", "coordinates": [[0, 0], [0, 89]] } }""", "", "88°")]
    public void ABadEntry_NamesItsFault(string targets, string customers, string named)
    {
        var text = MissionText(targets: targets, more: $$"""{{Tiers}}, "customers": [{{customers}}]""");

        Assert.Contains(named, Assert.Throws<InputException>(() => Read(text)).Message);
    }

    [Theory]
    [InlineData("[[10, 0], [11, 0]]", 111.2)]
    [InlineData("[[10, 60], [12, 60]]", 111.2)]
    [InlineData("[[179.5, 0], [-179.5, 0]]", 111.2)]
    [InlineData("[[10, 40], [10, 41], [10, 41], [10, 42]]", 222.4)]
    public void ALine_BecomesACorridorOfItsWidth_WithRoundEnds(string positions, double lengthKm)
    {
        const double WidthKm = 10, KmPerDegree = 111.2;
        var order = $$"""{ "id": "pipe", "widthKm": {{WidthKm}}, "area": { "type": "LineString", "coordinates": {{positions}} } }""";

        var mission = Read(MissionText(targets: order)).Mission;

        var squareKm = Orders.AreaShapes.ToPolygons(mission.Targets[0].Area)
            .Sum(part => part.Area * double.CosPi(part.Centroid.Y / 180) * KmPerDegree * KmPerDegree);
        Assert.InRange(squareKm / ((lengthKm * WidthKm) + (Math.PI * WidthKm * WidthKm / 4)), 0.99, 1.01);
        Assert.Equal(Json(mission), Json(Read(Json(mission)).Mission));
    }

    [Theory]
    [InlineData("id,wkt,widthKm\npipe,\"LINESTRING (10 60, 12 60)\",10\n")]
    [InlineData("id,wkt,widthKm\npipe,\"MULTILINESTRING ((10 60, 12 60))\",10\n")]
    [InlineData("""
        { "type": "Feature", "properties": { "id": "pipe", "widthKm": 10 },
          "geometry": { "type": "LineString", "coordinates": [[10, 60], [12, 60]] } }
        """)]
    [InlineData("""
        <kml><Placemark><name>pipe</name><ExtendedData><Data name="widthKm"><value>10</value></Data></ExtendedData>
        <LineString><coordinates>10,60 12,60</coordinates></LineString></Placemark></kml>
        """)]
    public void ALineInAFile_IsTheSameCorridorAsInTheMission(string file)
    {
        const string Inline = """{ "id": "pipe", "widthKm": 10, "area": { "type": "LineString", "coordinates": [[10, 60], [12, 60]] } }""";
        Write("data", file);

        var order = Assert.Single(Read(MissionText(targets: """{ "file": "data" }""")).Mission.Targets);

        Assert.Equal(Read(MissionText(targets: Inline)).Mission.Targets[0].Area, order.Area);
    }

    [Fact]
    public void GuaranteesAndAttempts_AreColumns_AndAnAreaCannotBeGuaranteed()
    {
        const string Area =
            """{ "id": "a", "guaranteed": true, "area": { "type": "Polygon", "coordinates": [[[0, 0], [1, 0], [1, 1]]] } }""";
        Write("data", "id,lat,lon,Guaranteed,max attempts\nsure,1,2,yes,3\nplain,1,3,FALSE,\nblank,1,4,,\n");

        var mission = Read(MissionText(targets: """{ "file": "data" }""")).Mission;

        Assert.Equal([(true, 3), (null, null), (null, null)], mission.Targets.Select(order => (order.Guaranteed, order.MaxAttempts)));
        Assert.Equal(Json(mission), Json(Read(Json(mission)).Mission));
        Assert.Contains("an area cannot be promised", Assert.Throws<InputException>(() => Read(MissionText(targets: Area))).Message);
    }
}
