namespace Orbitflow.Input;

/// <summary>The words that stand for each field of a site in a header.</summary>
internal static class Synonyms
{
    /// <summary>Where a table has two headers for one field, the earlier stem wins.</summary>
    private static readonly (string Field, string Stems, Units? Units)[] Fields =
    [
        ("id", "id targetid stationid siteid identifier", null),
        ("name", "name targetname stationname sitename placename target station site place city label title location", null),
        ("lat", "lat latitude decimallatitude ycoord ycoordinate y", Units.Angle),
        ("lon", "lon longitude long lng decimallongitude xcoord xcoordinate x", Units.Angle),
        ("altitudeMeters", "altitude alt height elevation elev", Units.Length),
        ("score", "score weight value priority", null),
        ("minElevationDeg", "minelevation minimumelevation minelev minel elevationmask maskangle minhorizon elevationmin", Units.Angle),
        ("maxElevationDeg", "maxelevation maximumelevation maxelev maxel elevationmax", Units.Angle),
        ("minAzimuthDeg", "minazimuth minimumazimuth minaz", Units.Angle),
        ("maxAzimuthDeg", "maxazimuth maximumazimuth maxaz", Units.Angle),
        ("start", "start windowstart validfrom notbefore earliest begin from starts", null),
        ("end", "end stop windowend validto validuntil notafter latest deadline due until to ends", null),
        ("satellites", "satellites", null),
        ("sizeMegabytes", "size imagesize datasize", Units.Data),
        ("durationSeconds", "duration", Units.Time),
        ("minSunElevationDeg", "minsunelevation minsunelev minsun", Units.Angle),
        ("maxSunElevationDeg", "maxsunelevation maxsunelev maxsun", Units.Angle),
        ("antennas", "antennas antennacount", null),
        ("setupSeconds", "setup setuptime", Units.Time),
        ("minContactSeconds", "mincontact", Units.Time),
        ("downlinkMbps", "downlink downlinkrate datarate", Units.Rate),
        ("horizonMask", "horizonmask", null),
        ("outages", "outages", null),
    ];

    private static readonly ILookup<char, Stem> StemsByInitial = Fields
        .SelectMany(row => row.Stems.Split(' '), (row, text) => (row.Field, Text: text))
        .Select((stem, rank) => new Stem(stem.Text, stem.Field, rank))
        .OrderByDescending(stem => stem.Text.Length)
        .ToLookup(stem => stem.Text[0]);

    /// <summary>Case, spaces and punctuation do not count, so "Min. elevation" is minelevation.</summary>
    public static string Key(string header) => string.Concat(header.Where(char.IsLetterOrDigit)).ToLowerInvariant();

    /// <summary>The stems that a key starts with, longest first.</summary>
    public static IEnumerable<Stem> Starting(string key) =>
        key.Length == 0 ? [] : StemsByInitial[key[0]].Where(stem => key.StartsWith(stem.Text, StringComparison.Ordinal));

    /// <summary>Null for a field that measures nothing.</summary>
    public static Units? UnitsOf(string field) => Array.Find(Fields, row => row.Field == field).Units;

    /// <summary>A lower <paramref name="Rank"/> is the better claim.</summary>
    public sealed record Stem(string Text, string Field, int Rank);
}
