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

    private static bool IsYes(string text) => text.ToUpperInvariant() is "1" or "Y" or "YES" or "TRUE" or "X";

    private static bool IsFlagOfSign(string words, List<string> values) => words.Trim() == "sign"
        ? values.Exists(value => value is "-" or "-1")
        : SouthOrWest().IsMatch(words) && values.Exists(IsYes) && values.Distinct().Count() <= 2;

    [GeneratedRegex(@"^ *(is )?(south|west)(ern)?( hemisphere)?$")]
    private static partial Regex SouthOrWest();

    [GeneratedRegex(@"\b(lat|latitude|lon|long|lng|longitude) ?[0-9]$|\b(minut\w*|arc ?min\w*)")]
    private static partial Regex MinuteWords();

    [GeneratedRegex(@"\b(dst|daylight|summer ?time)\b")]
    private static partial Regex SummerTimeWords();

    [GeneratedRegex(@"\b(?<field>start|end) (time )?(hh?|hrs?|mm|mins?|minutes?|ss|secs?|seconds?)$")]
    private static partial Regex ClockPart();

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
        return values.Count == 0 ? null : AboutPlace(words, values)
            ?? AboutMinutes(column, words, values)
            ?? AboutUnits(words, values)
            ?? AboutZones(column, words, values)
            ?? AboutClocks(column, words, values);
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

        if (place.LacksHemispheres && !place.HasSigns && IsFlagOfSign(words, values))
        {
            return $"may be a hemisphere; give the coordinates their signs {OrElse}";
        }

        var isDatum = DatumWords().IsMatch(words)
            ? !values.TrueForAll(value => Datums.IsWgs84(value) || IsOfHeightsOrDates(value))
            : values.Exists(Datums.NamesAnother) && values.TrueForAll(value => Datums.NamesAnother(value) || Datums.IsWgs84(value));
        return isDatum ? $"may be the datum of the coordinates, and is not WGS-84; convert them {OrElse}" : null;

        static bool IsOfHeightsOrDates(string value) => Datums.IsOfTheSeaOrEllipsoid(value) || TimeText.LooksLikeADate(value);
    }

    /// <summary>A header that was merged over degrees, minutes and seconds is saved over the first of them only.</summary>
    private string? AboutMinutes(int column, string words, List<string> values) =>
        (words.Length == 0 || MinuteWords().IsMatch(words))
        && values.TrueForAll(value => Scalars.TryNumber(value.Replace(',', '.'), out var number) && number is >= 0 and <= 60)
        && place?.WholeDegreeColumns.Contains(column - 1) == true
            ? $"may be the minutes of the angle before it; head it \"min\" {OrElse}"
            : null;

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

    private string? AboutZones(int column, string words, List<string> values)
    {
        if (SummerTimeWords().IsMatch(words) && values.Exists(IsYes) && times.Find(time => time.HasOffsetColumn) is { } shifted)
        {
            return $"may add an hour to the offset of {shifted.Field}; give the whole offset in one column, and remove this one";
        }

        var isOffset = words.Trim() == "offset" && times.Exists(time => time.LastColumn == column - 1);
        var isZone = ZoneWords().IsMatch(words) || isOffset
            ? values.Exists(value => Zone.InCell(value) != Zone.Utc && !TimeText.LooksLikeADate(value) && !TimeText.IsTimeOfDay(value))
            : values.TrueForAll(value => Zone.Named(value) is not null) && values.Exists(Zone.IsNothingElse);
        return isZone && times.Find(time => time.LacksZone) is { } zoneless
            ? $"may be the time zone of {zoneless.Field}; head it \"{zoneless.Field} time zone\" {OrElse}"
            : null;
    }

    private string? AboutClocks(int column, string words, List<string> values)
    {
        if (times.Count > 0 && values.TrueForAll(value => Synonyms.Key(value) is "am" or "pm"))
        {
            return $"may be the half of the day of {times[0].Field}; write it in the cell with the time {OrElse}";
        }

        if (ClockPart().Match(words) is { Success: true } part && times.Exists(time => time.Field == part.Groups["field"].Value))
        {
            return $"may be part of the time of {part.Groups["field"]}; write the time of day in one cell {OrElse}";
        }

        var isClock = values.TrueForAll(TimeText.IsTimeOfDay);
        bool MayComplete(TimeColumns time) => time.BareDateColumn is { } date
            && (columns[column] is { Field: "", Role: Role.TimeOfDay } || (isClock && (column == date + 1 || ClockWords().IsMatch(words))));
        return times.FindLast(MayComplete) is { } bare
            ? $"may be the time of day of {bare.Field}; head it \"{bare.Field} time\" {OrElse}"
            : null;
    }
}
