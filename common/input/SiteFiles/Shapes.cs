using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using NetTopologySuite.Geometries;
using NetTopologySuite.IO;
using Orbitflow.Orders;

namespace Orbitflow.Input;

/// <summary>Degrees on WGS-84, and metres if a height is given.</summary>
internal sealed record Position(double Lon, double Lat, double? Altitude = null)
{
    public void AddTo(Node record)
    {
        record.Add("lon", Number(Lon));
        record.Add("lat", Number(Lat));
        record.SetIfAny("altitudeMeters", Altitude is { } metres ? Number(metres) : null);

        Node Number(double value) => Node.Scalar(record.Place, value.ToString(CultureInfo.InvariantCulture));
    }
}

/// <summary>Takes the one point, the lines or the polygons from a geometry of any format.</summary>
internal static partial class Shapes
{
    public const string OnlyPoints = "a target is a point, a line or a polygon, and a station is a point";

    /// <summary>The readers follow collections within collections to any depth, so a cell may hold only this many.</summary>
    private const int MostCollections = 100;

    public static string NotOnePoint(int count) => count == 0
        ? "has no point"
        : $"has {count} points, and a site is one; split the layer into single parts, so that each has its own id and score";

    public static bool IsWkt(string text) => WktStart().IsMatch(text);

    /// <summary>Whether a cell holds polygons or lines: as WKT, as hexadecimal WKB or as GeoJSON.</summary>
    public static bool IsOutline(Node? cell) => cell?.Text is { } text
        ? OutlineStart().IsMatch(text)
        : GeoJsonDrawing.IsIn(cell);

    public static Node OutlineOf(Node cell, InputLimits limits, Func<string, InputException> refusal)
    {
        if (cell.Text is not { } text || text.StartsWith('{'))
        {
            return cell.Text is null ? cell : JsonTree.FromCell(cell.Text, cell.Place, limits);
        }

        try
        {
            var geometry = IsWkt(text) ? WholeWkt(text) : WholeWkb(text);
            var srid = WktStart().Match(text).Groups["srid"] is { Success: true } stated ? stated.Value : $"{geometry.SRID}";
            return srid is "0" or "-1" || Datums.IsWgs84(srid)
                ? Node.Area(cell.Place, Drawing.Of(geometry))
                : throw refusal(Datums.OnlyWgs84);
        }
        catch (Exception failure) when (failure is ParseException or ArgumentException or FormatException or IOException
            or InvalidOperationException or OverflowException)
        {
            throw refusal("is no whole polygon or line; write it like POLYGON ((0 0, 1 0, 1 1, 0 0)), with each longitude first");
        }
    }

    public static Position FromWkt(string text, Func<string, InputException> refusal)
    {
        var start = WktStart().Match(text).Groups;
        if (start["srid"].Success && !Datums.IsWgs84(start["srid"].Value))
        {
            throw refusal(Datums.OnlyWgs84);
        }

        // The reader is not given collections, which it would follow to any depth.
        if (start["type"].Value.ToUpperInvariant() is not ("POINT" or "MULTIPOINT"))
        {
            throw refusal($"is no point; {OnlyPoints}");
        }

        try
        {
            // The reader stops at the last bracket whatever follows, and fails on letters beyond ASCII.
            var wkt = text[start["type"].Index..];
            return PointOf(WholePoints().IsMatch(wkt) ? new WKTReader().Read(wkt) : throw new FormatException(), refusal);
        }
        catch (Exception failure) when (failure is ParseException or ArgumentException or FormatException or InvalidOperationException)
        {
            throw refusal("is not valid WKT; write it like POINT (17.13 46.1), with the longitude first");
        }
    }

    /// <summary>A point as hexadecimal WKB, which is how PostGIS copies a geometry to CSV.</summary>
    public static bool IsWkb(string text) => WkbPoint().IsMatch(text);

    public static Position FromWkb(string text, Func<string, InputException> refusal)
    {
        try
        {
            var point = new WKBReader().Read(Convert.FromHexString(text));
            return point.SRID <= 0 || Datums.IsWgs84($"{point.SRID}") ? PointOf(point, refusal) : throw refusal(Datums.OnlyWgs84);
        }
        catch (Exception failure) when (failure is ParseException or ArgumentException or IOException)
        {
            throw refusal("is not a whole point in WKB");
        }
    }

    public static Position PointOf(Geometry geometry, Func<string, InputException> refusal) => geometry switch
    {
        not IPuntal => throw refusal($"is no point; {OnlyPoints}"),
        { Coordinates: [var point] } => new(point.X, point.Y, double.IsNaN(point.Z) ? null : point.Z),
        _ => throw refusal(NotOnePoint(geometry.NumPoints)),
    };

    [GeneratedRegex(
        @"^(SRID=(?<srid>[0-9]+);\s*)?(?<type>(MULTI)?(POINT|LINESTRING|POLYGON)|GEOMETRYCOLLECTION)\s*(Z|M|ZM)?\s*(\(|EMPTY)",
        RegexOptions.IgnoreCase | RegexOptions.ExplicitCapture)]
    private static partial Regex WktStart();

    private static Geometry WholeWkt(string text)
    {
        var wkt = text[WktStart().Match(text).Groups["type"].Index..];
        return Ascii.IsValid(wkt) && wkt.EndsWith(')') && wkt.Count('(') == wkt.Count(')') && WktCollection().Count(wkt) <= MostCollections
            ? new WKTReader { FixStructure = true }.Read(wkt)
            : throw new FormatException();
    }

    private static Geometry WholeWkb(string text) => WkbCollection().Count(text) <= MostCollections
        ? new WKBReader { IsStrict = false }.Read(Convert.FromHexString(text))
        : throw new FormatException();

    [GeneratedRegex("GEOMETRYCOLLECTION", RegexOptions.IgnoreCase)]
    private static partial Regex WktCollection();

    /// <summary>The header of a geometry collection, in either byte order and with any dimensions. No other type can nest.</summary>
    [GeneratedRegex("01070000[02468ACE]0|00[02468ACE]0000007|01(EF03|D707|BF0B)0000|000000(03EF|07D7|0BBF)", RegexOptions.IgnoreCase)]
    private static partial Regex WkbCollection();

    [GeneratedRegex(
        """^((SRID=[0-9]+;\s*)?(GEOMETRYCOLLECTION.*)?(MULTI)?(POLYGON|LINESTRING)\s*(Z|M|ZM)?\s*\("""
        + """|010[23567]0000[02468ACE]0[0-9A-F]{60}"""
        + """|\{.*"(Multi)?(Polygon|LineString)")""",
        RegexOptions.IgnoreCase | RegexOptions.ExplicitCapture)]
    private static partial Regex OutlineStart();

    [GeneratedRegex("^01010000[02468ACE]0([0-9A-F]{2}){16,36}$", RegexOptions.IgnoreCase | RegexOptions.ExplicitCapture)]
    private static partial Regex WkbPoint();

    [GeneratedRegex(@"^[A-Za-z ]+(\(([-+0-9.eE ,\n]|\([-+0-9.eE \n]*\))*\))?$", RegexOptions.ExplicitCapture)]
    private static partial Regex WholePoints();
}
