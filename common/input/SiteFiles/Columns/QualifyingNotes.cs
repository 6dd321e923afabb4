using System.Text.RegularExpressions;

namespace Orbitflow.Input;

/// <summary>A title or a footnote such as "All times in CEST" changes what a column means, so it cannot be passed over.</summary>
internal static partial class QualifyingNotes
{
    private const int LongestNote = 500;

    public static void Refuse(IEnumerable<Row> notes, List<TimeColumns> times, List<MeasureColumn> measures, bool readsAxes)
    {
        var zoneless = times.Find(time => time.LacksZone);
        var altitude = measures.Find(measure => measure.Field == "altitudeMeters" && measure.LacksUnit);
        foreach (var note in notes)
        {
            var text = string.Join(' ', note.Cells).Trim();
            if (text.Length <= LongestNote && (DoubtAbout(text, zoneless, altitude) ?? DoubtAboutSigns(text, readsAxes)) is { } doubt)
            {
                throw note.Place.Refusal(doubt, text);
            }
        }
    }

    private static string? DoubtAbout(string text, TimeColumns? zoneless, MeasureColumn? altitude)
    {
        if (zoneless is not null && ZoneOfTimes().Match(text) is { Success: true } times && IsAnotherZone(times.Groups["zone"].Value))
        {
            return $"this note seems to give the time zone; put that in the header, as in \"{zoneless.Field} (Europe/Oslo)\"";
        }

        if (altitude is not null && UnitOfHeights().IsMatch(text))
        {
            return "this note seems to give the unit of altitude; put that in the header, as in \"altitude (ft)\"";
        }

        return DatumOfPlaces().Match(text) is { Success: true } places && Datums.NamesAnother(places.Groups["datum"].Value)
            ? $"this note seems to give the datum; {Datums.OnlyWgs84}"
            : null;
    }

    private static string? DoubtAboutSigns(string text, bool readsAxes) => readsAxes && Clause().Split(text).Any(TurnsSigns)
        ? "this note seems to say that west or south is positive; east and north must be, or give each value its letter, as in 10.5 W"
        : null;

    /// <summary>Pairs each direction with its sign, so that "east positive, west negative" passes.</summary>
    private static bool TurnsSigns(string clause)
    {
        var (directions, signs) = (Direction().Matches(clause), Sign().Matches(clause));
        return signs.Count == 0
            ? CountedWestwards().IsMatch(clause)
            : directions.Select((direction, index) => (direction, Sign: signs[Math.Min(index, signs.Count - 1)]))
                .Any(pair => pair.direction.Groups["usuallyNegative"].Success == pair.Sign.Groups["positive"].Success);
    }

    private static bool IsAnotherZone(string word) =>
        word.Equals("local", StringComparison.OrdinalIgnoreCase) || Zone.IsAmbiguous(word) || (Zone.Named(word) ?? Zone.Utc) != Zone.Utc;

    [GeneratedRegex(@"\b(times|deadlines|time ?zone)(:? +(are|is|in|given|shown))*:? +(?<zone>[^\s,;]*[^\s,;.])", RegexOptions.IgnoreCase)]
    private static partial Regex ZoneOfTimes();

    [GeneratedRegex(@"\b(altitude|height|elevation)s?(:| +(are +|is +)?(given +)?in) +(feet|ft|km|kilomet)", RegexOptions.IgnoreCase)]
    private static partial Regex UnitOfHeights();

    [GeneratedRegex(@"\b(datum|coordinates|positions)(:? +(are|is|in|on|given))*:? +(?<datum>\w+[- ]?[0-9]*)", RegexOptions.IgnoreCase)]
    private static partial Regex DatumOfPlaces();

    [GeneratedRegex(@"[,;.()]")]
    private static partial Regex Clause();

    [GeneratedRegex(
        @"\b((?<usuallyNegative>west|south)|east|north)(wards?|ern|erly)?\b|\b((?<usuallyNegative>(?-i:[WS]))|(?-i:[EN]))\b(?!/)",
        RegexOptions.IgnoreCase)]
    private static partial Regex Direction();

    [GeneratedRegex(
        @"(?<positive>\b(positive|plus)\b|\+ve\b|\+(?![\s]*[0-9]))|\b(negative|minus)\b|-ve\b|(?<=[=:]\s?)-(?![0-9])",
        RegexOptions.IgnoreCase)]
    private static partial Regex Sign();

    [GeneratedRegex(
        @"\b(longitudes?|latitudes?)\b(?!.*\b(east|north)).*\b(degrees|deg|counted|counts?|measured|increas\w+) +(west|south)",
        RegexOptions.IgnoreCase)]
    private static partial Regex CountedWestwards();
}
