using System.Text.RegularExpressions;

namespace Orbitflow.Input;

/// <summary>Reads what follows a field's own word in a header.</summary>
internal static partial class Qualifiers
{
    private const int MostWords = 8;

    private static readonly Dictionary<string, string> OfAngles = Vocabulary(
        ("", "in of and decimal dec signed geodetic wgs84 wgs1984 epsg4326 etrs89 nad83 gda94 gda2020 itrf value"),
        ("deg", "deg degs degree degrees d dd"),
        ("min", "min mins minute minutes m mm mn arcmin arcminutes"),
        ("sec", "sec secs second seconds ss arcsec arcseconds"),
        ("dms", "dms dm ddm"),
        ("rad", "rad radians"),
        ("hemisphere", "hemisphere hemi hem h dir direction ref sign cardinal ns sn ew we nors eorw northsouth eastwest indicator"),
        ("positive", "n north e east"),
        ("negative", "south w west"),
        ("s", "s"),
        ("unit", "unit units uom"),
        ("datum", "datum crs"),
        ("unknown", "nad27 ed50 osgb36 tokyo gcj02 bd09 geocentric"));

    private static readonly Dictionary<string, string> OfTimes = Vocabulary(
        ("", "in of at iso iso8601 rfc3339 yyyymmdd ddmmyyyy mmddyyyy hhmm hhmmss 24h and timestamp dt"),
        ("date", "date day"),
        ("time", "time timeofday hour hours"),
        ("zone", "timezone tz zone offset utcoffset"),
        ("local", "local lt"),
        ("unknown", "gps tai"));

    /// <summary>Null if the header is about something else, as "lat_error" is.</summary>
    public static Heading? Read(Synonyms.Stem stem, string suffix)
    {
        suffix = Aside().Replace(suffix, "");
        var bracket = suffix.IndexOfAny(['(', '[']);
        if (ReadKnown(stem, suffix) is { } heading)
        {
            return heading;
        }

        if (bracket < 0 || ReadKnown(stem, suffix[..bracket]) is not { } before)
        {
            return null;
        }

        // A size in square kilometres and a height in floors are none of ours, but an altitude in an unknown unit is still one.
        var isMeasured = stem.Field is "start" or "end" || Synonyms.UnitsOf(stem.Field) is { } units && units != Units.Data;
        return stem.Text is "score" or "id" or "name" || before.Role is Role.Hemisphere or Role.Unit or Role.Zone or Role.Datum ? before
            : isMeasured && !before.IsDoubtful && stem.Text is not ("x" or "y" or "height") ? before with { Role = Role.Unknown }
            : null;
    }

    private static Heading? ReadKnown(Synonyms.Stem stem, string suffix) => stem.Field switch
    {
        "lat" or "lon" => OfCoordinate(stem, suffix),
        "start" or "end" => OfTime(stem, suffix),
        _ when Synonyms.UnitsOf(stem.Field) is { } units => OfMeasure(stem, suffix, units),
        _ => Synonyms.Key(suffix).Length == 0 ? new(stem.Field, Role.Value) : null,
    };

    private static Heading? OfCoordinate(Synonyms.Stem stem, string suffix)
    {
        var key = Synonyms.Key(DegreesSouth().Replace(suffix, "south"));
        var second = key.StartsWith("and", StringComparison.Ordinal) ? key[3..] : key;
        var other = Synonyms.Starting(second).FirstOrDefault(next => next.Field == (stem.Field == "lat" ? "lon" : "lat"));

        // One letter and a suffix would make words such as "ye".
        if ((stem.Text.Length == 1 && other is null && suffix is [var next, ..] && char.IsLetter(next))
            || Words(other is null ? key : second[other.Text.Length..], OfAngles) is not { } words)
        {
            return null;
        }

        var heading = new Heading(stem.Field, Role.Value)
        {
            Factor = words.Contains("rad") ? Units.Angle.FactorOf("rad")
                : words.Contains("negative") ? -1
                : words.Contains("deg") ? 1
                : null,
            IsSexagesimal = words.Contains("dms") || (words.Contains("deg") && words.Contains("min")),
        };
        return words switch
        {
            _ when words.Contains("unknown") => heading with { Role = Role.Unknown },
            _ when other is not null => heading with { Role = Role.Pair },
            _ when words.Contains("unit") => heading with { Role = Role.Unit },
            _ when words.Contains("datum") => heading with { Role = Role.Datum },
            _ when heading.IsSexagesimal => heading,
            _ when words.Contains("hemisphere") && !words.Contains("deg") => heading with { Role = Role.Hemisphere },
            _ when words.Contains("min") => heading with { Role = Role.Minutes },
            _ when words.Contains("sec") => heading with { Role = Role.Seconds },
            _ when words.Contains("s") && words.Contains("deg") => heading with { Factor = -1 },

            // Seconds if there are minutes too. If not, it is south, or the plural in "lats".
            _ when words.Contains("s") => heading with { Role = Role.Seconds, IsDoubtful = true, Factor = suffix is "s" or "S" ? 1 : -1 },
            _ => heading,
        };
    }

