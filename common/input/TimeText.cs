using System.Globalization;
using System.Text.RegularExpressions;

namespace Orbitflow.Input;

/// <summary>A time as it is written, before any zone is applied. <paramref name="Zone"/> is null if it names none.</summary>
internal readonly record struct StatedTime(DateTime Clock, bool IsDateAlone, Zone? Zone);

/// <summary>Reads times as people and ground systems write them. No zone means UTC, whatever the machine's zone or culture.</summary>
public static partial class TimeText
{
    /// <summary>
    /// Accepts RFC 3339, a space for the T, CCSDS day-of-year, named months and zone names that have one meaning. A date such as
    /// 01/02/2026 is refused, since its order cannot be known. Second 60 is the start of the next minute.
    /// </summary>
    public static bool TryParse(string? text, out DateTimeOffset moment)
    {
        var read = Stated(text) is { } stated ? (stated.Zone ?? Zone.Utc).MomentOf(stated.Clock) : null;
        moment = read ?? default;
        return read is not null;
    }

    /// <summary>Null if the text is no date or time.</summary>
    internal static StatedTime? Stated(string? text)
    {
        if (Shape().Match(text?.Trim() ?? "") is not { Success: true, Groups: var parts } || ReadDate(parts) is not { } date)
        {
            return null;
        }

        var (hour, minute) = (Whole(parts["hour"]), Whole(parts["minute"]));
        var second = parts["second"].Success ? decimal.Parse(parts["second"].Value.Replace(',', '.'), CultureInfo.InvariantCulture) : 0;
        var clockHolds = (hour < 24 && minute < 60 && second < 61) || (hour, minute, second) == (24, 0, 0);
        var zone = parts["zone"].Success ? Zone.Named(parts["zone"].Value) : null;
        if (!clockHolds || (parts["zone"].Success && zone is null) || (parts["half"].Success && hour is < 1 or > 12))
        {
            return null;
        }

        hour = parts["half"].Success ? (hour % 12) + (parts["half"].Value is "P" or "p" ? 12 : 0) : hour;
        var ticks = date.Ticks + new TimeSpan(hour, minute, 0).Ticks + (long)Math.Round(second * TimeSpan.TicksPerSecond);
        return ticks > DateTime.MaxValue.Ticks ? null : new(new(ticks), IsDateAlone: !parts["hour"].Success, zone);
    }

    internal static bool IsTimeOfDay(string? text) => text is not null && TimeOfDay().IsMatch(text);

    internal static bool LooksLikeADate(string text) => YearLast().IsMatch(text) || Stated(text) is not null;

    internal static string WhyNot(string text) => text switch
    {
        _ when YearLast().IsMatch(text) =>
            "is ambiguous, as it does not say which number is the month; write year-month-day, like 2026-04-28T09:30:00Z",
        _ when IsTimeOfDay(text) => "is a time of day with no date; write it like 2026-04-28T09:30:00Z",
        _ when Stated(text) is { Zone.HasRules: true } => Zone.NoSuchMoment,
        _ when Shape().Match(text.Trim()).Groups["zone"] is { Value: [>= 'A', ..] and var zone } && Zone.Named(zone) is null =>
            $"{Place.Printable(zone)} {Zone.WhyNot(zone)}",
        _ => "is not a time; write it like 2026-04-28T09:30:00Z",
    };

    private static DateTime? ReadDate(GroupCollection parts)
    {
        var (year, day) = (Whole(parts["year"]), Whole(parts["day"]));
        if (year == 0)
        {
            return null;
        }

        if (parts["dayOfYear"].Success)
        {
            var number = Whole(parts["dayOfYear"]);
            return number >= 1 && number <= (DateTime.IsLeapYear(year) ? 366 : 365) ? new DateTime(year, 1, 1).AddDays(number - 1) : null;
        }

        var month = parts["monthName"] is { Success: true, Value: var name }
            ? 1 + Array.FindIndex(
                DateTimeFormatInfo.InvariantInfo.MonthNames, full => full.StartsWith(name, StringComparison.OrdinalIgnoreCase))
            : Whole(parts["month"]);
        return month is >= 1 and <= 12 && day >= 1 && day <= DateTime.DaysInMonth(year, month) ? new DateTime(year, month, day) : null;
    }

    private static int Whole(Group digits) => digits.Success ? int.Parse(digits.ValueSpan, CultureInfo.InvariantCulture) : 0;

    [GeneratedRegex(
        """
        ^((mon|tues?|wed(nes)?|thu(rs)?|fri|sat(ur)?|sun)(day)?,?\ )?
         ( (?<year>[0-9]{4}) ( [-/.](?<month>[0-9]{1,2})[-/.](?<day>[0-9]{1,2}) | -(?<dayOfYear>[0-9]{3})
                             | (?<month>[0-9]{2})(?<day>[0-9]{2}) )
         | (?<day>[0-9]{1,2})[-\ ](?<monthName>[a-z]{3,9})[-\ ](?<year>[0-9]{4})
         | (?<monthName>[a-z]{3,9})\ (?<day>[0-9]{1,2}),?\ (?<year>[0-9]{4}) )
        ( (T|,?\s{1,9})
          ( (?<hour>[0-9]{1,2}):(?<minute>[0-9]{2})(:(?<second>[0-9]{2}([.,][0-9]{1,24})?))?
          | (?<hour>[0-9]{2})(?<minute>[0-9]{2})(?<second>[0-9]{2}([.,][0-9]{1,24})?)
          | (?<hour>[0-9]{1,2})(?=\s?[AP]\.?M) )
          (\s?(?<half>[AP])\.?M(?![a-y])\.?)?
          \s{0,3}(?<zone>[-+−(a-z].{0,80})?
        | (\s{1,3}|(?=Z$))(?<zone>[(a-z].{0,80}) )?$
        """,
        RegexOptions.IgnorePatternWhitespace | RegexOptions.IgnoreCase | RegexOptions.ExplicitCapture | RegexOptions.CultureInvariant)]
    private static partial Regex Shape();

    [GeneratedRegex(@"^[0-9]{1,2}(:[0-9]{2}|\s?[AP]\.?M)", RegexOptions.IgnoreCase)]
    private static partial Regex TimeOfDay();

    [GeneratedRegex("^[0-9]{1,2}[-/.][0-9]{1,2}[-/.][0-9]{2,4}")]
    private static partial Regex YearLast();
}
