using System.Globalization;

namespace Orbitflow.Input;

/// <summary>A latitude or a longitude, whose minutes, seconds and hemisphere may each have a column.</summary>
internal sealed class AxisColumns
{
    private readonly ColumnSet columns;
    private readonly Coordinate axis;
    private readonly int degreeColumn;
    private readonly int? minuteColumn, secondColumn, unitColumn;

    /// <summary>Takes the columns of an axis that the table is known to have.</summary>
    public AxisColumns(ColumnSet columns, Coordinate axis)
    {
        this.columns = columns;
        this.axis = axis;
        var field = axis.Field;
        int? Best(params Role[] roles) => Claims(roles).FirstOrDefault();
        var values = Claims(Role.Value).OrderBy(column => columns[column]!.IsSexagesimal).ToList();

        // Beside lat_max, lat_min is a bound. Beside lat and lat_deg, it is part of another spelling of the same angle.
        var isBound = columns.Headers.Any(header => Synonyms.Key(header) is var key && key.Contains("max", StringComparison.Ordinal)
            && Headings.Of(key.Replace("max", " min ", StringComparison.Ordinal)) is { Role: Role.Minutes } twin && twin.Field == field);
        var whole = values.Count > 1 && Best(Role.Minutes) is not null ? values.Find(column => columns[column]!.Factor is null) : null;
        var main = whole ?? values.FirstOrDefault() ?? Claims(Role.Seconds, Role.Hemisphere).FirstOrDefault(MayHoldTheAngle);
        degreeColumn = columns.TakeMain(field, main) ?? throw columns.Refusal(
            Best(Role.Seconds, Role.Hemisphere)!.Value, $"is only a part of {field}, and no column gives its degrees");

        var isComplete = whole is not null || (columns[degreeColumn]!.Factor is null && HasDecimalsBeside(Best(Role.Minutes)));
        if (!isComplete && !isBound)
        {
            minuteColumn = columns.Take(Best(Role.Minutes) ?? columns.Beside(degreeColumn, Role.Minutes));
            secondColumn = columns.Take(Best(Role.Seconds) ?? columns.Beside(minuteColumn, Role.Seconds));
        }

        unitColumn = columns.Take(Best(Role.Unit));
        HemisphereColumn = columns.Take(Best(Role.Hemisphere) ?? columns.Beside(LastColumn, Role.Hemisphere));
    }

    public int? HemisphereColumn { get; set; }

    /// <summary>Those that hold numbers.</summary>
    public IEnumerable<int?> NumberColumns => [degreeColumn, minuteColumn, secondColumn];

    /// <summary>The column after the angle, if it has no known header and holds nothing but this axis's hemispheres.</summary>
    public int? UnnamedHemispheres => LastColumn + 1 is var next
        && columns.IsFree(next)
        && columns[next] is null
        && columns.FirstValueOf(next) is not null
        && columns.ValuesOf(next).All(text => char.IsLetter(text[0]) && Hemispheres.SignIn(text, axis) is 1 or -1)
            ? next
            : null;

    /// <summary>The column of degrees, if minutes could be missing from it.</summary>
    public int? WholeDegreeColumn => minuteColumn is null && columns.ValuesOf(degreeColumn).All(IsWhole) ? degreeColumn : null;

    private int LastColumn => NumberColumns.Max()!.Value;

    public Node? Read(Cells cells, NumberStyle? numbers)
    {
        if (cells.NodeAt(degreeColumn) is not { Text: not null } cell)
        {
            return cells.NodeAt(degreeColumn);
        }

        cell = numbers?.Plain(cell, mayGroup: false) ?? cell;
        var heading = columns[degreeColumn]!;
        var text = WithParts(cells, cell.Text!.Trim());
        if (heading.IsSexagesimal && Scalars.TryNumber(text, out var packed) && !double.IsInteger(packed))
        {
            throw columns.Refusal(
                cells, degreeColumn, $"may be decimal degrees, or minutes and seconds run together; write it like {axis.Example}");
        }

        var factor = cells.TextAt(unitColumn) is { } unit
            ? Units.Angle.FactorOf(unit) ?? throw columns.Refusal(cells, unitColumn!.Value, $"must be {Units.Angle.Examples}")
            : heading.Factor ?? 1;
        var hemisphere = cells.TextAt(HemisphereColumn);
        if (text == cell.Text && factor == 1 && hemisphere is null)
        {
            return cell;
        }

        var degrees = axis.DegreesOf(text) ?? throw columns.Refusal(cells, degreeColumn, $"must be in degrees, like {axis.Example}");
        var hasLetter = Hemispheres.IsIn(text);
        degrees *= hasLetter ? 1 : factor;
        if (hemisphere is not null)
        {
            degrees = Signed(degrees, hasLetter, cells, hemisphere);
        }

        return Node.Scalar(cell.Place, (degrees + 0.0).ToString(CultureInfo.InvariantCulture));
    }

    private IEnumerable<int?> Claims(params Role[] roles) =>
        columns.Claims(axis.Field, roles)
            .Where(column => columns[column]!.Prefix == columns.CoordinatePrefixes[0] || columns[column]!.Role == Role.Hemisphere);

    /// <summary>A program may write whole degrees as 40.0.</summary>
    private bool IsWhole(string? text) => axis.DegreesOf(text ?? "") is not { } degrees || double.IsInteger(degrees);

    /// <summary>If most rows that fill that column have decimal degrees, its "min" is a minimum.</summary>
    private bool HasDecimalsBeside(int? column) => column is not null
        && columns.Records.Where(cells => cells.TextAt(column) is not null).Sum(cells => IsWhole(cells.TextAt(degreeColumn)) ? -1 : 1) > 0;

    /// <summary>"Latitude (N/S)" and "Latitude (S)" head the angle itself, if no other column does.</summary>
    private bool MayHoldTheAngle(int? column) => columns[column] is { Role: Role.Hemisphere } or { IsDoubtful: true };

    private string WithParts(Cells cells, string degrees)
    {
        var (minutes, seconds) = (cells.TextAt(minuteColumn), cells.TextAt(secondColumn));
        if (minutes is null && seconds is null)
        {
            return degrees;
        }

        var text = $"{degrees} {minutes ?? "0"} {seconds}".TrimEnd();
        return axis.DegreesOf(text) is not null ? text : throw columns.Refusal(
            cells,
            (minutes is null ? secondColumn : minuteColumn)!.Value,
            $"{Place.Printable(text)} is no angle: minutes and seconds run from 0 to 60, and only the last part may have decimals");
    }

    private double Signed(double degrees, bool hasLetter, Cells cells, string hemisphere)
    {
        var column = HemisphereColumn!.Value;
        var sign = Hemispheres.SignIn(hemisphere, axis);
        if (sign is null || (sign == 0 && columns[column] is not { Field: "" }))
        {
            throw columns.Refusal(cells, column, $"must be {axis.Hemispheres[0]} or {axis.Hemispheres[1]}");
        }

        var isStated = degrees < 0 || (hasLetter && degrees > 0);
        return sign == 0 ? degrees
            : isStated && Math.Sign(degrees) != sign ? throw columns.Refusal(cells, column, $"contradicts the sign of {axis.Field}")
            : Math.Abs(degrees) * sign.Value;
    }
}
