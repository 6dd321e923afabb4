using System.Globalization;
using System.IO.Compression;
using System.Text;
using ExcelDataReader;

namespace Orbitflow.Input;

/// <summary>Excel workbooks. Formulas give the values that Excel last saved for them.</summary>
internal static class Workbook
{
    public static bool Recognises(InputFile file) => file.Bytes is [(byte)'P', (byte)'K', 3, 4, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..];

    public static List<IEnumerable<Row>> Sheets(InputFile file)
    {
        if (file.Bytes[0] != 'P')
        {
            throw file.Place.Refusal("is an old .xls workbook or has a password; save it as a plain .xlsx or as CSV");
        }

        try
        {
            // The zip reader stops each part at its declared length, so a false declaration gains nothing.
            using var zip = new ZipArchive(new MemoryStream(file.Bytes));
            file.Reading.Limits.RequireSize(file.Place, zip.Entries.Sum(entry => (double)entry.Length), "the unpacked size");
            return ReadSheets(file);
        }
        catch (Exception failure) when (failure is not (InputException or OutOfMemoryException))
        {
            // A damaged workbook surfaces as whatever exception its first bad byte happens to cause.
            throw file.Place.Refusal($"is not a readable .xlsx workbook: {Place.Printable(failure.Message, longest: 200)}");
        }
    }

    private static List<IEnumerable<Row>> ReadSheets(InputFile file)
    {
        // The library asks for a legacy code page even where it will not use one.
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        using var book = ExcelReaderFactory.CreateOpenXmlReader(new MemoryStream(file.Bytes));
        var (sheets, cellCount) = (new List<IEnumerable<Row>>(), 0L);
        for (var more = book.ResultsCount > 0; more; more = book.NextResult())
        {
            var (rows, sheet) = (new List<Row>(), $"{file.Place.File} [{Place.Printable(book.Name ?? "")}]");
            for (var line = 1; book.VisibleState == "visible" && book.Read(); line++)
            {
                file.Reading.Limits.RequireValues(file.Place, cellCount += Math.Max(1, book.FieldCount));
                var cells = Enumerable.Range(0, book.FieldCount).Select(column => CellText(book, column)).ToArray();
                if (cells.Any(cell => cell.Length > 0))
                {
                    rows.Add(new(new(sheet, line), cells));
                }
            }

            sheets.Add(rows);
        }

        return sheets;
    }

    private static string CellText(IExcelDataReader book, int column) => book.GetValue(column) switch
    {
        DateTime moment => moment.ToString("yyyy-MM-dd'T'HH:mm:ss.FFF", CultureInfo.InvariantCulture),
        var value => Convert.ToString(value, CultureInfo.InvariantCulture)?.Trim() ?? "",
    };
}
