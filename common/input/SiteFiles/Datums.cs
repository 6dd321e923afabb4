using System.Text.RegularExpressions;

namespace Orbitflow.Input;

/// <summary>The datums whose coordinates may be taken as they stand.</summary>
internal static partial class Datums
{
    public const string OnlyWgs84 = "coordinates must be WGS-84 longitude and latitude (EPSG:4326); convert them first";

    /// <summary>Also true of the modern datums that lie within a few metres of WGS-84.</summary>
    public static bool IsWgs84(string name) => Horizontal().IsMatch(Synonyms.Key(name));

    public static bool IsOfTheSeaOrEllipsoid(string name) => IsWgs84(name) || Vertical().IsMatch(Synonyms.Key(name));

    [GeneratedRegex(
        """
        crs84h?$ | (^|epsg[0-9]*|srid)(4326|4979|4258|4269|4283|7844|4167|4674|6668|4490)$
        | ^(gcs|d)?( wgs(19)?84 | worldgeodeticsystem(19)?84(ensemble)? | itrf[0-9]* | etrs(19)?89 | nad(19)?83(2011|csrs)?
                   | northamerican(datum)?1983(csrs)? | gda((19)?94|2020) | nzgd2000 | sirgas2000 | jgd20(00|11) | cgcs2000 )$
        """,
        RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture)]
    private static partial Regex Horizontal();

    [GeneratedRegex("^(a?msl|asl|hae|absolute|geoid|orthometric|egm[0-9]+|navd88|(above)?((mean)?sealevel|(wgs84)?ellipsoid(al)?))$")]
    private static partial Regex Vertical();
}
