using System.Globalization;
using System.IO.Compression;
using System.Text;
using System.Text.RegularExpressions;
using ExcelDataReader;

namespace Orbitflow.Input;

/// <summary>Excel workbooks. Formulas give the values that Excel last saved for them.</summary>
internal static partial class Workbook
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
            var sheets = ReadSheets(file);
            WarnOfErrorCells(file, zip);
            return sheets;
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

    /// <summary>The library reads #REF! and its like as empty cells, which would then take their defaults unnoticed.</summary>
    private static void WarnOfErrorCells(InputFile file, ZipArchive zip)
    {
        foreach (var sheet in zip.Entries.Where(entry => entry.FullName.StartsWith("xl/worksheets/", StringComparison.Ordinal)))
        {
            using var xml = new StreamReader(sheet.Open());
            if (ErrorCell().Match(xml.ReadToEnd()) is { Success: true } cell)
            {
                file.Reading.Warn(file.Place, $"has formula errors, first in {cell.Groups["name"]}; such cells were taken as empty");
            }
        }
    }

    [GeneratedRegex("""c r=["'](?<name>[A-Z]{1,3}[0-9]{1,7})["'][^<>]{0,40} t=["']e["']""")]
    private static partial Regex ErrorCell();

    private static string CellText(IExcelDataReader book, int column) => book.GetValue(column) switch
    {
        DateTime moment => moment.ToString("yyyy-MM-dd'T'HH:mm:ss.FFF", CultureInfo.InvariantCulture),
        var value => Convert.ToString(value, CultureInfo.InvariantCulture)?.Trim() ?? "",
    };
}
