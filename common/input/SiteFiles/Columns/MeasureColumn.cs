using System.Globalization;
using System.Text.RegularExpressions;

namespace Orbitflow.Input;

/// <summary>A quantity, whose unit is given by its cell, or else by a column of units, or else by its header.</summary>
internal sealed partial class MeasureColumn
{
    private readonly ColumnSet columns;
    private readonly Units units;
    private readonly int column;
    private int? unitColumn, datumColumn;

    private MeasureColumn(ColumnSet columns, string field, Units units, int column)
    {
        this.columns = columns;
        Field = field;
        this.units = units;
        this.column = column;
    }

    public string Field { get; }

    /// <summary>Whether some value is taken to be in the mission's own unit only because nothing says otherwise.</summary>
    public bool LacksUnit =>
        unitColumn is null && columns[column]!.Factor is null && columns.ValuesOf(column).Any(text => !WithUnit().IsMatch(text));

    /// <summary>Whether a column of this unit could be meant for it, and would change what is read.</summary>
    public bool WouldChangeWith(string unit) => units.FactorOf(unit) is not (null or 1) && LacksUnit;

    /// <summary>Null if no column gives the field.</summary>
    public static MeasureColumn? Take(ColumnSet columns, string field, Units units)
    {
        int? UnitColumnOf(int? column) =>
            columns.Claims(field, Role.Unit).FirstOrDefault()
            ?? UnlessOfAnotherKind(columns.Beside(column, Role.Unit))
            ?? (columns[column]?.Factor is null && HoldsOnlyUnits(columns, column + 1, units) ? column + 1 : null);
        int? UnlessOfAnotherKind(int? column) =>
            columns.FirstValueOf(column) is { } unit && units.FactorOf(unit) is null && Units.IsKnown(unit) ? null : column;
        bool IsBorneOut(int? column) => !columns[column]!.IsDoubtful || units.FactorOf(
            columns.FirstValueOf(UnitColumnOf(column)) ?? WithUnit().Match(columns.FirstValueOf(column) ?? "").Groups["unit"].Value) > 0;
        if (columns.TakeMain(field, columns.Claims(field, Role.Value).FirstOrDefault(IsBorneOut)) is not { } main)
        {
            return null;
        }

        return new(columns, field, units, main)
        {
            unitColumn = columns.Take(UnitColumnOf(main)),
            datumColumn = columns.Take(columns.Claims(field, Role.Datum).FirstOrDefault()),
        };
    }

    /// <summary>Gives each column of units that stands apart to the one quantity that its units can measure.</summary>
    public static void ShareOutUnits(ColumnSet columns, List<MeasureColumn> measures)
    {
        foreach (var loose in columns.Claims("", Role.Unit).ToList())
        {
            var unit = columns.FirstValueOf(loose) ?? "";
            var fitting = measures.FindAll(measure => measure.unitColumn is null && measure.units.FactorOf(unit) is not null);
            if (fitting is [var one, var other, ..])
            {
                throw columns.Refusal(loose!.Value, $"may be the unit of {one.Field} or of {other.Field}; name the field in its header");
            }

            fitting.ForEach(measure => measure.unitColumn = columns.Take(loose));
        }
    }

    public Node? Read(Cells cells, NumberStyle? numbers)
    {
        if (cells.NodeAt(column) is not { } cell || cell.Text?.Trim() is not { } text)
        {
            return cells.NodeAt(column);
        }

        if (cells.TextAt(datumColumn) is { } datum && !Datums.IsOfTheSeaOrEllipsoid(datum))
        {
            throw columns.Refusal(cells, datumColumn!.Value, "heights must be above the sea or the WGS-84 ellipsoid");
        }

        var factor = cells.TextAt(unitColumn) is { } unit ? FactorOf(unit, cells, unitColumn!.Value) : columns[column]!.Factor ?? 1;
        if (!Scalars.TryNumber(text, out _))
        {
            if (units == Units.Time && Clock().IsMatch(text) && TimeSpan.TryParse(text, CultureInfo.InvariantCulture, out var span))
            {
                return Node.Scalar(cell.Place, span.TotalSeconds);
            }

            if (WithUnit().Match(text) is { Success: true, Groups: var parts })
            {
                factor = FactorOf(parts["unit"].Value, cells, column);
                cell = Node.Scalar(cell.Place, parts["number"].Value);
            }
        }

        cell = numbers?.Plain(cell, mayGroup: units != Units.Angle, Field) ?? cell;
        return factor != 1 && Scalars.TryNumber(cell.Text, out var value) ? Node.Scalar(cell.Place, value * factor) : cell;
    }

    /// <summary>Under any header, or none. Single letters alone could be a radio band or a size.</summary>
    private static bool HoldsOnlyUnits(ColumnSet columns, int? column, Units units) =>
        columns.IsFree(column)
        && columns[column] is null
        && columns.ValuesOf(column).All(text => units.FactorOf(text) is not null && !text.Any(char.IsAsciiDigit))
        && columns.ValuesOf(column).Any(text => text.Length > 1);

    [GeneratedRegex(
        @"^(?<number>[-+−]?[0-9.,'’\s]*[0-9]([eE][-+]?[0-9]+)?)\s*(?<unit>[\p{L}°º%'′][^0-9]*?)(\s+(a?msl|asl))?$",
        RegexOptions.IgnoreCase)]
    private static partial Regex WithUnit();

    [GeneratedRegex(@"^([01]?[0-9]|2[0-3]):[0-9]{2}:[0-9]{2}(\.[0-9]+)?$")]
    private static partial Regex Clock();

    private double FactorOf(string unit, Cells cells, int source) => units == Units.Data && unit is "Mb" or "Gb"
        ? throw columns.Refusal(cells, source, $"may be bits or bytes; write {unit}it or {unit.ToUpperInvariant()}")
        : units.FactorOf(unit) ?? throw columns.Refusal(cells, source, $"is in no known unit of {Field}; use {units.Examples}");
}
