using System.Globalization;
using System.IO.Compression;
using System.Security;

namespace Orbitflow.Input.Tests.Sites;

/// <summary>Writes the least that is a workbook.</summary>
internal static class Xlsx
{
    private const string Main = "http://schemas.openxmlformats.org/spreadsheetml/2006/main";
    private const string Relations = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

    public static byte[] Of(params object[][][] sheets)
    {
        using var bytes = new MemoryStream();
        using (var zip = new ZipArchive(bytes, ZipArchiveMode.Create, leaveOpen: true))
        {
            string EachSheet(Func<int, string> text) => string.Concat(Enumerable.Range(1, sheets.Length).Select(text));
            Add(zip, "xl/workbook.xml", $"<workbook xmlns='{Main}' xmlns:r='{Relations}'><sheets>"
                + EachSheet(n => $"<sheet name='Sheet{n}' sheetId='{n}' r:id='r{n}'/>") + "</sheets></workbook>");
            Add(zip, "xl/_rels/workbook.xml.rels", "<Relationships xmlns='http://schemas.openxmlformats.org/package/2006/relationships'>"
                + EachSheet(n => $"<Relationship Id='r{n}' Type='{Relations}/worksheet' Target='worksheets/sheet{n}.xml'/>")
                + "</Relationships>");
            foreach (var (index, rows) in sheets.Index())
            {
                var data = string.Concat(rows.Select(Row));
                Add(zip, $"xl/worksheets/sheet{index + 1}.xml", $"<worksheet xmlns='{Main}'><sheetData>{data}</sheetData></worksheet>");
            }
        }

        return bytes.ToArray();
    }

    private static string Row(object[] cells, int index) =>
        $"<row r='{index + 1}'>{string.Concat(cells.Select((cell, column) => Cell(cell, $"{(char)('A' + column)}{index + 1}")))}</row>";

    private static string Cell(object value, string name) => value switch
    {
        "#REF!" => $"<c r='{name}' t='e'><v>#REF!</v></c>",
        string text => $"<c r='{name}' t='inlineStr'><is><t>{SecurityElement.Escape(text)}</t></is></c>",
        _ => $"<c r='{name}'><v>{Convert.ToString(value, CultureInfo.InvariantCulture)}</v></c>",
    };

    private static void Add(ZipArchive zip, string name, string text)
    {
        var entry = zip.CreateEntry(name);
        entry.LastWriteTime = new(2026, 1, 1, 0, 0, 0, TimeSpan.Zero);
        using var writer = new StreamWriter(entry.Open());
        writer.Write(text);
    }
}
