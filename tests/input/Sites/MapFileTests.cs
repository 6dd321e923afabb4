using System.Text;
using NetTopologySuite.IO.Esri;
using static Orbitflow.Input.Tests.Sites.MapFiles;

namespace Orbitflow.Input.Tests.Sites;

public class MapFileTests : FolderTests
{
    private const string FirstPoint = "<Point><coordinates>18.5,69.5,0</coordinates></Point>";
    private const string Link = "<kml><NetworkLink><Link><href>files/more.kml</href></Link></NetworkLink></kml>";

    [Theory]
    [InlineData(Kml)]
    [InlineData(FeatureLines)]
    public void EachTextOfPlaces_GivesTheSameSites_PlainOrPacked(string text)
    {
        AssertBoth(ReadSites(text));
        AssertBoth(ReadSites(Packed.Gzip(text)));
        AssertBoth(ReadSites(Packed.Zip(("places", text), ("README.txt", "Our places"))));
    }

    [Fact]
    public void AGeoJsonTextSequence_IsRead() => AssertBoth(ReadSites("\u001E" + FeatureLines.Replace("\n", "\r\n\u001E")));

    [Fact]
    public void AKmz_IsReadPastItsIcons_AndThroughItsOwnLinks()
    {
        AssertBoth(ReadSites(Packed.Zip(("files/pin.png", "\0"), ("doc.kml", Kml), ("__MACOSX/._doc.kml", "\0"))));
        AssertBoth(ReadSites(Packed.Zip(("doc.kml", Link), ("files/more.kml", Kml))));
    }

    [Fact]
    public void KmlThatOnlyLinksElsewhere_IsRefused() => Assert.Contains("NetworkLink", Refusal(() => ReadSites(Link)).Message);

    [Theory]
    [InlineData("", 0)]
    [InlineData("<altitudeMode>relativeToGround</altitudeMode>", 0)]
    [InlineData("<altitudeMode>absolute</altitudeMode>", 240)]
    public void APlacemarksHeight_CountsOnlyIfItIsAbsolute(string mode, double metres) => Assert.Equal(
        metres, ReadTargets(Kml.Replace(FirstPoint, $"<Point>{mode}<coordinates>1,2,240</coordinates></Point>"))[0].AltitudeMeters);

    [Fact]
    public void APlacemarksTimeSpan_IsItsStartAndEnd()
    {
        var span = "<TimeSpan><begin>2026-06-21T01:00:00Z</begin><end>2026-06-21T04:00:00+02:00</end></TimeSpan>";
        var target = ReadTargets(Kml.Replace(FirstPoint, span + FirstPoint))[0];
        Assert.Equal((Start.AddHours(1), Start.AddHours(2)), (target.Start, target.End));
    }

    [Theory]
    [InlineData("<Model/>", "\"A\" is no point")]
    [InlineData("<MultiGeometry><LineString><coordinates>1,2 3,4</coordinates></LineString><Polygon/></MultiGeometry>", "both lines and")]
    [InlineData("<MultiGeometry>" + FirstPoint + "<Polygon/></MultiGeometry>", "holds no polygon")]
    [InlineData("<MultiGeometry>" + FirstPoint + FirstPoint + "</MultiGeometry>", "\"A\" has 2 points")]
    [InlineData("<address>Main Street</address>", "\"A\" has no point")]
    [InlineData("<Point><coordinates>18,5,69,5</coordinates></Point>", "must be longitude,latitude")]
    public void APlacemarkThatIsNotOnePoint_IsRefused(string geometry, string cause)
    {
        var problem = Refusal(() => ReadSites(Kml.Replace(FirstPoint, geometry)));
        Assert.StartsWith("line 3", problem.Place);
        Assert.Contains(cause, problem.Message);
    }

    [Fact]
    public void AFoldersTimeSpan_HoldsForItsOwnPlacemarks()
    {
        var text = Kml.Replace("<name>June</name>", "<TimeSpan><end>2026-06-21T04:00:00Z</end></TimeSpan><name>June</name>");
        Assert.Equal([Start.AddHours(4), null], ReadTargets(text).Select(target => target.End));
    }

    [Fact]
    public void DataInANamespaceOfItsOwn_IsRead()
    {
        var data = """<ExtendedData xmlns:o="urn:orders"><o:score>4</o:score></ExtendedData>""";
        Assert.Equal(4, ReadTargets($"<kml><Placemark>{data}{FirstPoint}</Placemark></kml>")[0].Score);
    }

    [Fact]
    public void Kml_IsInTheEncodingThatItDeclares()
    {
        var text = $"""<?xml version="1.0" encoding="ISO-8859-2"?><kml><Placemark><name>Łódź</name>{FirstPoint}</Placemark></kml>""";
        Assert.Equal("Łódź", ReadSites(CodePagesEncodingProvider.Instance.GetEncoding("ISO-8859-2").GetBytes(text)).Mission.Targets[0].Id);
    }

    [Fact]
    public void AGeometryInAnotherDatum_IsRefused()
    {
        var crs = """ "crs": { "type": "EPSG", "properties": { "code": 4267 } }, "type": "Point" """;
        Assert.Equal("4267", Refusal(() => ReadSites(FeatureLines.Replace("\"type\": \"Point\"", crs))).Value);
    }

