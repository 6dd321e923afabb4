namespace Orbitflow.Input;

/// <summary>The rows under a header, wherever in a file the header stands and whatever parts its cells.</summary>
internal sealed class Table
{
    /// <summary>Titles and notes may take this many rows above the header.</summary>
    private const int MostRowsAbove = 50;

    private readonly InputFile file;
    private readonly IEnumerable<Row> rows;
    private readonly Row header;

    private Table(InputFile file, IEnumerable<Row> rows, List<Row> top, int headerIndex)
    {
        this.file = file;
        this.rows = rows;
        header = top[headerIndex];
        Above = top.ElementAtOrDefault(headerIndex - 1) is { } above && above.Place.Line == header.Place.Line - 1 ? above : null;
        Notes = top[..headerIndex];
        Below = top.Skip(headerIndex + 1).FirstOrDefault(row => !row.IsBlank);
    }

    public string[] Header => header.Cells;
    public Place HeaderPlace => header.Place;

    /// <summary>The rows next to the header, which may be part of it.</summary>
    public Row? Above { get; }

    /// <inheritdoc cref="Above"/>
    public Row? Below { get; }

    /// <summary>The rows above the header and, once the rows are read, the notes under them.</summary>
    public List<Row> Notes { get; }

    /// <summary>
    /// Null if no row near the top of any sheet, under any delimiter, is a header. Each test of a header is tried on the whole
    /// file before the next.
    /// </summary>
    public static Table? Find(InputFile file, params Func<string[], bool>[] headerTests)
    {
        var isWorkbook = Workbook.Recognises(file);
        var readings = (isWorkbook ? Workbook.Sheets(file) : DelimitedText.Readings(file))
            .ConvertAll(rows => (Rows: rows, Top: new Lazy<List<Row>>(() => [.. rows.Take(MostRowsAbove + 1)])));
        foreach (var isHeader in headerTests)
        {
            var tables =
                from reading in readings
                let index = reading.Top.Value.FindIndex(row => isHeader(row.Cells))
                where index is >= 0 and < MostRowsAbove
                select new Table(file, reading.Rows, reading.Top.Value, index);
            var found = tables.Take(isWorkbook ? 2 : 1).ToList();
            if (found is [var first, var second])
            {
                var sheet = second.HeaderPlace with { Line = 0 };
                file.Reading.Warn(sheet, $"is not read; only the first table is, in {first.HeaderPlace.File}");
            }

            if (found.Count > 0)
            {
                return found[0];
            }
        }

        return null;
    }

    /// <summary>Leaves out blank rows, comments, repeats of the header, and the totals and notes at the foot.</summary>
    /// <param name="holdsRecord">A quick test that no note passes.</param>
    /// <param name="count">Is given each row before it is kept.</param>
    /// <param name="isHeaderOfTwoRows">Whether <see cref="Below"/> is part of the header.</param>
    public List<Row> ReadRows(Func<Row, bool> holdsRecord, Action<Row> count, bool isHeaderOfTwoRows = false)
    {
        var lastHeaderRow = isHeaderOfTwoRows ? Below! : header;
        var (kept, foot, cells) = (new List<Row>(), new List<Row>(), 0L);
        foreach (var row in rows.SkipWhile(row => row.Place.Line <= lastHeaderRow.Place.Line))
        {
            file.Reading.Limits.RequireValues(file.Place, cells += row.Cells.Length);
            var isComment = WidthOf(row) == 1 && row.Cells[0].StartsWith('#') && row.Flaws is null;
            if (isComment && Notes.Count < Footnotes.MostRows)
            {
                Notes.Add(row);
            }

            if (row.IsBlank || isComment || row.Cells.SequenceEqual(Header) || row.Cells.SequenceEqual(lastHeaderRow.Cells))
            {
                continue;
            }

            foot.Add(row);
            if (holdsRecord(row) || foot.Count > Footnotes.MostRows)
            {
                Keep(foot.Count);
            }
        }

        var notesStart = Footnotes.StartIn(foot, kept.LastOrDefault() ?? lastHeaderRow);
        if (foot.ElementAtOrDefault(notesStart) is { } note)
        {
            var text = note.Cells.First(cell => cell.Length > 0);
            file.Reading.Warn(note.Place, $"the rows from here on were taken for notes, and left out: \"{Place.Printable(text)}\"");
        }

        Notes.AddRange(foot[notesStart..]);
        Keep(notesStart);

        // Sums of latitudes and longitudes can look like a place.
        while (kept is [_, .., var last] && Footnotes.IsSummary(last))
        {
            file.Reading.Warn(last.Place, "was taken for a row of totals, and left out");
            kept.RemoveAt(kept.Count - 1);
        }

        return kept;

        void Keep(int rowCount)
        {
            for (var index = 0; index < rowCount; index++)
            {
                count(foot[index]);
                kept.Add(foot[index]);
            }

            foot.Clear();
        }
    }

    /// <summary>Reports and removes the rows that do not give a sure value, or a blank, for each of the columns that are read.</summary>
    public void KeepWhole(List<Row> records, IReadOnlyCollection<int> used)
    {
        var lastUsed = used.DefaultIfEmpty(-1).Max();
        records.RemoveAll(row => !IsAligned(row, lastUsed) || HasFlaw(row, used));
        var lastNamed = Array.FindLastIndex(Header, name => name.Length > 0);
        if (records.Find(row => row.Cells.Length <= lastNamed) is { } shorter)
        {
            file.Reading.Warn(shorter.Place, "is the first row with fewer cells than the header; its last columns were taken as empty");
        }
    }

    private static int WidthOf(Row row) => Array.FindLastIndex(row.Cells, cell => cell.Length > 0) + 1;

    /// <summary>Too many cells and too few both shift values into the wrong columns, so neither can be passed over.</summary>
    private bool IsAligned(Row row, int lastUsed)
    {
        var isLong = WidthOf(row) > Header.Length;
        if (!isLong && row.Cells.Length > lastUsed)
        {
            return true;
        }

        var hint = isLong ? "put quotes around values that hold the delimiter" : "is the row cut short, or a note?";
        file.Reading.Report(row.Place.Problem(
            $"has {(isLong ? "more" : "fewer")} cells than the header's {Header.Length}; {hint}", string.Join(" | ", row.Cells)));
        return false;
    }

    private bool HasFlaw(Row row, IReadOnlyCollection<int> used)
    {
        var flaws = row.Flaws?.Where(flaw => used.Contains(flaw.Key)).ToList();
        flaws?.ForEach(flaw => file.Reading.Report(row.PlaceOf(flaw.Key).Problem(flaw.Value)));
        return flaws is { Count: > 0 };
    }
}
