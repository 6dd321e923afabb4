using System.Text.RegularExpressions;

namespace Orbitflow.Input;

/// <summary>The datums whose coordinates may be taken as they stand.</summary>
internal static partial class Datums
{
    public const string OnlyWgs84 = "coordinates must be WGS-84 longitude and latitude (EPSG:4326); convert them first";

    /// <summary>Also true of the modern datums that lie within a few metres of WGS-84.</summary>
    public static bool IsWgs84(string name) => Horizontal().IsMatch(Synonyms.Key(Realisation().Replace(name, "")));

    /// <summary>Whether the text can only be the name of a datum or a grid that lies far from WGS-84.</summary>
    public static bool NamesAnother(string text) => Others().IsMatch(Synonyms.Key(text)) && !IsWgs84(text);

    public static bool IsOfTheSeaOrEllipsoid(string name) => IsWgs84(name) || Vertical().IsMatch(Synonyms.Key(name));

    [GeneratedRegex(
        """
        crs84h?$ | (^|epsg[0-9]*|srid)(4326|4979|4258|4269|4283|7844|4167|4674|6668|4490)$
        | ^(gcs|d)?( wgs(19)?84 | worldgeodeticsystem(19)?84(ensemble)? | itrf[0-9]* | etrs(19)?89 | nad(19)?83(2011|csrs)?
                   | northamerican(datum)?1983(csrs)? | gda((19)?94|2020) | nzgd2000 | sirgas2000 | jgd20(00|11) | cgcs2000 )$
        """,
        RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture)]
    private static partial Regex Horizontal();

    /// <summary>As in "WGS 84 (G1762)", or the decimals that a program gives to a code.</summary>
    [GeneratedRegex(@" ?\(?G[0-9]{3,4}\)?$|\.0$")]
    private static partial Regex Realisation();

    [GeneratedRegex(
        """
        ^( nad(19)?27 | ed(19)?50 | osgb(19)?36 | gcj02 | bd09(ll)? | agd(66|84) | sad69 | nzgd49 | dhdn | ch1903 | tokyodatum
         | pulkovo(19)?42 | sk42 | beijing(19)?54 | bessel(1841)? | clarke18[0-9]{2} | airy1830 | epsg[0-9]{4,5} | utm(zone)?[0-9]+[a-z]? )$
        """,
        RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture)]
    private static partial Regex Others();

    [GeneratedRegex(
        "^(a?msl|asl|hae|absolute|clamptoground|geoid|orthometric|egm[0-9]+|navd88|(above)?((mean)?sealevel|(wgs84)?ellipsoid(al)?))$")]
    private static partial Regex Vertical();
}
