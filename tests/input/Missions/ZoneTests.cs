using Orbitflow.Contracts;

namespace Orbitflow.Input.Tests.Missions;

public class ZoneTests : FolderTests
{
    private const string Square = """{ "type": "Polygon", "coordinates": [[[0, 0], [1, 0], [1, 1], [0, 1], [0, 0]]] }""";

    [Fact]
    public void ZonesInTheMissionAndInAFile_AreRead_AndSurviveBeingStored()
    {
        Write("data", $$"""
            { "type": "FeatureCollection", "features": [
              { "type": "Feature", "properties": { "name": "Range" }, "geometry": {{Square}} },
              { "type": "Feature", "properties": {}, "geometry": {{Square}} }] }
            """);

        var mission = Read(With($$"""
            { "file": "data", "bans": "ground", "satellites": ["S"] },
            { "id": "anomaly", "bans": "overflight", "area": {{Square}}, "end": "2026-06-21T01:00:00Z" }
            """)).Mission;

        Assert.Equal(
            [("Range", ZoneBan.Ground, "S"), ("zone-2", ZoneBan.Ground, "S"), ("anomaly", ZoneBan.Overflight, null)],
            mission.Zones.Select(zone => (zone.Id, zone.Bans, zone.Satellites?.Single())));
        Assert.Equal(Start.AddHours(1), mission.Zones[2].End);
        Assert.Equal(Json(mission), Json(Read(Json(mission)).Mission));
    }

    [Theory]
    [InlineData($$"""{ "bans": "ground", "area": {{Square}} }""", "id")]
    [InlineData($$"""{ "id": "z", "area": {{Square}} }""", "bans")]
    [InlineData($$"""{ "id": "z", "bans": "all", "area": {{Square}} }""", "bans")]
    [InlineData("""{ "id": "z", "bans": "ground" }""", "area")]
    [InlineData($$"""{ "id": "z", "bans": "ground", "area": {{Square}}, "satellites": ["X"] }""", "no satellite")]
    [InlineData(
        $$"""{ "id": "z", "bans": "ground", "area": {{Square}} }, { "id": "z", "bans": "ground", "area": {{Square}} }""", "another zone")]
    [InlineData("""{ "file": "data", "bans": "ground" }""", "must be a polygon")]
    public void ABadZone_NamesItsFault(string zones, string named)
    {
        Write("data", "lat,lon\n1,2");

        Assert.Contains(named, Assert.Throws<InputException>(() => Read(With(zones))).Message);
    }

    [Fact]
    public void TooManyZones_NameTheirLimit()
    {
        var text = With($$"""{ "id": "y", "bans": "ground", "area": {{Square}} }, { "id": "z", "bans": "ground", "area": {{Square}} }""");

        Assert.EndsWith("ORBITFLOW_MAX_ZONES", Refusal(() => Read(text, new() { MaxZones = 1 })).Message);
    }

    private static string With(string zones) => MissionText(more: $$""" "zones": [{{zones}}] """);
}
