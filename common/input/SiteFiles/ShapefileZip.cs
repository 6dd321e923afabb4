using System.Buffers.Binary;
using System.Globalization;
using System.IO.Compression;
using System.Text;
using System.Text.RegularExpressions;
using NetTopologySuite.Geometries;
using NetTopologySuite.IO.Esri;
using NetTopologySuite.IO.Esri.Dbf;
using NetTopologySuite.IO.Esri.Shapefiles.Readers;
using NetTopologySuite.IO.Esri.Shp;

namespace Orbitflow.Input;

/// <summary>One layer of points, lines or polygons, as a zip of its .shp, .dbf, .prj and .cpg.</summary>
internal static partial class ShapefileZip
{
    private const int FileHeaderBytes = 100, RecordHeaderBytes = 8;

    /// <summary>A .dbf cuts longer names short.</summary>
    private const int LongestName = 10;

    private static readonly List<string> Extensions = [".shp", ".dbf", ".prj", ".cpg"];

    public static bool IsLoosePart(InputFile file) => file.Bytes is [0, 0, 0x27, 0x0A, ..];

    public static List<Node> Read(Archive archive, ZipArchiveEntry layer, SiteKind kind, Tally tally)
    {
        var entries = Extensions.ConvertAll(extension => archive.Find(Path.ChangeExtension(layer.FullName, extension)));
        archive.RequireSize(entries.OfType<ZipArchiveEntry>());
        var parts = entries.ConvertAll(entry => entry is null ? null : archive.Unpack([entry]).Single());
        var shapes = parts[0]!;
        var table = parts[1] ?? throw archive.File.Place.Refusal("has no .dbf beside its .shp; zip all the layer's files together");
        RequireWgs84(parts[2], shapes);
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        var features = Archive.Guarded(shapes, "shapefile", () => ReadFeatures(shapes, table, EncodingOf(parts[3]), kind, tally));
        return Features.ToRecords(shapes, kind, features);
    }

    private static List<Feature> ReadFeatures(InputFile shapes, InputFile table, Encoding? encoding, SiteKind kind, Tally tally)
    {
        var count = CountShapes(shapes, kind, tally);
        using var geometries = Shp.OpenRead(
            new MemoryStream(shapes.Bytes), new() { GeometryBuilderMode = GeometryBuilderMode.IgnoreInvalidShapes });
        using var rows = new DbfReader(new MemoryStream(table.Bytes), encoding);
        if (rows.RecordCount != count || (long)count * rows.RecordSize > table.Bytes.Length)
        {
            throw table.Place.Refusal($"does not hold a row for each of the {count} shapes; it is cut short, or from another layer");
        }

        table.Reading.Limits.RequireValues(table.Place, (long)count * rows.Fields.Count);
        var names = rows.Fields.Select(field => Uncut(field.Name, kind)).ToList();
        var features = new List<Feature>();
        for (var number = 1; geometries.Read() && rows.Read(out var isDeleted); number++)
        {
            if (isDeleted)
            {
                continue;
            }

            var place = new Place($"{shapes.Place.File}, record {number}");
            var (record, properties) = (Node.Object(place), Node.Object(place));
            foreach (var (name, field) in names.Zip(rows.Fields))
            {
                properties.Add(name, Node.Scalar(place, TextOf(field.Value)));
            }

            shapes.Reading.Attempt(() =>
            {
                InputException Refusal(string message) => place.Refusal($"{Features.Label(properties.Children)} {message}");
                if (geometries.Geometry is IPolygonal or ILineal)
                {
                    record.Add("area", Shapes.AreaOf(geometries.Geometry, place));
                }
                else
                {
                    Shapes.PointOf(geometries.Geometry, Refusal).AddTo(record);
                }

                features.Add(new(record, properties.Children));
            });
        }

        return features;
    }

