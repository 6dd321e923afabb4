using Orbitflow.Contracts;
using Orbitflow.Orders;

namespace Orbitflow.Input.Tests;

public class AreaTests : FolderTests
{
    private const double SquareDegreeKm = 111.195 * 111.195;

    [Theory]
    [InlineData("[[[0,0],[1,0],[1,1],[0,1],[0,0]]]", 1)]
    [InlineData("[[[0,0],[0,1],[1,1],[1,0],[0,0]]]", 1)]
    [InlineData("[[[0,0],[1,0],[1,1],[0,1],[0,0]],[[0.25,0.25],[0.75,0.25],[0.75,0.75],[0.25,0.75],[0.25,0.25]]]", 0.75)]
    [InlineData("[[[179.5,0],[-179.5,0],[-179.5,1],[179.5,1],[179.5,0]]]", 1)]
    [InlineData("[[[0,79.5],[10,79.5],[10,80.5],[0,80.5],[0,79.5]]]", 1.7365)]
    [InlineData("[[[-180,89],[180,89],[180,90],[-180,90],[-180,89]]]", 3.1415)]
    public void APolygon_HasPointsInProportionToItsGround(string rings, double squareDegrees)
    {
        var area = ReadArea(rings, """, "sampleKm": 1 """).Mission.Targets[0];

        Assert.Equal(1, Lattice.Of(area).Count / (squareDegrees * SquareDegreeKm), 0.02);
    }

    [Fact]
    public void AnEdgeOverTheAntimeridian_IsTakenTheShortWay_AndCut()
    {
        var read = ReadArea("[[[179,0],[-179,0],[-179,1],[179,1],[179,0]]]");

        Assert.Contains("short way", Assert.Single(read.Warnings));
        Assert.Equal(2, read.Mission.Targets[0].Area.Coordinates.Length);
        Assert.Equal(Json(read.Mission), Json(Read(Json(read.Mission)).Mission));
    }

    [Fact]
    public void ATinyArea_GetsPoints_UnlessItsOwnSpacingLeavesNone()
    {
        const string Yard = "[[[10,50],[10.001,50],[10.001,50.001],[10,50.001],[10,50]]]";

        Assert.True(Lattice.Of(ReadArea(Yard).Mission.Targets[0]).Count > 0);
        Assert.Contains("leaves the area no lattice point; try", Refusal(() => ReadArea(Yard, """, "sampleKm": 50 """)).Message);
    }

    [Fact]
    public void ARingThatCrossesItself_IsRefusedWithThePlace() => Assert.Contains(
        "crosses itself at longitude 1, latitude 1", Refusal(() => ReadArea("[[[0,0],[2,2],[2,0],[0,2],[0,0]]]")).Message);

    [Fact]
    public void TooManyLatticePoints_AreRefusedWithASpacingThatFits()
    {
        const string Continent = "[[[0,0],[60,0],[60,60],[0,60],[0,0]]]";

        var advice = Refusal(() => ReadArea(Continent, """, "sampleKm": 0.01 """)).Message;

        var sampleKm = System.Text.RegularExpressions.Regex.Match(advice, @"try a sampleKm of ([\d.]+)").Groups[1].Value;
        Assert.NotNull(ReadArea(Continent, $""", "sampleKm": {sampleKm} """).Mission.Targets[0].Area);
    }

    [Theory]
    [InlineData("""{"type":"Feature","properties":{"name":"F"},"geometry":{"type":"Polygon","coordinates":[[[0,0],[1,0],[1,1],[0,0]]]}}""")]
    [InlineData("name,wkt\nF,\"POLYGON ((0 0, 1 0, 1 1, 0 0))\"")]
    [InlineData("""
        <kml xmlns="http://www.opengis.net/kml/2.2"><Placemark><name>F</name><Polygon><outerBoundaryIs><LinearRing>
        <coordinates>0,0,0 1,0,0 1,1,0 0,0,0</coordinates></LinearRing></outerBoundaryIs></Polygon></Placemark></kml>
        """)]
    public void APolygonInATargetFile_IsAnArea(string text) =>
        Assert.Equal(new AreaShape([[[[0, 0], [1, 0], [1, 1], [0, 0]]]]), Assert.Single(ReadTargets(text)).Area);

    [Fact]
    public void ARowWithLatAndLon_StaysAPoint()
    {
        var target = Assert.Single(ReadTargets("name,lat,lon,area,wkt\nF,3,4,12.5,\"POLYGON ((0 0, 1 0, 1 1, 0 0))\""));

        Assert.Equal((3, 4, null), (target.Lat, target.Lon, target.Area));
    }

    private MissionRead ReadArea(string rings, string more = "") =>
        Read(MissionText(targets: $$"""{ "id": "a", "area": { "type": "Polygon", "coordinates": {{rings}} } {{more}} }"""));
}
