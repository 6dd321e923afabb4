using System.Globalization;
using System.Security;
using System.Text;

namespace Orbitflow.Input.Tests.Sites;

/// <summary>Writes the least that is a workbook.</summary>
internal static class Xlsx
{
    private const string Main = "http://schemas.openxmlformats.org/spreadsheetml/2006/main";
    private const string Relations = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

    private static readonly string[] NumberFormats = ["General", "yyyy-mm-dd", "h:mm", "yyyy-mm-dd h:mm", "0 \"ft\"", "[h]:mm:ss", "0%"];

    public static byte[] Of(params object[][][] sheets) => Packed.Zip(Parts(sheets));

    public static byte[] Merging(string ranges, object[][] sheet) => Packed.Zip(Parts([sheet], ranges));

    /// <summary>As a script writes it, asking that every formula be calculated when it is opened.</summary>
    public static byte[] Uncalculated(object[][] sheet) => Packed.Zip(Parts([sheet], calculation: "<calcPr fullCalcOnLoad='1'/>"));

    public static List<(string Name, byte[] Content)> Parts(object[][][] sheets, string merged = "", string calculation = "")
    {
        string EachSheet(Func<int, string> text) => string.Concat(Enumerable.Range(1, sheets.Length).Select(text));
        var ranges = string.Concat(merged.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(range => $"<mergeCell ref='{range}'/>"));
        var merges = ranges.Length == 0 ? "" : $"<mergeCells>{ranges}</mergeCells>";
        (string Name, string Text)[] parts =
        [
            ("xl/workbook.xml", $"<workbook xmlns='{Main}' xmlns:r='{Relations}'><sheets>"
                + EachSheet(n => $"<sheet name='Sheet{n}' sheetId='{n}' r:id='r{n}'/>") + $"</sheets>{calculation}</workbook>"),
            ("xl/_rels/workbook.xml.rels", "<Relationships xmlns='http://schemas.openxmlformats.org/package/2006/relationships'>"
                + EachSheet(n => $"<Relationship Id='r{n}' Type='{Relations}/worksheet' Target='worksheets/sheet{n}.xml'/>")
                + "</Relationships>"),
            ("xl/styles.xml", Styles()),
            .. sheets.Select((rows, index) => ($"xl/worksheets/sheet{index + 1}.xml",
                $"<worksheet xmlns='{Main}'><sheetData>{string.Concat(rows.Select(Row))}</sheetData>{merges}</worksheet>")),
        ];
        return [.. parts.Select(part => (part.Name, Encoding.UTF8.GetBytes(part.Text)))];
    }

    private static string Styles()
    {
        var formats = NumberFormats.Select((code, index) => $"<numFmt numFmtId='{200 + index}' formatCode='{code}'/>");
        var styles = NumberFormats.Select((_, index) => $"<xf numFmtId='{200 + index}' applyNumberFormat='1'/>");
        return $"<styleSheet xmlns='{Main}'><numFmts>{string.Concat(formats)}</numFmts>"
            + $"<cellXfs>{string.Concat(styles)}</cellXfs></styleSheet>";
    }

    private static string Row(object[] cells, int index) =>
        $"<row r='{index + 1}'>{string.Concat(cells.Select((cell, column) => Cell(cell, $"{(char)('A' + column)}{index + 1}")))}</row>";

    private static string Cell(object value, string name) => value switch
    {
        "" => "",
        "#REF!" => $"<c r='{name}' t='e'><v>#REF!</v></c>",
        string text => $"<c r='{name}' t='inlineStr'><is><t>{SecurityElement.Escape(text)}</t></is></c>",
        Formula formula => $"<c r='{name}' t='{formula.Type}'><f>A1*2</f>{formula.Saved}</c>",
        Shown shown => FormattableString.Invariant(
            $"<c r='{name}' s='{Array.IndexOf(NumberFormats, shown.Format)}'><v>{shown.Number}</v></c>"),
        _ => $"<c r='{name}'><v>{Convert.ToString(value, CultureInfo.InvariantCulture)}</v></c>",
    };

    /// <summary>A formula, with the XML of its saved value.</summary>
    public sealed record Formula(string Saved, string Type = "n");

    /// <summary>A number in one of the formats above.</summary>
    public sealed record Shown(double Number, string Format);
}
