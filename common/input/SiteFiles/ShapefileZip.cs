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

/// <summary>One layer of points, lines or polygons, as a zip of its .shp, .shx, .dbf, .prj and .cpg.</summary>
internal static partial class ShapefileZip
{
    /// <summary>Where a .dbf marks its language, and the mark that GDAL writes by default for Windows-1252.</summary>
    private const int LanguageMarkOffset = 29, AnsiMark = 0x57;

    /// <summary>A .dbf cuts longer names short.</summary>
    private const int LongestName = 10;

    private static readonly List<string> Extensions = [".shp", ".dbf", ".prj", ".cpg", ".shx"];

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
        var features = Archive.Guarded(shapes, "shapefile", () =>
            ReadFeatures(shapes, new ShapeRecords(shapes, parts[4], kind, tally), table, EncodingOf(parts[3], table), kind));
        return Features.ToRecords(shapes, kind, features);
    }

    private static List<Feature> ReadFeatures(InputFile shapes, ShapeRecords records, InputFile table, Encoding? encoding, SiteKind kind)
    {
        var count = records.Count;
        using var geometries = Shp.OpenRead(records.Stream, new() { GeometryBuilderMode = GeometryBuilderMode.IgnoreInvalidShapes });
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
                if (geometries.Geometry is ILineal)
                {
                    var parts = Drawing.Of(geometries.Geometry);
                    record.Add("area", Node.Area(place, records.HoldRings ? new([[.. parts.Lines]], []) { HasLooseRings = true } : parts));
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
    private static Encoding? EncodingOf(InputFile? codePage, InputFile table)
    {
        var name = codePage?.Head.Trim().Replace("ANSI ", "", StringComparison.Ordinal) ?? "";
        return name switch
        {
            "" => table.Bytes[LanguageMarkOffset] == AnsiMark ? Encoding.GetEncoding(1252) : null,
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
        var datum = Datum().Match(projection.Head).Groups["name"].Value;
        if (system["kind"].Value is not ("GEOGCS" or "GEOGCRS" or "GEODCRS")
            || !(Datums.IsWgs84(system["name"].Value) || (Datums.IsWgs84(datum) && !OtherAxes().IsMatch(projection.Head))))
        {
            throw projection.Place.Refusal(Datums.OnlyWgs84, system["name"].Success ? system["name"].Value : projection.Head);
        }
    }

    /// <summary>The outermost that is not a compound of a horizontal and a vertical one.</summary>
    [GeneratedRegex("""\b(?<kind>(PROJ|GEOG|GEOC|GEOD|LOCAL_|ENG)CR?S)\s*\[\s*"(?<name>[^"]*)""")]
    private static partial Regex CoordinateSystem();

    [GeneratedRegex("""\b(DATUM|ENSEMBLE)\s*\[\s*"(?<name>[^"]*)""")]
    private static partial Regex Datum();

    /// <summary>A prime meridian other than Greenwich, angles in another unit than degrees, or axes through the Earth's centre.</summary>
    [GeneratedRegex(
        """PRIMEM\s*\[\s*"[^"]*"\s*,\s*-?[0.]*[1-9]|UNIT\s*\[\s*"(grad|gon|radian|arc)|CS\s*\[\s*Cartesian""",
        RegexOptions.IgnoreCase)]
    private static partial Regex OtherAxes();
}
