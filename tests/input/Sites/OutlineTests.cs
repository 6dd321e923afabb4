using NetTopologySuite.Geometries;
using NetTopologySuite.IO;
using Orbitflow.Orders;
using static System.FormattableString;
using Corner = NetTopologySuite.Geometries.Coordinate;

namespace Orbitflow.Input.Tests.Sites;

public class OutlineTests : FolderTests
{
    private const string Square = "POLYGON ((0 0, 2 0, 2 2, 0 2, 0 0))";
    private const string Island = "MULTIPOLYGON (((178 -17, 180 -17, 180 -16, 178 -16, 178 -17)), "
        + "((-180 -17, -179 -17, -179 -16, -180 -16, -180 -17)))";
    private const string SouthCap = "POLYGON ((-180 -90, 180 -90, 180 -80, -180 -80, -180 -90))";

    [Theory]
    [InlineData("POLYGON ((178 -17, 180 -17, -180 -17, -179 -17, -179 -16, 178 -16, 178 -17))", Island)]
    [InlineData("POLYGON ((178 -17, 180 -17, -180 -17, -179 -17, -179 -16, -180 -16, 180 -16, 178 -16, 178 -17))", Island)]
    [InlineData("POLYGON ((538 -17, 541 -17, 541 -16, 538 -16, 538 -17))", Island)]
    [InlineData("POLYGON ((178 0, 180 0, -180 1, 178 1, 178 0))", "POLYGON ((178 0, 180 0, 180 1, 178 1, 178 0))")]
    [InlineData("POLYGON ((-180 -80, -60 -80, 60 -80, 180 -80, -180 -80))", SouthCap)]
    [InlineData("POLYGON ((-180 -80, -60 -80, 60 -80, 180 -80, 180 -90, -180 -90, -180 -80))", SouthCap)]
    [InlineData("POLYGON ((-180 -90, -60 -90, 60 -90, -180 -90), (-180 -80, 60 -80, -60 -80, -180 -80))", SouthCap)]
    [InlineData(
        "POLYGON ((-180 -89, -60 -89, 60 -89, -180 -89), (-180 -80, 60 -80, -60 -80, -180 -80))",
        "POLYGON ((-180 -89, 180 -89, 180 -80, -180 -80, -180 -89))")]
    [InlineData("POLYGON ((0 0, 2 0, 2 2, 0 2))", Square)]
    [InlineData("POLYGON ((0 0, 2 0, 3 0, 2 0, 2 2, 0 2, 0 0))", Square)]
    [InlineData("MULTIPOLYGON (((5 5, 6 6, 5 5, 5 5)), ((5 0, 6 0, 7 0, 5 0)), ((0 0, 2 0, 2 2, 0 2, 0 0)))", Square)]
    [InlineData($"GEOMETRYCOLLECTION (POINT (1 1), {Square})", Square)]
    public void AnOutline_IsTheGroundThatItMeans_AndIsReadBackTheSame(string given, string meant)
    {
        var read = ReadSites($"id,geometry\nA,\"{given}\"");

        AssertGround(meant, read);
        AssertGround(meant, Read(Json(read.Mission)));
    }

    [Theory]
    [InlineData("POLYGON ((0 0, 1 1, 2 2, 2 0, 1 1, 0 2, 0 0))", "crosses itself at longitude 1, latitude 1")]
    [InlineData("POLYGON ((0 0, 2 0, 2 2, 0 2, 0 0), (5 5, 6 5, 6 6, 5 5))", "hole outside")]
    [InlineData("POLYGON ((0 0, 2 0, 0 0, 0 0), (5 5, 6 5, 6 6, 5 5))", "hole outside")]
    [InlineData("POLYGON ((0 0, 2 0, 2 2, 0 2, 0 0), (1 1, 3 1, 3 1.5, 1 1))", "crosses itself")]
    [InlineData("POLYGON ((0 0, 9 0, 9 9, 0 9, 0 0), (1 1, 8 1, 8 8, 1 1), (5 2, 6 2, 6 3, 5 2))", "hole inside another")]
    [InlineData("POLYGON ((0 0, 1 0, 2 0, 0 0))", "no ground")]
    [InlineData($"GEOMETRYCOLLECTION (LINESTRING (5 5, 6 6), {Square})", "both lines and polygons")]
    public void AnOutlineWithNoOneMeaning_IsRefused(string given, string cause) =>
        Assert.Contains(cause, Refusal(() => ReadSites($"id,geometry\nA,\"{given}\"")).Message);