    private static Heading? OfTime(Synonyms.Stem stem, string suffix)
    {
        var zoneText = ZoneText().Matches(suffix)
            .FirstOrDefault(match => Zone.Named(match.Value) is not null || Zone.IsAmbiguous(match.Value));
        var key = Synonyms.Key(zoneText is null ? suffix : suffix.Remove(zoneText.Index, zoneText.Length));
        var zone = zoneText is null ? null : Zone.Named(zoneText.Value);
        if (zoneText is null && key.EndsWith("utc", StringComparison.Ordinal))
        {
            (key, zone) = (key[..^3], Zone.Utc);
        }

        if (Words(key, OfTimes) is not { } words)
        {
            return null;
        }

        var role = words switch
        {
            _ when words.Contains("zone") => Role.Zone,
            _ when words.Contains("unknown") || (zoneText is not null && zone is null) => Role.Unknown,
            _ when words.Contains("date") == words.Contains("time") => Role.Value,
            _ => words.Contains("date") ? Role.Date : Role.TimeOfDay,
        };
        return new(stem.Field, role)
        {
            Zone = role == Role.Zone ? null : zone,
            IsLocal = words.Contains("local") && zone is null,
            IsDoubtful = stem.Text is "from" or "to" or "due" or "begin" or "until" or "starts" or "ends" || key is "day" or "dt",
        };
    }

    private static Heading? OfMeasure(Synonyms.Stem stem, string suffix, Units units)
    {
        // "elevation" is a height or an angle, as its unit says.
        var heading = new Heading(stem.Field, Role.Value) { IsDoubtful = stem.Text is "elevation" or "elev" };
        var unit = NoUnit().Replace(suffix, "");
        return Synonyms.Key(unit) switch
        {
            "" => heading,
            "unit" or "units" or "uom" or "unitof" or "unitsof" => heading with { Role = Role.Unit },
            "datum" or "ref" or "reference" when units == Units.Length => heading with { Role = Role.Datum },
            "agl" or "magl" or "ftagl" when units == Units.Length => heading with { Role = Role.Unknown },
            _ => units.FactorOf(unit) is { } factor ? heading with { Factor = factor, IsDoubtful = false } : null,
        };
    }

    /// <summary>The meanings of the words that make up the key, of which at most one is a single letter. Null if none do.</summary>
    private static List<string>? Words(string key, Dictionary<string, string> vocabulary, int most = MostWords, bool hasLetter = false)
    {
        if (key.Length == 0)
        {
            return [];
        }

        for (var length = key.Length; most > 0 && length > (hasLetter ? 1 : 0); length--)
        {
            if (vocabulary.TryGetValue(key[..length], out var meaning)
                && Words(key[length..], vocabulary, most - 1, hasLetter || length == 1) is { } rest)
            {
                return [meaning, .. rest];
            }
        }

        return null;
    }

    private static Dictionary<string, string> Vocabulary(params (string Meaning, string Words)[] rows) =>
        rows.SelectMany(row => row.Words.Split(' '), (row, word) => (word, row.Meaning)).ToDictionary();

    [GeneratedRegex(@"((UTC|GMT) ?|(?<=[(\[]))[-+−] ?[0-9]{1,2}(:?[0-9]{2})?|[A-Z][a-z]+(/[A-Z][-A-Za-z_]+)+|[A-Za-z]+")]
    private static partial Regex ZoneText();

    /// <summary>What a form tells whoever fills it in: that a cell is optional, or its range.</summary>
    [GeneratedRegex(@"[(\[](required|optional|[-−±]?(0|90|180) ?(to|\.\.|[-–]) ?\+?(90|180|360))[)\]]", RegexOptions.IgnoreCase)]
    private static partial Regex Aside();

    /// <summary>Without its space, "deg S" would be the plural.</summary>
    [GeneratedRegex("(?<=deg(rees?)?[ ._]+)s(?![a-z])", RegexOptions.IgnoreCase)]
    private static partial Regex DegreesSouth();

    /// <summary>Words that leave the unit as it is. The sea and the ellipsoid are too near each other to matter to a pass.</summary>
    [GeneratedRegex(
        @"(?<![a-z])(in|angle|decimal|dms|a?msl|a\.?s\.?l|hae|wgs[- ]?84|(above )?((mean )?sea level|ellipsoid(al)?)|hh:mm:ss)(?![a-z])",
        RegexOptions.IgnoreCase)]
    private static partial Regex NoUnit();
}
