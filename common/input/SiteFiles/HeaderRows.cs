namespace Orbitflow.Input;

/// <summary>Joins a header of two rows: groups over their columns, or names over their units and parts.</summary>
internal static class HeaderRows
{
    public static (string[] Headers, bool HasSecondRow) Join(Table table)
    {
        var headers = table.Above is { } above && above.Cells.Count(cell => cell.Length > 0) > 1
            ? UnderGroups(above, table.Header)
            : table.Header;
        return table.Below is { } below && Qualifies(below, headers) ? (Qualified(headers, below), true) : (headers, false);
    }

    /// <summary>A CSV keeps a merged cell's text only in its first column.</summary>
    private static string[] CarriedRight(string[] cells, int count)
    {
        var carried = new string[count];
        for (var column = 0; column < count; column++)
        {
            carried[column] = cells.ElementAtOrDefault(column) is { Length: > 0 } own ? own : carried.ElementAtOrDefault(column - 1) ?? "";
        }

        return carried;
    }

    private static string[] UnderGroups(Row above, string[] headers)
    {
        var groups = CarriedRight(above.Cells, headers.Length);
        return [.. headers.Select((header, column) => header switch
        {
            "" when Headings.Of(above[column]) is not null => above[column],
            _ when Headings.Of(header) is null or { Field: "" } && header.Length > 0
                && Headings.Of($"{groups[column]} {header}") is { Prefix: "", Field.Length: > 0 } =>
                $"{groups[column]} {header}",
            _ => header,
        })];
    }

    /// <summary>Whether the row holds no figures, and under some header a word that can only be its unit or its part.</summary>
    private static bool Qualifies(Row row, string[] headers)
    {
        var names = CarriedRight(headers, headers.Length);
        bool IsUnderstood(int column) => IsWord(row[column], names[column])
            && Headings.Of($"{names[column]} {row[column]}") is { Role: not Role.Unknown, Field: not ("id" or "name" or "") } both
            && Headings.Of(names[column])?.Field == both.Field;
        bool IsPlace(int column) => Headings.Of(names[column])?.Field is "lat" or "lon" || PlaceColumns.IsPair(names[column]);
        var all = Enumerable.Range(0, headers.Length).ToList();
        return !all.Exists(column => row[column] is [>= '0' and <= '9', ..] or ['-' or '+', >= '0' and <= '9', ..]
                || (IsPlace(column) && row[column].Any(char.IsAsciiDigit) && !IsUnderstood(column) && !IsBracketed(row[column])))
            && all.Exists(IsUnderstood);
    }

    private static string[] Qualified(string[] headers, Row row)
    {
        var names = CarriedRight(headers, headers.Length);
        return [.. headers.Select((header, column) =>
        {
            var word = row[column].Trim('(', ')', '[', ']');
            var takesQualifier = Headings.Of(names[column]) is { } heading
                && (heading.Field is "start" or "end" || Synonyms.UnitsOf(heading.Field) is not null);
            return IsWord(word, names[column]) && takesQualifier ? $"{names[column]} ({word})" : header.Length > 0 ? header : word;
        })];
    }

    private static bool IsBracketed(string cell) => cell is ['(' or '[', >= 'A', ..];

    /// <summary>A cell that is merged with the header above it repeats it.</summary>
    private static bool IsWord(string cell, string header) => cell != header && cell is not ("" or "-" or "–" or "n/a" or "N/A");
}
