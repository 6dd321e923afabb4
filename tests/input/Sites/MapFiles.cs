using System.Text;
using NetTopologySuite.Features;
using NetTopologySuite.IO;
using NetTopologySuite.IO.Esri;
using NetTopologySuite.IO.Esri.Dbf.Fields;
using NetTopologySuite.IO.Esri.Shapefiles.Writers;

namespace Orbitflow.Input.Tests.Sites;

/// <summary>Two places, A and B, in each format of map that is read.</summary>
internal static class MapFiles
{
    public const string Wgs84 = """
        GEOGCS["GCS_WGS_1984",DATUM["D_WGS_1984",SPHEROID["WGS_1984",6378137.0,298.257223563]],PRIMEM["Greenwich",0.0],
        UNIT["Degree",0.01745]]
        """;

    public const string Kml = """
        <?xml version="1.0" encoding="UTF-8"?>
        <kml xmlns="http://www.opengis.net/kml/2.2"><Document><name>Orders</name><Folder><name>June</name>
          <Placemark><name>A</name>
            <LookAt><longitude>1</longitude><latitude>2</latitude><altitudeMode>absolute</altitudeMode></LookAt>
            <ExtendedData><Data name="score"><displayName>Worth</displayName><value>5</value></Data></ExtendedData>
            <Point><coordinates>18.5,69.5,0</coordinates></Point></Placemark></Folder>
          <Placemark><name><![CDATA[Bø]]></name>
            <ExtendedData><SchemaData schemaUrl="#s"><SimpleData name="SCORE">2.5</SimpleData></SchemaData></ExtendedData>
            <MultiGeometry><Point><coordinates>
              -46.5, -23.5
            </coordinates></Point></MultiGeometry></Placemark>
        </Document></kml>
        """;

    public const string FeatureLines = """
        {"type": "Feature", "id": "A", "properties": {"score": 5}, "geometry": {"type": "Point", "coordinates": [18.5, 69.5]}}
        {"type": "Feature", "properties": {"id": "Bø", "score": 2.5}, "geometry": {"type": "MultiPoint", "coordinates": [[-46.5, -23.5]]}}
        """;

    public const string Satnogs = """
        [{ "id": 7, "name": "Roof", "altitude": 240, "min_horizon": 20, "lat": 69.5, "lng": 18.5, "qthlocator": "JP99",
           "antenna": [{ "band": "UHF" }], "created": "2024-01-01T00:00:00Z", "last_seen": null, "status": "Online",
           "observations": 12, "description": "", "target_utilization": 100 },
         { "id": 8, "name": "Roof", "altitude": 0, "min_horizon": 0, "lat": -23.5, "lng": -46.5, "antenna": [], "status": "Offline" }]
        """;

    /// <summary>The files of a layer. Null <paramref name="projection"/> leaves out the .prj.</summary>
    public static List<(string Name, byte[] Content)> Shapefile(
        string projection = Wgs84,
        ShapeType type = ShapeType.Point,
        string first = "POINT (18.5 69.5)",
        string second = "POINT (-46.5 -23.5)",
        string number = "SCORE",
        int codePage = 65001)
    {
        using MemoryStream shapes = new(), index = new(), table = new();
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        var options = new ShapefileWriterOptions(type, new DbfCharacterField("ID", 10), new DbfFloatField(number))
        {
            Encoding = Encoding.GetEncoding(codePage),
        };
        using (var writer = NetTopologySuite.IO.Esri.Shapefile.OpenWrite(shapes, index, table, null, options))
        {
            foreach (var (wkt, id, value) in new[] { (first, "A", 5), (second, "Bø", 2.5) })
            {
                writer.Write(new NetTopologySuite.Features.Feature(
                    new WKTReader().Read(wkt), new AttributesTable { { "ID", id }, { number, value } }));
            }
        }

        // The header holds the day of writing.
        byte[] undated = [table.ToArray()[0], 126, 1, 1, .. table.ToArray()[4..]];
        List<(string Name, byte[] Content)> parts =
        [
            ("layer/sites.shp", shapes.ToArray()), ("layer/sites.shx", index.ToArray()), ("layer/sites.dbf", undated),
            ("layer/sites.cpg", Encoding.ASCII.GetBytes(codePage == 65001 ? "UTF-8" : $"{codePage}")),
        ];
        return projection is null ? parts : [.. parts, ("layer/sites.prj", Encoding.ASCII.GetBytes(projection))];
    }
}