    /// <summary>The library allocates whatever length a record claims, so each claim is checked first.</summary>
    private static int CountShapes(InputFile shapes, SiteKind kind, Tally tally)
    {
        const int TypeOffset = 32, PointCountOffset = 36, PointBytes = 16;
        var type = (ShapeType)BinaryPrimitives.ReadInt32LittleEndian(shapes.Bytes.AsSpan(TypeOffset));
        var isMultiPoint = type is ShapeType.MultiPoint or ShapeType.MultiPointM or ShapeType.MultiPointZM;
        var hasParts = kind == SiteKind.Target && type is ShapeType.Polygon or ShapeType.PolygonM or ShapeType.PolygonZM
            or ShapeType.PolyLine or ShapeType.PolyLineM or ShapeType.PolyLineZM;
        if (!isMultiPoint && !hasParts && type is not (ShapeType.Point or ShapeType.PointM or ShapeType.PointZM))
        {
            throw shapes.Place.Refusal($"is no layer of points; {Shapes.OnlyPoints}", type.ToString());
        }

        var count = 0;
        for (var rest = shapes.Bytes.AsSpan(FileHeaderBytes); rest.Length > 0; count++)
        {
            var length = rest.Length < RecordHeaderBytes ? -1 : 2L * BinaryPrimitives.ReadInt32BigEndian(rest[4..]);
            var content = length >= 4 && length <= rest.Length - RecordHeaderBytes ? rest.Slice(RecordHeaderBytes, (int)length) : [];
            // A polygon or a line states how many parts it has, and then how many points.
            var points = Math.Max(
                isMultiPoint || hasParts ? CountAt(content, PointCountOffset) : 0, hasParts ? CountAt(content, PointCountOffset + 4) : 0);
            if (content.IsEmpty || points > content.Length / PointBytes)
            {
                throw shapes.Place.Refusal($"is damaged or cut short at record {count + 1}");
            }

            tally.Add();
            rest = rest[(RecordHeaderBytes + content.Length)..];
        }

        return count;
    }

    private static uint CountAt(ReadOnlySpan<byte> content, int offset) =>
        content.Length >= offset + 4 ? BinaryPrimitives.ReadUInt32LittleEndian(content[offset..]) : 0;

    private static string Uncut(string name, SiteKind kind)
    {
        var key = Synonyms.Key(name);
        var mayBeCut = name.Length == LongestName && key.Length >= LongestName - 2 && Headings.Of(name) is null;
        string[] fields = [.. kind.RecordFields, .. kind == SiteKind.Target ? OrderEntry.SharedFields : []];
        return Array.Find(fields, field => mayBeCut && field.StartsWith(key, StringComparison.OrdinalIgnoreCase)) ?? name;
    }

    private static string TextOf(object? value) => value switch
    {
        DateTime day => day.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture),

        // A number is padded to its column's decimals, which must not end up in an id.
        decimal number => number.ToString("G29", CultureInfo.InvariantCulture),
        _ => Convert.ToString(value, CultureInfo.InvariantCulture) ?? "",
    };

    /// <summary>Null leaves it to the mark in the .dbf.</summary>
    private static Encoding? EncodingOf(InputFile? codePage)
    {
        var name = codePage?.Head.Trim().Replace("ANSI ", "", StringComparison.Ordinal) ?? "";
        return name switch
        {
            "" => null,
            "UTF8" or "utf8" => Encoding.UTF8,
            ['8', '8', '5', '9', .. var part] => Encoding.GetEncoding($"ISO-8859-{part.TrimStart('-')}"),
            _ => int.TryParse(name, out var number) ? Encoding.GetEncoding(number) : Encoding.GetEncoding(name),
        };
    }

    private static void RequireWgs84(InputFile? projection, InputFile shapes)
    {
        if (projection is null or { FirstMark: '\0' })
        {
            shapes.Reading.Warn(shapes.Place, "has no .prj, so its coordinates were taken for WGS-84 longitude and latitude");
            return;
        }

        var system = CoordinateSystem().Match(projection.Head).Groups;
        if (system["kind"].Value is not ("GEOGCS" or "GEOGCRS" or "GEODCRS") || !Datums.IsWgs84(system["name"].Value))
        {
            throw projection.Place.Refusal(Datums.OnlyWgs84, system["name"].Success ? system["name"].Value : projection.Head);
        }
    }

    /// <summary>The outermost that is not a compound of a horizontal and a vertical one.</summary>
    [GeneratedRegex("""\b(?<kind>(PROJ|GEOG|GEOC|GEOD|LOCAL_|ENG)CR?S)\s*\[\s*"(?<name>[^"]*)""")]
    private static partial Regex CoordinateSystem();
}
