namespace Orbitflow.Input;

/// <summary>The headers that stand for each field of a site.</summary>
internal static class Synonyms
{
    private static readonly (string Suffix, double Factor)[] NoUnit = [("", 1)];
    private static readonly (string, double)[] Degrees = [.. Same("", "deg", "degrees", "dd", "decimal", "decimaldegrees", "dms", "wgs84")];
    private static readonly (string, double)[] Seconds = [.. Same("", "s", "sec", "secs", "seconds"), ("min", 60), ("minutes", 60)];
    private static readonly (string, double)[] Metres =
        [.. Same("", "m", "meters", "metres"), ("km", 1000), ("ft", 0.3048), ("feet", 0.3048)];
    private static readonly (string, double)[] Megabytes = [.. Same("", "mb", "megabytes"), ("gb", 1000), ("gigabytes", 1000)];
    private static readonly (string, double)[] Times = [.. Same("", "utc", "time", "timeutc", "date", "datetime")];

    /// <summary>Where a table has two headers for one field, the earlier stem wins.</summary>
    private static readonly (string Field, string Stems, (string Suffix, double Factor)[] Units)[] Fields =
    [
        ("id", "id targetid stationid siteid identifier", NoUnit),
        ("name", "name targetname stationname sitename placename target station site place city label title location", NoUnit),
        ("lat", "lat latitude decimallatitude y", [.. Degrees, .. Same("n", "degn", "north")]),
        ("lon", "lon longitude long lng decimallongitude x", [.. Degrees, .. Same("e", "dege", "east")]),
        ("altitudeMeters", "altitude alt height", Metres),
        ("altitudeMeters", "elevation elev", Metres[1..]),
        ("score", "score weight value priority", NoUnit),
        ("minElevationDeg", "minelevation minimumelevation minelev minel elevationmask maskangle", Degrees),
        ("maxElevationDeg", "maxelevation maximumelevation maxelev maxel", Degrees),
        ("minAzimuthDeg", "minazimuth minimumazimuth minaz", Degrees),
        ("maxAzimuthDeg", "maxazimuth maximumazimuth maxaz", Degrees),
        ("start", "start windowstart validfrom notbefore earliest", Times),
        ("end", "end stop windowend validto validuntil notafter latest deadline", Times),
        ("satellites", "satellites", NoUnit),
        ("sizeMegabytes", "size imagesize datasize", Megabytes),
        ("durationSeconds", "duration", Seconds),
        ("minSunElevationDeg", "minsunelevation minsunelev minsun", Degrees),
        ("maxSunElevationDeg", "maxsunelevation maxsunelev maxsun", Degrees),
        ("antennas", "antennas antennacount", NoUnit),
        ("setupSeconds", "setup setuptime", Seconds),
        ("minContactSeconds", "mincontact", Seconds),
        ("downlinkMbps", "downlink downlinkrate datarate", [.. Same("", "mbps"), ("gbps", 1000)]),
        ("horizonMask", "horizonmask", NoUnit),
        ("outages", "outages", NoUnit),
    ];

    private static readonly Dictionary<string, Meaning> Meanings = Index();

    /// <summary>Case, spaces and punctuation do not count, so "Min. elevation (deg)" is minElevationDeg.</summary>
    public static Meaning? Of(string header) => Meanings.GetValueOrDefault(Key(header));

    public static string Key(string header) => string.Concat(header.Where(char.IsLetterOrDigit)).ToLowerInvariant();

    private static IEnumerable<(string, double)> Same(params string[] suffixes) => suffixes.Select(suffix => (suffix, 1.0));

    private static Dictionary<string, Meaning> Index()
    {
        var (meanings, rank) = (new Dictionary<string, Meaning>(), 0);
        foreach (var (field, stems, units) in Fields)
        {
            foreach (var stem in stems.Split(' '))
            {
                rank++;
                foreach (var (suffix, factor) in units)
                {
                    // One letter and a suffix would make words such as "ye".
                    meanings.TryAdd(stem.Length > 1 ? stem + suffix : stem, new(field, factor, rank));
                }
            }
        }

        return meanings;
    }

    /// <param name="Field">The mission's name for it.</param>
    /// <param name="Factor">Turns the header's unit into the field's.</param>
    /// <param name="Rank">Lower is the better claim.</param>
    public sealed record Meaning(string Field, double Factor, int Rank);
}