    [Theory]
    [InlineData("""
        {"type": "GeometryCollection", "geometries": [{"type": "Point", "coordinates": [1, 1]},
          {"type": "MultiPolygon", "coordinates": [[], [[[0, 0], [2, 0], [2, 2], [0, 2]]]]}]}
        """)]
    [InlineData("<kml><Placemark><LinearRing><coordinates>0,0 2,0 2,2 0,2 0,0</coordinates></LinearRing></Placemark></kml>")]
    public void ALabelsPoint_OrALoneRing_LeavesTheArea(string text) => AssertGround(Square, ReadSites(text));

    /// <summary>The writer would put a polygon's rings in order, so they are written as lines and then called polygons.</summary>
    [Theory]
    [InlineData("(1 1, 2 1, 2 2, 1 2, 1 1), (0 0, 0 3, 3 3, 3 0, 0 0), (5 0, 5 1, 6 1, 6 0, 5 0)", null)]
    [InlineData("(0 0, 0 3, 3 3, 3 0), (5 0, 5 1, 6 1, 6 0), (1 1, 2 1, 2 2, 1 2)", null)]
    [InlineData("(0 0, 3 0, 3 3, 0 3, 0 0), (1 1, 1 2, 2 2, 2 1, 1 1), (5 0, 6 0, 6 1, 5 1, 5 0)", null)]
    [InlineData("(0 0, 0 3, 3 3, 3 0, 0 0), (1 1, 1 2, 2 2, 2 1, 1 1), (5 0, 5 1, 6 1, 6 0, 5 0)", "wound the same way")]
    public void AShapefilesHole_BelongsToTheOutlineThatHoldsIt(string rings, string? warning)
    {
        var parts = MapFiles.Shapefile(
            MapFiles.Wgs84, NetTopologySuite.IO.Esri.ShapeType.PolyLine, $"MULTILINESTRING ({rings})", "LINESTRING (0 0, 0 1, 1 1)");
        var (shapes, index) = (parts[0].Content, parts[1].Content);
        int StartOf(int record) => 2 * System.Buffers.Binary.BinaryPrimitives.ReadInt32BigEndian(index.AsSpan(100 + (8 * record)));
        shapes[32] = shapes[StartOf(0) + 8] = shapes[StartOf(1) + 8] = (byte)NetTopologySuite.IO.Esri.ShapeType.Polygon;

        var read = ReadSites(Packed.Zip(parts));

        AssertGround("MULTIPOLYGON (((0 0, 3 0, 3 3, 0 3, 0 0), (1 1, 2 1, 2 2, 1 2, 1 1)), ((5 0, 6 0, 6 1, 5 1, 5 0)))", read);
        Assert.Equal(warning is null ? 0 : 1, read.Warnings.Count(each => each.Contains(warning ?? "")));
    }

    [Fact]
    public void AShapefile_IsReadByItsIndex_ItsDatum_AndItsLanguageMark()
    {
        var parts = MapFiles.Shapefile(MapFiles.Wgs84.Replace("GCS_WGS_1984", "Longitude / Latitude"), codePage: 1252);
        const int SecondRecord = 128, SecondIndexEntry = 108, LanguageMark = 29;
        parts[0] = (parts[0].Name, [.. parts[0].Content[..SecondRecord], 9, 9, 9, 9, .. parts[0].Content[SecondRecord..]]);
        parts[1].Content[SecondIndexEntry + 3] += 2;
        parts[2].Content[LanguageMark] = 0x57;
        parts.RemoveAll(part => part.Name.EndsWith(".cpg", StringComparison.Ordinal));

        Assert.Equal([("A", 18.5), ("Bø", -46.5)], ReadSites(Packed.Zip(parts)).Mission.Targets.Select(each => (each.Id, each.Lon)));
    }

    [Theory]
    [InlineData("id,min_lon,min_lat,max_lon,max_lat\nA,1,2,3,4", "give a box")]
    [InlineData("id,lat_min,lat_max,lon_min,lon_max\nA,1,2,3,4", "give a box")]
    [InlineData("id,west,south,east,north\nA,1,2,3,4", "give a box")]
    [InlineData("id,NE Lat,NE Lng,SW Lat,SW Lng\nA,4,3,2,1", "give a box")]
    [InlineData("Longitude is positive west\nid,lat,lon\nA,1,2", "west or south is positive")]
    [InlineData("id,lat,lon\nA,1,2\n\nNote: east longitudes are negative", "west or south is positive")]
    [InlineData("# longitudes in degrees west\nid,lat,lon\nA,1,2", "west or south is positive")]
    [InlineData("""{"features": [{"attributes": {}, "geometry": {"rings": [[[0, 0], [0, 1], [1, 1], [0, 0]]]}}]}""", "Esri JSON")]
    [InlineData("SQLite format 3\0 and so on", "GeoPackage")]
    public void AFileThatWouldBeMisread_IsRefusedByName(string text, string cause) =>
        Assert.Contains(cause, Refusal(() => ReadSites(text)).Message);

