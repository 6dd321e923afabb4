using System.Text.RegularExpressions;

namespace Orbitflow.Input;

/// <summary>
/// Looks through the columns that no field has taken for one that seems to qualify a column that is read. To ignore it would be to
/// misread the file, and to use it would be a guess.
/// </summary>
internal sealed partial class StrayQualifiers(ColumnSet columns, PlaceColumns? place, List<TimeColumns> times, List<MeasureColumn> measures)
{
    /// <summary>Enough to tell what a column holds.</summary>
    private const int SampledRecords = 1000;

    private const string OrElse = "if it is, or else remove it";

    public static void Refuse(ColumnSet columns, PlaceColumns? place, List<TimeColumns> times, List<MeasureColumn> measures)
    {
        var search = new StrayQualifiers(columns, place, times, measures);
        foreach (var column in Enumerable.Range(0, columns.Headers.Length).Where(column => columns.IsFree(column)))
        {
            if (search.DoubtAbout(column) is { } doubt)
            {
                throw columns.Refusal(column, doubt);
            }
        }
    }

    private static bool IsHemisphere(string text) => char.IsLetter(text[0]) && Hemispheres.SignIn(text, Coordinate.Latitude) is not null;

    /// <summary>Several values, all about the same axes. One alone could be a radio band, and a mix the way that a slope faces.</summary>
    private static bool AreOpposites(List<string> values)
    {
        var signs = values.Select(text => (Hemispheres.SignIn(text, Coordinate.Latitude), Hemispheres.SignIn(text, Coordinate.Longitude)));
        return signs.Distinct().Count() > 1 && signs.DistinctBy(pair => (pair.Item1 == 0, pair.Item2 == 0)).Count() == 1;
    }

    private static bool IsNegativeHemisphere(string text) =>
        Hemispheres.SignIn(text, Coordinate.Latitude) < 0 || Hemispheres.SignIn(text, Coordinate.Longitude) < 0;

    [GeneratedRegex(@"\b(lat|latitude|lon|long|lng|longitude|hemi\w*|quadrant|n ?s|e ?w)\b")]
    private static partial Regex HemisphereWords();

    [GeneratedRegex(@"\b(datum|crs|srs|srid|epsg|(coordinate|coord|reference|ref) (system|sys)|spatial ref\w*)\b")]
    private static partial Regex DatumWords();

    [GeneratedRegex(@"\b(units?|uom|in)\b")]
    private static partial Regex UnitWords();

    [GeneratedRegex(@"\b(time ?zones?|tz|utc|gmt|time (system|scale|standard|basis))\b")]
    private static partial Regex ZoneWords();

    [GeneratedRegex(@"\b(time|hours?|clock)\b")]
    private static partial Regex ClockWords();

    private string? DoubtAbout(int column)
    {
        var words = string.Join(' ', Headings.WordsOf(columns.Headers[column]));
        List<string> values = [.. columns.ValuesOf(column).Take(SampledRecords)];
        return values.Count == 0 ? null : AboutPlace(words, values) ?? AboutUnits(words, values) ?? AboutTimes(column, words, values);
    }

    private string? AboutPlace(string words, List<string> values)
    {
        if (place is null)
        {
            return null;
        }

        if (place.LacksHemispheres && values.TrueForAll(IsHemisphere) && values.Exists(IsNegativeHemisphere)
            && (HemisphereWords().IsMatch(words) || (!place.HasSigns && AreOpposites(values))))
        {
            return $"may be a hemisphere; head it \"N/S\" or \"E/W\" beside an angle of its own {OrElse}";
        }

        return DatumWords().IsMatch(words) && !values.TrueForAll(value => Datums.IsWgs84(value) || IsOfHeightsOrDates(value))
            ? $"may be the datum of the coordinates, and is not WGS-84; convert them {OrElse}"
            : null;

        static bool IsOfHeightsOrDates(string value) => Datums.IsOfTheSeaOrEllipsoid(value) || TimeText.LooksLikeADate(value);
    }

    private string? AboutUnits(string words, List<string> values)
    {
        if (!UnitWords().IsMatch(words))
        {
            return null;
        }

        var field = measures.Find(measure => values.Exists(measure.WouldChangeWith))?.Field
            ?? (place is not null && values.Exists(value => Units.Angle.FactorOf(value) is not (null or 1)) ? "lat" : null);
        return field is null ? null : $"may be the unit of {field}; head it \"{field} unit\" {OrElse}";
    }

    private string? AboutTimes(int column, string words, List<string> values)
    {
        if (times.Count == 0)
        {
            return null;
        }

        if (values.TrueForAll(value => Synonyms.Key(value) is "am" or "pm"))
        {
            return $"may be the half of the day of {times[0].Field}; write it in the cell with the time {OrElse}";
        }

        var isZone = ZoneWords().IsMatch(words)
            ? values.Exists(value => Zone.InCell(value) != Zone.Utc && !TimeText.LooksLikeADate(value) && !TimeText.IsTimeOfDay(value))
            : values.TrueForAll(value => value.Contains('/', StringComparison.Ordinal) && Zone.Named(value) is not null);
        if (isZone && times.Find(time => time.LacksZone) is { } zoneless)
        {
            return $"may be the time zone of {zoneless.Field}; head it \"{zoneless.Field} time zone\" {OrElse}";
        }

        var isClock = values.TrueForAll(TimeText.IsTimeOfDay);
        bool MayComplete(TimeColumns time) => time.BareDateColumn is { } date
            && (columns[column] is { Field: "", Role: Role.TimeOfDay } || (isClock && (column == date + 1 || ClockWords().IsMatch(words))));
        return times.FindLast(MayComplete) is { } bare
            ? $"may be the time of day of {bare.Field}; head it \"{bare.Field} time\" {OrElse}"
            : null;
    }
}
