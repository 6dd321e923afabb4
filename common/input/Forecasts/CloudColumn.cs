using System.Text.RegularExpressions;

namespace Orbitflow.Input;

/// <summary>A table's column of cloud cover, which may be in percent, from 0 to 1, in oktas or in tenths.</summary>
internal sealed partial class CloudColumn
{
    private const string Units = "percent(age)?|pct|0100|frac(tion)?|0(to)?1|tenths|010|o[kc]tas?|eighths|08";

    private readonly int column;
    private readonly NumberStyle numbers;

    /// <summary>The figure for an overcast sky.</summary>
    private readonly double overcast;

    public CloudColumn(Table table, List<Row> rows, NumberStyle numbers)
    {
        (column, this.numbers) = (IndexIn(table.Header), numbers);
        var unitColumn = Array.FindIndex(table.Header, header => Headings.Of(header) is { Role: Role.Unit, Field: "" });
        overcast = OvercastIn(table.Header[column]) ?? OvercastIn(rows.FirstOrDefault()?[unitColumn] ?? "")
            ?? OvercastShownBy(rows, table.HeaderPlace, table.Header[column]);
    }

    /// <summary>-1 if no header names it. One in percent comes first.</summary>
    public static int IndexIn(string[] headers) => Enumerable.Range(0, headers.Length)
        .Where(index => Header().IsMatch(Synonyms.Key(headers[index])))
        .OrderBy(index => OvercastIn(headers[index]) is not (100 or null))
        .FirstOrDefault(-1);

    public Node PercentIn(Row row)
    {
        var cell = FigureIn(row);
        return overcast == 100 || row[column].EndsWith('%') || !Scalars.TryNumber(cell.Text, out var figure) ? cell
            : figure >= 0 && figure <= overcast ? Node.Scalar(row.Place, 100 * figure / overcast)
            : throw row.PlaceOf(column).Refusal($"cloud cover must be from 0 to {overcast} in this column's unit", row[column]);
    }

    private static double? OvercastIn(string unit) => Unit().Match(Synonyms.Key(unit)).Value switch
    {
        _ when unit.Contains('%', StringComparison.Ordinal) => 100,
        "" => null,
        "percent" or "percentage" or "pct" or "0100" => 100,
        "fraction" or "frac" or "01" or "0to1" => 1,
        "tenths" or "010" => 10,
        _ => 8,
    };

    [GeneratedRegex("^(percent|((total)?cloud(s|cover|coverage|amount|area)?|tcc|tcdc)(in)?(" + Units + ")?)$")]
    private static partial Regex Header();

    [GeneratedRegex($"({Units})$")]
    private static partial Regex Unit();

    private Node FigureIn(Row row) => numbers.Plain(Node.Scalar(row.Place, row[column].TrimEnd('%', ' ')), mayGroup: false, "percent");

    /// <summary>With no unit stated, only figures that no other unit allows can be taken for percent.</summary>
    private double OvercastShownBy(List<Row> rows, Place place, string header)
    {
        var figures = rows.Select(row => Scalars.TryNumber(FigureIn(row).Text, out var figure) ? figure : 0).ToList();
        var doubt = figures.DefaultIfEmpty().Max() switch
        {
            _ when rows.Exists(row => row[column].EndsWith('%')) => null,
            > 0 and <= 1 => "a fraction from 0 to 1",
            > 0 and <= 10 => "oktas or tenths",
            _ => null,
        };
        return doubt is null ? 100 : throw place.Refusal(
            $"names no unit, and its figures could be {doubt}; add (%), (fraction), (oktas) or (tenths) to the header", header);
    }
}
