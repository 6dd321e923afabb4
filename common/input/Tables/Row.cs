namespace Orbitflow.Input;

/// <summary>One row of a sheet or of delimited text, with its cells trimmed.</summary>
internal sealed record Row(Place Place, string[] Cells)
{
    public bool IsOfSheet { get; init; }

    /// <summary>By column, why a cell has no value that can be used. Null if all have.</summary>
    public Dictionary<int, string>? Flaws { get; init; }

    public bool IsBlank => Array.TrueForAll(Cells, cell => cell.Length == 0);

    /// <summary>Empty where the row has no such column.</summary>
    public string this[int column] => column >= 0 && column < Cells.Length ? Cells[column] : "";

    public static string CellName(int line, int column) => $"{LettersOf(Math.Max(0, column))}{line}";

    /// <summary>Names a sheet's cell as a spreadsheet does.</summary>
    public Place PlaceOf(int column) => IsOfSheet ? Place with { Field = $"cell {CellName(Place.Line, column)}" } : Place;

    /// <summary>An object with a field for each cell that is not blank and whose column has a name.</summary>
    public Node ToRecord(string?[] names, Func<string, Node, Node?> convert)
    {
        var record = Node.Object(Place);
        for (var column = 0; column < Math.Min(names.Length, Cells.Length); column++)
        {
            if (names[column] is { } name && Cells[column].Length > 0 && convert(name, Node.Scalar(Place, Cells[column])) is { } value)
            {
                record.Add(name, value);
            }
        }

        return record;
    }

    private static string LettersOf(int column) => $"{(column < 26 ? "" : LettersOf((column / 26) - 1))}{(char)('A' + (column % 26))}";
}
