using System.Text.RegularExpressions;

namespace Orbitflow.Input;

/// <summary>Sites in CSV or in a workbook.</summary>
internal static partial class SiteTable
{
    /// <summary>Null if the file has no header that names a place.</summary>
    public static List<Node>? Read(InputFile file, SiteKind kind, Tally tally)
    {
        // A title can be a single word such as "Coordinates", so a header of one cell is the last resort.
        var table = Table.Find(
            file,
            PlaceColumns.HasAxes,
            cells => cells.Any(PlaceColumns.IsPair) && cells.Count(cell => cell.Length > 0) > 1,
            cells => cells.Any(PlaceColumns.IsPair) && Headings.Of(cells.First(PlaceColumns.IsPair))?.Field != "name");
        if (table is null)
        {
            return null;
        }

        var (headers, hasSecondRow) = HeaderRows.Join(table);
        var placeColumns = PlaceColumnsOf(headers);
        bool HoldsPlace(Row row) =>
            Array.Exists(placeColumns, column => Figures().IsMatch(row[column]) || row.Flaws?.ContainsKey(column) == true);
        var rows = table.ReadRows(HoldsPlace, _ => tally.Add(), hasSecondRow);
        var set = new ColumnSet(table.HeaderPlace, headers, kind, rows.Select(row => new RowCells(row))) { Notes = table.Notes };
        var columns = new SiteColumns(file.Reading, set, kind, needsPlace: true);
        table.KeepWhole(rows, set.Taken);
        columns.Numbers = new(file.Reading, columns.SmallNumbers);
        var records = new List<Node>(rows.Count);
        foreach (var row in rows)
        {
            var record = Node.Object(row.Place);
            if (columns.TryFill(record, new RowCells(row)))
            {
                records.Add(record);
            }
        }

        columns.WarnOfBareEnds();
        return records;
    }

    private static int[] PlaceColumnsOf(string[] headers)
    {
        var hasAxes = PlaceColumns.HasAxes(headers);
        bool NamesPlace(string header) => (hasAxes && Headings.Of(header) is { Field: "lat" or "lon" })
            || (PlaceColumns.IsPair(header) && (!hasAxes || Headings.NamesAPlace(header)));
        return [.. Enumerable.Range(0, headers.Length).Where(column => NamesPlace(headers[column]))];
    }

    /// <summary>A cell that was meant for coordinates, even if it is mistyped: digits, and neither a word nor a date.</summary>
    [GeneratedRegex(
        @"^(SRID|010[136]000|[A-Z ]+\(|\{)|[0-9°'"" ](?i:north|south|east|west|degrees)$|^(?!.*(\p{L}{4}|[0-9]{4}-[0-9]{2}-)).*[0-9]")]
    private static partial Regex Figures();
}
