using ExcelDataReader;

namespace Orbitflow.Input;

/// <summary>Gives a merged cell's value, which is stored only at its top left, to each cell that it covers.</summary>
internal sealed class MergedCells(IEnumerable<CellRange> ranges)
{
    private readonly Queue<CellRange> waiting = new(ranges.OrderBy(range => range.FromRow));

    /// <summary>By first column, since two ranges that share a cell cannot both stand.</summary>
    private readonly Dictionary<int, Merge> open = [];

    /// <summary>Takes every row of the sheet, in order.</summary>
    public Row Fill(Row row)
    {
        var index = row.Place.Line - 1;
        while (waiting.TryPeek(out var range) && range.FromRow <= index)
        {
            open[range.FromColumn] = new(waiting.Dequeue(), row[range.FromColumn], row.Flaws?.GetValueOrDefault(range.FromColumn));
        }

        // A title or a note stands alone in its row. A row with nothing of its own is the lower half of a tall record.
        var ownCells = open.Count == 0 ? 0 : row.Cells.Count(cell => cell.Length > 0);
        var filledTo = -1;
        foreach (var (first, merge) in open.Count == 0 ? [] : open.OrderBy(each => each.Key).ToList())
        {
            if (merge.Range.ToRow < index)
            {
                open.Remove(first);
            }
            else if (ownCells > (merge.Range.FromRow == index ? 1 : 0))
            {
                for (var column = Math.Max(first, filledTo + 1); column <= merge.Range.ToColumn && column < row.Cells.Length; column++)
                {
                    row.Cells[filledTo = column] = merge.Text;
                    row = merge.Flaw is null ? row : WithFlaw(row, column, merge.Flaw);
                }
            }
        }

        return row;
    }

    private static Row WithFlaw(Row row, int column, string flaw)
    {
        var flaws = row.Flaws ?? [];
        flaws[column] = flaw;
        return row with { Flaws = flaws };
    }

    private sealed record Merge(CellRange Range, string Text, string? Flaw);
}
