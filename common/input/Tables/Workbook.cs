using System.Text;
using ExcelDataReader;

namespace Orbitflow.Input;

/// <summary>Excel workbooks. Formulas give the values that were last saved for them.</summary>
internal sealed class Workbook
{
    private const string Format = ".xlsx workbook";

    private readonly InputFile file;
    private readonly IExcelDataReader book;
    private readonly ValuelessCells valueless;

    private Workbook(Archive archive)
    {
        // The library asks for a legacy code page even where it will not use one.
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        file = archive.File;
        valueless = new(archive);
        book = ExcelReaderFactory.CreateOpenXmlReader(new MemoryStream(file.Bytes));
    }

    public static bool Recognises(InputFile file) => file.Bytes is [(byte)'P', (byte)'K', 3, 4, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..];

    /// <summary>The rows of each visible sheet, read as they are asked for. Only one sheet may be read at a time.</summary>
    public static List<IEnumerable<Row>> Sheets(InputFile file)
    {
        var archive = Archive.Of(file)
            ?? throw file.Place.Refusal("is an old .xls workbook or has a password; save it as a plain .xlsx or as CSV");
        archive.RequireSize(archive.Entries);
        var workbook = Archive.Guarded(file, Format, () => new Workbook(archive));
        return [.. Enumerable.Range(0, workbook.book.ResultsCount).Select(workbook.GuardedRows)];
    }

    private IEnumerable<Row> GuardedRows(int sheet)
    {
        using var rows = Rows(sheet).GetEnumerator();
        Func<bool> advance = rows.MoveNext;
        while (Archive.Guarded(file, Format, advance))
        {
            yield return rows.Current;
        }
    }

    private IEnumerable<Row> Rows(int sheet)
    {
        book.Reset();
        for (var skipped = 0; skipped < sheet; skipped++)
        {
            book.NextResult();
        }

        var name = $"{file.Place.File} [{Place.Printable(book.Name ?? "")}]";
        var merges = new MergedCells(book.MergeCells ?? []);
        var causes = valueless.In(book.Name ?? "");
        for (var (line, cellCount) = (1, 0L); book.VisibleState == "visible" && book.Read(); line++)
        {
            file.Reading.Limits.RequireValues(file.Place, cellCount += Math.Max(1, book.FieldCount));
            var cells = new string[book.FieldCount];
            Dictionary<int, string>? flaws = null;
            for (var column = 0; column < cells.Length; column++)
            {
                var flaw = causes.GetValueOrDefault((line, column));
                cells[column] = flaw is null ? CellText.Of(book, column) : "#";
                if (flaw is not null)
                {
                    (flaws ??= [])[column] = flaw;
                }
            }

            var row = merges.Fill(new(new(name, line), cells) { IsOfSheet = true, Flaws = flaws });
            if (!row.IsBlank)
            {
                yield return row;
            }
        }
    }
}
