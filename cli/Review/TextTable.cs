using System.Text.Json;
using Orbitflow.Contracts;

namespace Orbitflow.Cli.Review;

/// <summary>Prints results in aligned columns.</summary>
internal static class TextTable
{
    /// <summary>Names come from users' files and events, and must not be able to steer the terminal.</summary>
    public static string Printable(string text) => string.Concat(text.Select(each => char.IsControl(each) ? ' ' : each));

    public static void Write(TextWriter output, IEnumerable<string[]> rows)
    {
        var cells = rows.Select(row => row.Select(Printable).ToArray()).ToList();
        var widths =
            cells.SelectMany(row => row.Index()).GroupBy(cell => cell.Index, cell => cell.Item.Length).Select(Enumerable.Max).ToList();
        foreach (var row in cells)
        {
            output.WriteLine(string.Join("  ", row.Select((cell, column) => cell.PadRight(widths[column]))).TrimEnd());
        }
    }

    /// <summary>One row for each item, and one column for each field that it has in JSON.</summary>
    public static void WriteItems<T>(TextWriter output, IEnumerable<T> items)
    {
        var rows = items.Select(item => JsonSerializer.SerializeToElement(item, OrbitflowJson.Compact)).ToList();
        var columns = rows.SelectMany(row => row.EnumerateObject()).Select(field => field.Name).Distinct().ToArray();
        string[] Cells(JsonElement row) => [.. columns.Select(column => row.TryGetProperty(column, out var value) ? value.ToString() : "")];
        Write(output, rows.Count == 0 ? [["(none)"]] : rows.Select(Cells).Prepend(columns));
    }
}
