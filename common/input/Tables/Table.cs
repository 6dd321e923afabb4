namespace Orbitflow.Input;

/// <summary>One row of a sheet or of delimited text, with its cells trimmed.</summary>
internal sealed record Row(Place Place, string[] Cells)
{
    /// <summary>An object with a field for each cell that is not blank and whose column has a name.</summary>
    public Node ToRecord(string?[] names, Func<string, Node, Node?> convert)
    {
        var record = Node.Object(Place);
        for (var column = 0; column < Math.Min(names.Length, Cells.Length); column++)
        {
            if (names[column] is { } name && Cells[column].Length > 0 && convert(name, Node.Scalar(Place, Cells[column])) is { } value)
            {
                record.Add(name, value);
            }
        }

        return record;
    }
}

/// <summary>The rows under a header, wherever in a file the header stands and whatever parts its cells.</summary>
internal sealed class Table
{
    /// <summary>Titles and notes may take this many rows above the header.</summary>
    private const int MostRowsAbove = 50;

    private readonly InputFile file;
    private readonly IEnumerable<Row> rows;
    private readonly Row header;

    private Table(InputFile file, IEnumerable<Row> rows, Row header) => (this.file, this.rows, this.header) = (file, rows, header);

    public string[] Header => header.Cells;
    public Place HeaderPlace => header.Place;

    /// <summary>Null if no row near the top of any sheet, under any delimiter, is such a header.</summary>
    public static Table? Find(InputFile file, Func<string[], bool> isHeader)
    {
        var isWorkbook = Workbook.Recognises(file);
        var tables =
            from rows in isWorkbook ? Workbook.Sheets(file) : DelimitedText.Readings(file)
            let header = rows.Take(MostRowsAbove).FirstOrDefault(row => isHeader(row.Cells))
            where header is not null
            select new Table(file, rows, header);
        var found = tables.Take(isWorkbook ? 2 : 1).ToList();
        if (found is [var first, var second])
        {
            file.Reading.Warn(second.HeaderPlace with { Line = 0 }, $"is not read; only the first table is, in {first.HeaderPlace.File}");
        }

        return found.FirstOrDefault();
    }

    /// <summary>
    /// Leaves out blank rows, comments and repeats of the header. <paramref name="checkCount"/> may refuse each new count.
    /// A row may stop short only of columns whose entry in <paramref name="fields"/> is null.
    /// </summary>
    public List<Row> ReadRows(string?[] fields, Action<int> checkCount)
    {
        var (kept, cells, reading) = (new List<Row>(), 0L, file.Reading);
        var lastUsed = Array.FindLastIndex(fields, name => name is not null);
        foreach (var row in rows.SkipWhile(row => row.Place.Line <= header.Place.Line))
        {
            reading.Limits.RequireValues(file.Place, cells += row.Cells.Length);
            var width = Array.FindLastIndex(row.Cells, cell => cell.Length > 0) + 1;
            if (width == 0 || (width == 1 && row.Cells[0].StartsWith('#')) || row.Cells.SequenceEqual(Header))
            {
                continue;
            }

            // Either fault shifts values into the wrong columns, so neither can be passed over.
            if (width > Header.Length || row.Cells.Length <= lastUsed)
            {
                var hint = width > Header.Length ? "put quotes around values that hold the delimiter" : "is the row cut short, or a note?";
                reading.Report(row.Place.Problem(
                    $"has {(width > Header.Length ? "more" : "fewer")} cells than the header's {Header.Length}; {hint}",
                    string.Join(" | ", row.Cells)));
                continue;
            }

            checkCount(kept.Count + 1);
            kept.Add(row);
        }

        // Sums of latitudes and longitudes can look like a place.
        if (kept is [_, .., var last] && Synonyms.Key(last.Cells.First(cell => cell.Length > 0)) is "total" or "totals" or "grandtotal")
        {
            reading.Warn(last.Place, "was taken for a row of totals, and left out");
            kept.RemoveAt(kept.Count - 1);
        }

        var lastNamed = Array.FindLastIndex(Header, name => name.Length > 0);
        if (kept.Find(row => row.Cells.Length <= lastNamed) is { } shorter)
        {
            reading.Warn(shorter.Place, "is the first row with fewer cells than the header; its last columns were taken as empty");
        }

        return kept;
    }
}
