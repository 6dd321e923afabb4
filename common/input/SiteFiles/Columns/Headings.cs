using System.Text.RegularExpressions;

namespace Orbitflow.Input;

/// <summary>Reads a header as a prefix, the word for a field, and what qualifies it: "site_" "altitude" "(ft)".</summary>
internal static partial class Headings
{
    private const int LongestHeader = 100;

    /// <summary>Puts every prefixed header behind every plain one.</summary>
    private const int PrefixRank = 1000;

    private static readonly Dictionary<string, Heading> Alone = new (string Keys, Heading Heading)[]
    {
        ("ns nors northsouth nsindicator", new("lat", Role.Hemisphere)),
        ("ew we eorw eastwest ewindicator", new("lon", Role.Hemisphere)),
        ("hemisphere hemispheres hemi hem", new("", Role.Hemisphere)),
        ("min mins minute minutes m", new("", Role.Minutes)),
        ("sec secs second seconds s", new("", Role.Seconds)),
        ("date day dateutc", new("", Role.Date)),
        ("time timeofday hour", new("", Role.TimeOfDay)),
        ("timeutc", new("", Role.TimeOfDay) { Zone = Zone.Utc }),
        ("localtime timelocal", new("", Role.TimeOfDay) { IsLocal = true }),
        ("timezone tz tzid tzname timezonename utcoffset gmtoffset tzoffset timezoneoffset", new("", Role.Zone)),
        ("zone offset", new("", Role.Zone) { IsDoubtful = true }),
        ("unit units uom unitofmeasure", new("", Role.Unit)),
        ("datum geodeticdatum mapdatum horizontaldatum crs srs srid epsg epsgcode coordinatesystem", new("", Role.Datum)),
        ("verticaldatum altitudemode", new("altitudeMeters", Role.Datum)),
    }.SelectMany(row => row.Keys.Split(' '), (row, key) => (key, row.Heading)).ToDictionary();

    /// <summary>Null if it says nothing that is known.</summary>
    public static Heading? Of(string header)
    {
        if (header.Length is 0 or > LongestHeader || Scalars.TryNumber(header, out _))
        {
            return null;
        }

        var text = Spelt(header);
        if (Alone.TryGetValue(Synonyms.Key(text), out var alone))
        {
            return alone;
        }

        foreach (Match word in WordStart().Matches(text))
        {
            var prefix = Synonyms.Key(text[..word.Index]);
            var rest = text[word.Index..];
            if (AtStem(rest, prefix) is { } found)
            {
                return found;
            }

            if (Alone.TryGetValue(Synonyms.Key(rest), out alone))
            {
                return alone with { Prefix = prefix };
            }
        }

        return NotAtAWord(text);
    }

    /// <summary>Whether the header names a place without saying which coordinate comes first, as "geometry" does.</summary>
    public static bool NamesAPlace(string header) => header.Length <= LongestHeader && PlaceWord().IsMatch(Synonyms.Key(header));

    /// <summary>As keys, parted at spaces, punctuation and changes of case.</summary>
    public static string[] WordsOf(string header) =>
        header.Length > LongestHeader ? [] : [.. WordStart().Replace(header, "\n$0").Split('\n').Select(Synonyms.Key)];

    /// <summary>The marks for degrees, minutes and seconds as words, unless they only quote the header.</summary>
    private static string Spelt(string header) => header[0] is '\'' or '"' && header.Length > 1 ? header : Mark().Replace(header, mark =>
        mark.Value is "°" or "º" ? " deg " : mark.Value is "'" or "′" or "’" ? " min " : " sec ");

    /// <summary>A header such as TARGETLAT shows no start of its second word.</summary>
    private static Heading? NotAtAWord(string text) =>
        Subject().Match(text) is { Success: true } subject ? AtStem(text[subject.Length..], Synonyms.Key(subject.Value)) : null;

    private static Heading? AtStem(string text, string prefix)
    {
        foreach (var stem in Synonyms.Starting(Synonyms.Key(text)))
        {
            var suffix = After(text, stem.Text.Length);

            // A qualifier may come first, as in "date from" or "unit of altitude".
            if (prefix.Length > 1 && Qualifiers.Read(stem, $"{prefix} {suffix}") is { } turned
                && (turned.Role != Role.Unknown || Datums.NamesAnother(prefix)))
            {
                return turned with { Rank = stem.Rank + PrefixRank };
            }

            if (Qualifiers.Read(stem, suffix) is { } heading)
            {
                return heading with { Rank = stem.Rank + (prefix.Length > 0 ? PrefixRank : 0), Prefix = prefix };
            }
        }

        return null;
    }

    private static string After(string text, int letters)
    {
        var index = 0;
        while (letters > 0)
        {
            letters -= char.IsLetterOrDigit(text[index++]) ? 1 : 0;
        }

        return text[index..];
    }

    [GeneratedRegex(@"(?<![\p{L}\d])\p{L}|(?<=[\p{Ll}\d])\p{Lu}|(?<=\p{Lu})\p{Lu}(?=\p{Ll}{2})")]
    private static partial Regex WordStart();

    [GeneratedRegex("""[°º"″]|''|['′’](?!s\b)""")]
    private static partial Regex Mark();

    [GeneratedRegex("^(target|station|site|gps)", RegexOptions.IgnoreCase)]
    private static partial Regex Subject();

    [GeneratedRegex(
        """
        ( ^(point|geopoint|shape|gps|geolocation|geo|loc|pos|center|centre|footprint|aoi|area|polygon|boundary|outline)
        | wkt | wkb | astext | geom | geometry | geog | geography | centroid | coords? | coordinates? | position | location )
        (wgs84|dms|dd)?$
        """,
        RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex PlaceWord();
}
