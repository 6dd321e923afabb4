namespace Orbitflow.Input;

/// <summary>One site's values by column, from a table's row or from a feature's properties.</summary>
internal abstract class Cells
{
    /// <summary>Null where the cell is blank, or the column is.</summary>
    public abstract string? TextAt(int? column);

    /// <summary>A new node, or null where the cell is blank.</summary>
    public abstract Node? NodeAt(int column);

    public abstract Place PlaceOf(int column);
}

internal sealed class RowCells(Row row) : Cells
{
    public override string? TextAt(int? column) => row[column ?? -1] is { Length: > 0 } text ? text : null;

    public override Node? NodeAt(int column) => TextAt(column) is { } text ? Node.Scalar(row.Place, text) : null;

    public override Place PlaceOf(int column) => row.PlaceOf(column);
}