    [Theory]
    [InlineData("East and north positive; west and south negative\nid,lat,lon\nA,1,2", null)]
    [InlineData("Stations in South America\nid,lat,lon\nA,1,2", null)]
    [InlineData("id,lat,lon,lat_min,lat_max,lon_min,lon_max\nA,1,2,0,2,1,3", "ignored the box")]
    [InlineData($"id,lat,lon,geometry\nA,1,2,\"{Square}\"", "is read as a point")]
    public void APointBesideOtherFacts_StaysThatPoint(string text, string? warning)
    {
        var read = ReadSites(text);

        Assert.Equal((1, 2), (read.Mission.Targets[0].Lat, read.Mission.Targets[0].Lon));
        Assert.Equal(warning is null ? 0 : 1, read.Warnings.Count(each => each.Contains(warning ?? "")));
    }

    [Theory]
    [InlineData(20)]
    [InlineData(180)]
    public void AJaggedOutline_KeepsItsGround_AndHasALimit(double lonDeg)
    {
        var corners = Enumerable.Range(0, 40_000).Select(n => (Radius: 1 + (n % 2), Turns: n / 20_000.0))
            .Select(each => new Corner(lonDeg + (each.Radius * double.CosPi(each.Turns)), each.Radius * double.SinPi(each.Turns))).ToList();
        var text =
            $"id,sampleKm,geometry\nA,2,\"POLYGON (({string.Join(", ", corners.Select(each => Invariant($"{each.X} {each.Y}")))}))\"";

        var area = ReadSites(text).Mission.Targets[0];

        Assert.Equal(2 * Math.PI, area.Area.ToPolygons().Sum(part => part.Area), 1e-4);
        Assert.Equal(1, Lattice.Of(area).Count * 4 / area.Area.SquareKm(), 0.03);
        Assert.Contains("ORBITFLOW_MAX_CORNERS", Refusal(() => ReadSites(text, new() { MaxCorners = 39_000 })).Message);
    }

    [Theory]
    [InlineData(ByteOrder.LittleEndian)]
    [InlineData(ByteOrder.BigEndian)]
    public void Wkb_MayHaveAnyNumberOfParts_ButNotOfNestedCollections(ByteOrder order)
    {
        var islands = new MultiPolygon([.. Enumerable.Range(0, 160).Select(
            lon => (Polygon)GeometryFactory.Default.ToGeometry(new Envelope(lon, lon + 0.5, 0, 2)))]);
        var nested = Enumerable.Range(0, 200).Aggregate<int, Geometry>(islands, (inner, _) => new GeometryCollection([inner]));
        string Table(Geometry geometry) => $"id,geometry\nA,010700000001000000{Convert.ToHexString(new WKBWriter(order).Write(geometry))}";

        Assert.Equal(160, ReadSites(Table(islands)).Mission.Targets[0].Area.ToPolygons().Count());
        Assert.Contains("is no whole polygon", Refusal(() => ReadSites(Table(nested))).Message);
    }

    [Fact]
    public void TheSweep_FindsContactInJustTheRingsThatTheLibraryDoes()
    {
        var random = new Random(31);
        for (var draw = 0; draw < 20_000; draw++)
        {
            var side = random.Next(3, 12);
            var drawn = Enumerable.Range(0, random.Next(3, 9)).Select(_ => new Corner(random.Next(side), random.Next(side))).ToList();
            if (CoordinateArrays.RemoveRepeatedPoints([.. drawn, drawn[0]]) is { Length: > 3 } ring)
            {
                var line = new LinearRing(ring);
                Assert.True(line.IsSimple == (SelfContact.Of(ring) is { Crossing: null, Touches: false }), $"{line}");
            }
        }
    }

    [Fact]
    public void ANameOfMegabytes_IsRefused() => Assert.Contains(
        "at most 10,000 characters", Refusal(() => ReadSites($"id,name,lat,lon\nA,{new string('n', 10_001)},1,2")).Message);

    private static void AssertGround(string wkt, MissionRead read)
    {
        var found = new MultiPolygon([.. read.Mission.Targets[0].Area.ToPolygons()]);
        Assert.True(found.IsValid && found.SymmetricDifference(new WKTReader().Read(wkt)).Area < 1e-9, $"{found}");
    }
}
