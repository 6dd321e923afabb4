using System.Text.RegularExpressions;

namespace Orbitflow.Input;

/// <summary>Tells notes under a table from last records that lack their values, which must be refused and not dropped.</summary>
internal static partial class Footnotes
{
    public const int MostRows = 200;

    /// <summary>Where the notes start among the rows that follow the last record; their count if there are none.</summary>
    public static int StartIn(List<Row> foot, Row before)
    {
        var start = foot.Count;
        for (var index = foot.Count - 1; index >= 0; index--)
        {
            var cells = Array.FindAll(foot[index].Cells, cell => cell.Length > 0);
            var isApart = foot[index].Place.Line > (index == 0 ? before : foot[index - 1]).Place.Line + 1;
            if (Label().IsMatch(cells[0]))
            {
                start = index;
            }
            else if (cells.Skip(1).Any(cell => Scalars.TryNumber(cell.Replace(',', '.'), out _)))
            {
                break;
            }
            else if (Sentence().IsMatch(cells[0]) || (isApart && IsPhrase(cells)))
            {
                start = index;
            }
        }

        return start;
    }

    public static bool IsSummary(Row row) =>
        Synonyms.Key(row.Cells.First(cell => cell.Length > 0)) is "total" or "totals" or "grandtotal" or "average";

    /// <summary>A few words, alone or with a date, as in "Last updated".</summary>
    private static bool IsPhrase(string[] cells) =>
        cells[0].Contains(' ', StringComparison.Ordinal) && cells.Skip(1).All(TimeText.LooksLikeADate);

    [GeneratedRegex(
        @":( |$)|^[*†©]|^(notes?|sources?|remarks?|comments?|legend|sum$|n\.?b)\b|^\([0-9]+ rows?\)$", RegexOptions.IgnoreCase)]
    private static partial Regex Label();

    /// <summary>Longer than the name of a place, or closed like a sentence.</summary>
    [GeneratedRegex(@"^(\S+ +){6}|\S +\S+ +\S+[.!]$")]
    private static partial Regex Sentence();
}
