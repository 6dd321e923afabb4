using System.Globalization;
using System.Text.RegularExpressions;
using ExcelDataReader;

namespace Orbitflow.Input;

/// <summary>A workbook's cell as the text that says all that the sheet shows of it.</summary>
internal static partial class CellText
{
    private const string Clock = "HH:mm:ss.FFF";

    /// <summary>A time of day is stored as a moment of day 0, which is at most this in either of Excel's calendars.</summary>
    private static readonly DateTime LastDayZero = new(1904, 1, 1);

    private static readonly Units[] Measures = [Units.Length, Units.Time, Units.Data, Units.Rate];

    public static string Of(IExcelDataReader book, int column) => book.GetValue(column) switch
    {
        null => "",
        DateTime moment => moment.ToString(FormatFor(moment, book.GetNumberFormatString(column) ?? ""), CultureInfo.InvariantCulture),
        TimeSpan span => FormattableString.Invariant(
            $"{(span < TimeSpan.Zero ? "-" : "")}{(long)span.Duration().TotalHours}:{span:mm}:{Math.Abs(span.TotalSeconds % 60):00.###}"),
        double share when Literals().Replace(book.GetNumberFormatString(column) ?? "", "").Contains('%', StringComparison.Ordinal) =>
            FormattableString.Invariant($"{100 * share:G15}%"),
        double number => number.ToString(CultureInfo.InvariantCulture) + ShownSuffix(book.GetNumberFormatString(column) ?? ""),
        var value => Convert.ToString(value, CultureInfo.InvariantCulture)?.Trim() ?? "",
    };

    private static string FormatFor(DateTime moment, string shown)
    {
        var codes = Literals().Replace(shown, "");
        return moment.Date <= LastDayZero ? Clock
            : moment.TimeOfDay == TimeSpan.Zero && !codes.Contains('h', StringComparison.OrdinalIgnoreCase) ? "yyyy-MM-dd"
            : $"yyyy-MM-dd'T'{Clock}";
    }

    /// <summary>A format such as 0 "ft" shows a unit that the stored number lacks.</summary>
    private static string ShownSuffix(string format)
    {
        if (format is not [.., '"'] || Suffix().Match(format).Groups["text"].Value.Trim() is not { Length: > 0 } text)
        {
            return "";
        }

        return text.TrimStart('°', ' ') is "S" or "W" or "%" || Measures.Any(units => units.FactorOf(text) is not null) ? $" {text}" : "";
    }

    [GeneratedRegex("""("[^"]*"|\[[^\]]*\]|\\.)""")]
    private static partial Regex Literals();

    [GeneratedRegex("""^[#0.,\\ ]+"(?<text>[^"]+)"$""")]
    private static partial Regex Suffix();
}