    [Fact]
    public void ASatnogsStationWithNoPosition_IsLeftOutWithAWarning()
    {
        Write("data", Satnogs.Replace("-23.5", "null").Replace("-46.5", "null"));
        var read = Read(MissionText(stations: """{ "file": "data" }"""));
        Assert.Equal("7", Assert.Single(read.Mission.Stations).Id);
        Assert.Contains(read.Warnings, warning => warning.Contains("no position yet"));
    }

    [Fact]
    public void AMultiPointOfSeveral_IsRefused() => Assert.Contains(
        "\"Bø\" has 2 points", Refusal(() => ReadSites(FeatureLines.Replace("[[-46.5", "[[1, 2], [-46.5"))).Message);

    [Theory]
    [InlineData(ShapeType.Point, "POINT (18.5 69.5)", "POINT (-46.5 -23.5)", 65001)]
    [InlineData(ShapeType.PointZM, "POINT Z (18.5 69.5 0)", "POINT Z (-46.5 -23.5 0)", 1252)]
    [InlineData(ShapeType.MultiPoint, "MULTIPOINT ((18.5 69.5))", "MULTIPOINT ((-46.5 -23.5))", 850)]
    public void AZippedShapefile_GivesItsPoints(ShapeType type, string first, string second, int codePage)
    {
        var read = ReadSites(Packed.Zip(Shapefile(Wgs84, type, first, second, codePage: codePage)));
        AssertBoth(read);
        Assert.Empty(read.Warnings);
    }

    [Fact]
    public void AnAttributesName_CutToTenLetters_IsStillRead() =>
        Assert.Equal(5, ReadSites(Packed.Zip(Shapefile(number: "sizeMegaby"))).Mission.Targets[0].SizeMegabytes);

    [Theory]
    [InlineData($"PROJCS[\"WGS_1984_UTM_Zone_33N\",{Wgs84},PROJECTION[\"Transverse_Mercator\"]]", "WGS_1984_UTM_Zone_33N")]
    [InlineData($"PROJCRS[\"WGS 84 / Pseudo-Mercator\",BASEGEOGCRS[\"WGS 84\"]]", "WGS 84 / Pseudo-Mercator")]
    [InlineData("GEOGCS[\"GCS_Tokyo\",DATUM[\"D_Tokyo\"]]", "GCS_Tokyo")]
    public void AShapefileInOtherCoordinates_IsRefusedByTheirName(string projection, string name) =>
        Assert.Equal(name, Refusal(() => ReadSites(Packed.Zip(Shapefile(projection)))).Value);

    [Fact]
    public void AShapefileWithNoProjection_IsReadWithAWarning()
    {
        var read = ReadSites(Packed.Zip(Shapefile(projection: null)));
        AssertBoth(read);
        Assert.Contains("has no .prj", Assert.Single(read.Warnings));
    }

    [Fact]
    public void AShapefileOfPolygons_GivesAreas()
    {
        const string Holed = "POLYGON ((0 0, 0 1, 1 1, 1 0, 0 0), (0.2 0.2, 0.8 0.2, 0.8 0.8, 0.2 0.8, 0.2 0.2))";
        var areas = ReadSites(Packed.Zip(Shapefile(Wgs84, ShapeType.Polygon, Holed, Holed))).Mission.Targets;
        Assert.Equal([2, 2], areas.Select(area => Assert.Single(area.Area.Coordinates).Length));
    }

    [Fact]
    public void AShapefileThatIsNotOneWholeLayerOfPoints_IsRefused()
    {
        const string Road = "LINESTRING (0 0, 0 1, 1 1)";
        string Cause(byte[] content) => Refusal(() => ReadSites(content)).Message;
        var parts = Shapefile();
        var lines = Assert.Throws<InputException>(() => ReadSites(Packed.Zip(Shapefile(Wgs84, ShapeType.PolyLine, Road, Road))));
        Assert.Contains("is a line, so the order needs a widthKm", lines.Message);
        Assert.Contains("has no .dbf", Cause(Packed.Zip(parts[..2])));
        Assert.Contains("zip it with its .dbf", Cause(parts[0].Content));
        Assert.Contains("must hold one shapefile", Cause(Packed.Zip([.. parts, ("other.shp", parts[0].Content)])));
        Assert.Contains("cut short", Cause(Packed.Zip([(parts[0].Name, parts[0].Content[..^28]), .. parts[1..]])));
    }

    [Theory]
    [InlineData(Satnogs)]
    [InlineData($$"""{ "count": 2, "next": null, "results": {{Satnogs}} }""")]
    public void SatnogsStations_KeepTheirHorizonAndHeight(string text)
    {
        Write("data", Encoding.UTF8.GetBytes(text));
        var read = Read(MissionText(stations: """{ "file": "data" }"""));
        Assert.Equal(
            [("7", 69.5, 18.5, 240, 20), ("8", -23.5, -46.5, 0, 0)],
            read.Mission.Stations.Select(site => (site.Id, site.Lat, site.Lon, site.AltitudeMeters, site.MinElevationDeg)));
        Assert.Contains(read.Warnings, warning => warning.Contains("1 of its stations have the status Offline"));
    }

    private static void AssertBoth(MissionRead read) => Assert.Equal(
        [("A", 69.5, 18.5, 5), ("Bø", -23.5, -46.5, 2.5)], read.Mission.Targets.Select(site => (site.Id, site.Lat, site.Lon, site.Score)));
}
