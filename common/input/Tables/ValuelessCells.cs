using System.IO.Compression;
using System.Xml;

namespace Orbitflow.Input;

/// <summary>
/// Finds the formulas that failed or were never calculated, as in a workbook that a script wrote. The workbook library reads them
/// as empty or as 0, and does not say that they are formulas.
/// </summary>
internal sealed class ValuelessCells
{
    private const string Unsaved = "is a formula with no saved value; open the workbook in a spreadsheet and save it, or write the value";
    private const string Failed = "is a formula that gives an error in place of a value; mend it, or empty the cell";

    private const string Relationships = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    private const string StrictRelationships = "http://purl.oclc.org/ooxml/officeDocument/relationships";

    private readonly Archive archive;
    private readonly Dictionary<string, string> parts = [];
    private readonly Dictionary<string, Dictionary<(int Line, int Column), string>> found = [];

    /// <summary>Some writers store 0 for every formula, and ask that all be calculated on opening.</summary>
    private readonly bool zeroIsUnsaved;

    public ValuelessCells(Archive archive)
    {
        this.archive = archive;
        var targets = new Dictionary<string, string>();
        foreach (var xml in Elements(archive.Find("xl/_rels/workbook.xml.rels")))
        {
            targets[xml.GetAttribute("Id") ?? ""] = xml.GetAttribute("Target") ?? "";
        }

        foreach (var xml in Elements(archive.Find("xl/workbook.xml")))
        {
            zeroIsUnsaved |= xml.LocalName == "calcPr" && xml.GetAttribute("fullCalcOnLoad") is "1" or "true";
            var id = xml.GetAttribute("id", Relationships) ?? xml.GetAttribute("id", StrictRelationships);
            if (xml.LocalName == "sheet" && targets.GetValueOrDefault(id ?? "") is { } target)
            {
                parts[xml.GetAttribute("name") ?? ""] = target is ['/', .. var absolute] ? absolute : $"xl/{target}";
            }
        }
    }

    /// <summary>Why each such cell of the sheet has no value.</summary>
    public Dictionary<(int Line, int Column), string> In(string sheet) =>
        found.TryGetValue(sheet, out var cells) ? cells : found[sheet] = Scan(archive.Find(parts.GetValueOrDefault(sheet, "")));

    private static int ColumnOf(string cell) =>
        cell.TakeWhile(char.IsAsciiLetterUpper).Aggregate(0, (sum, letter) => (sum * 26) + letter - 'A' + 1) - 1;

    private Dictionary<(int Line, int Column), string> Scan(ZipArchiveEntry? sheet)
    {
        var cells = new Dictionary<(int Line, int Column), string>();
        var (line, column, count) = (0, -1, 0L);
        var (isFormula, hasWarned) = (false, false);
        string? type = null;
        foreach (var xml in Elements(sheet))
        {
            switch (xml.LocalName)
            {
                case "row":
                    line = int.TryParse(xml.GetAttribute("r"), out var stated) ? stated : line + 1;
                    column = -1;
                    break;
                case "c":
                    column = xml.GetAttribute("r") is { } name ? ColumnOf(name) : column + 1;
                    type = xml.GetAttribute("t");
                    isFormula = false;
                    break;
                case "f" when xml.Depth == 4:
                    isFormula = true;
                    cells[(line, column)] = type == "e" ? Failed : Unsaved;
                    archive.File.Reading.Limits.RequireValues(archive.File.Place, ++count);
                    break;
                case "v" when type == "e" && !isFormula && !hasWarned:
                    // An error that was pasted as a value, most often #N/A, stands for a blank.
                    hasWarned = true;
                    archive.File.Reading.Warn(
                        archive.File.Place, $"has formula errors, first in {Row.CellName(line, column)}; such cells were taken as empty");
                    break;
                case "v" or "is" when isFormula && type != "e":
                    var value = !xml.IsEmptyElement && xml.Read() ? xml.Value : "";
                    if (value.Length == 0 ? type == "str" || xml.LocalName == "t" : !(zeroIsUnsaved && value == "0"))
                    {
                        cells.Remove((line, column));
                    }

                    break;
            }
        }

        return cells;
    }

    private IEnumerable<XmlReader> Elements(ZipArchiveEntry? part)
    {
        if (part is null)
        {
            yield break;
        }

        using var stream = part.Open();
        using var xml = XmlReader.Create(stream, XmlNodes.Settings);
        while (xml.Read())
        {
            if (xml.NodeType == XmlNodeType.Element)
            {
                archive.File.Reading.Limits.RequireDepth(archive.File.Place, xml.Depth);
                yield return xml;
            }
        }
    }
}
