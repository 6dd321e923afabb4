using System.Globalization;
using CsvHelper;
using Orbitflow.Contracts;

namespace Orbitflow.Publisher;

/// <summary>Writes CSV that a spreadsheet can open safely.</summary>
internal static class Sheet
{
    public const string MediaType = "text/csv; charset=utf-8";

    /// <summary>Excel reads a sheet as UTF-8 only if it begins with a byte order mark.</summary>
    public static Action<Stream> Marked(bool forExcel, Action<Stream> write) => stream =>
    {
        stream.Write(forExcel ? System.Text.Encoding.UTF8.Preamble : []);
        write(stream);
    };

    public static void Write(Stream stream, string[] header, IEnumerable<object?[]> rows)
    {
        using var csv = new CsvWriter(new StreamWriter(stream, leaveOpen: true), CultureInfo.InvariantCulture);
        foreach (var row in rows.Prepend(header))
        {
            foreach (var value in row)
            {
                csv.WriteField(Cell(value));
            }

            csv.NextRecord();
        }
    }

    // CsvHelper's own guard against formulas would also mark negative numbers as text.
    private static string Cell(object? value) => value switch
    {
        string text when text.TrimStart() is ['=' or '+' or '-' or '@', ..] || text is ['\t' or '\r' or '\n', ..] => $"'{text}",
        DateTimeOffset moment => OrbitflowJson.FormatTime(moment),
        double number => (number + 0.0).ToString("0.######", CultureInfo.InvariantCulture),
        _ => Convert.ToString(value, CultureInfo.InvariantCulture) ?? "",
    };
}
