using System.Globalization;
using CsvHelper;
using CsvHelper.Configuration;

namespace Orbitflow.Input;

/// <summary>CSV and its relatives.</summary>
internal static class DelimitedText
{
    /// <summary>A cell as long as this comes from a quote that was never closed.</summary>
    private const int LongestCell = 100_000;

    private static readonly string[] Delimiters = [",", ";", "\t", "|"];

    /// <summary>The file's rows under each delimiter that it may use. Nothing is parsed until the rows are asked for.</summary>
    public static List<IEnumerable<Row>> Readings(InputFile file) =>
    [
        .. Delimiters.Where(delimiter => file.Utf8.AsSpan().Contains((byte)delimiter[0]))
            .DefaultIfEmpty(Delimiters[0])
            .Select(delimiter => Rows(file, delimiter)),
    ];

    private static IEnumerable<Row> Rows(InputFile file, string delimiter)
    {
        // A row's cells are allocated all at once, so their number is checked first.
        file.Reading.Limits.RequireValues(file.Place, file.Utf8.AsSpan().Count((byte)delimiter[0]));
        file.RequireShortLines();
        var configuration = new CsvConfiguration(CultureInfo.InvariantCulture)
        {
            Delimiter = delimiter,
            BadDataFound = null,
            TrimOptions = TrimOptions.Trim,
        };
        using var parser = new CsvParser(file.OpenText(), configuration);
        while (parser.Read())
        {
            var cells = parser.Record!;
            var raw = parser.RawRecord.TrimStart('\n');
            var unclosed = raw.Count('"') % 2 == 1 && raw.TrimEnd('\n').Contains('\n', StringComparison.Ordinal);
            var breaks = (unclosed ? raw : raw.TrimEnd('\n')).Count('\n');
            var place = file.Place with { Line = Math.Max(1, parser.RawRow - breaks) };
            if (unclosed || (breaks > 0 && cells.Any(cell => cell.Length > LongestCell)))
            {
                throw place.Refusal("a quote opens here and is not closed", parser.RawRecord);
            }

            yield return new(place, Array.ConvertAll(cells, cell => cell.Trim()));
        }
    }
}
