using System.Globalization;
using System.Text.RegularExpressions;

namespace Orbitflow.Input;

/// <summary>Reads times as people and ground systems write them. No zone means UTC, whatever the machine's zone or culture.</summary>
public static partial class TimeText
{
    /// <summary>
    /// Accepts RFC 3339, a space for the T, CCSDS day-of-year and named months. A date such as 01/02/2026 is refused,
    /// since its order cannot be known. Second 60 is the start of the next minute.
    /// </summary>
    public static bool TryParse(string? text, out DateTimeOffset moment)
    {
        moment = default;
        if (Shape().Match(text?.Trim() ?? "") is not { Success: true, Groups: var parts } || ReadDate(parts) is not { } date)
        {
            return false;
        }

        var (hour, minute) = (Whole(parts["hour"]), Whole(parts["minute"]));
        var second = parts["second"].Success ? decimal.Parse(parts["second"].Value.Replace(',', '.'), CultureInfo.InvariantCulture) : 0;
        var (zoneHours, zoneMinutes) = (Whole(parts["zoneHours"]), Whole(parts["zoneMinutes"]));
        var clockHolds = (hour < 24 && minute < 60 && second < 61) || (hour, minute, second) == (24, 0, 0);
        if (!clockHolds || zoneHours > 14 || zoneMinutes > 59 || (parts["half"].Success && hour is < 1 or > 12))
        {
            return false;
        }

        hour = parts["half"].Success ? (hour % 12) + (parts["half"].Value is "P" or "p" ? 12 : 0) : hour;
        var zone = new TimeSpan(zoneHours, zoneMinutes, 0) * (parts["sign"].Value == "-" ? -1 : 1);
        var ticks = date.Ticks + (new TimeSpan(hour, minute, 0) - zone).Ticks + (long)Math.Round(second * TimeSpan.TicksPerSecond);
        if (ticks < 0 || ticks > DateTime.MaxValue.Ticks)
        {
            return false;
        }

        moment = new(ticks, TimeSpan.Zero);
        return true;
    }

    internal static string WhyNot(string text) => YearLast().IsMatch(text)
        ? "is ambiguous, as it does not say which number is the month; write year-month-day, like 2026-04-28T09:30:00Z"
        : "is not a time; write it like 2026-04-28T09:30:00Z";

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
        ^( (?<year>[0-9]{4}) ( [-/.](?<month>[0-9]{1,2})[-/.](?<day>[0-9]{1,2}) | -(?<dayOfYear>[0-9]{3})
                             | (?<month>[0-9]{2})(?<day>[0-9]{2}) )
         | (?<day>[0-9]{1,2})[-\ ](?<monthName>[a-z]{3,9})[-\ ](?<year>[0-9]{4})
         | (?<monthName>[a-z]{3,9})\ (?<day>[0-9]{1,2}),?\ (?<year>[0-9]{4}) )
        ( (T|,?\s{1,9})
          ( (?<hour>[0-9]{1,2}):(?<minute>[0-9]{2})(:(?<second>[0-9]{2}([.,][0-9]{1,24})?))?
          | (?<hour>[0-9]{2})(?<minute>[0-9]{2})(?<second>[0-9]{2}([.,][0-9]{1,24})?) )
          (\s?(?<half>[AP])M)?
          \s?(Z|UTC|GMT)? ((?<sign>[-+])(?<zoneHours>[0-9]{1,2})(:?(?<zoneMinutes>[0-9]{2}))?)? )?$
        """,
        RegexOptions.IgnorePatternWhitespace | RegexOptions.IgnoreCase | RegexOptions.ExplicitCapture | RegexOptions.CultureInvariant)]
    private static partial Regex Shape();

    [GeneratedRegex("^[0-9]{1,2}[-/.][0-9]{1,2}[-/.][0-9]{2,4}")]
    private static partial Regex YearLast();
}
