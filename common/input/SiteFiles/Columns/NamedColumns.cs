using System.Globalization;
using System.Text.RegularExpressions;

namespace Orbitflow.Input;

/// <summary>
/// The columns that bear the very name of a field of an order, or of a bought station. Other tables use words such as "pass" and "cost"
/// for their own ends, so a column counts only if its cells are of the field's kind.
/// </summary>
internal sealed partial class NamedColumns
{
    private static readonly string[] NoLimit = ["any", "both", "either"];

    /// <summary>
    /// The parts of a station's objects that have columns of their own, headed as <c>cost.perMinute</c> or <c>perMinute</c>.
    /// </summary>
    private static readonly string[] StationParts = ["cost.perContact", "cost.perMinute", "booking.leadSeconds", "booking.cancelSeconds"];

    private readonly Reading reading;
    private readonly List<(string Field, int Column)> taken = [];

    public NamedColumns(Reading reading, ColumnSet columns, SiteKind kind)
    {
        this.reading = reading;
        string[] names = kind == SiteKind.Target ? OrderEntry.SharedFields : [.. NetworkEntry.SharedFields, "bookings", .. StationParts];
        foreach (var (column, header) in columns.Headers.Index())
        {
            if (Array.Find(names, name => IsHeaderOf(name, header)) is not { } field)
            {
                continue;
            }

            columns.Take(column);
            if (columns.Records.Select(cells => cells.NodeAt(column)).OfType<Node>().FirstOrDefault(cell => !Fits(field, cell)) is { } odd)
            {
                var shown = Place.Printable(odd.Shown ?? "a list or an object");
                reading.Warn(odd.Place, $"ignored \"{Place.Printable(header)}\", the whole column: \"{shown}\" is no {field}");
            }
            else if (taken.Exists(other => other.Field == field))
            {
                throw columns.Refusal(column, "two columns have this header; remove or rename one");
            }
            else
            {
                taken.Add((field, column));
            }
        }
    }

    public void AddTo(Node record, Cells cells, NumberStyle? numbers)
    {
        foreach (var (field, column) in taken.OrderBy(each => each.Field.Contains('.')))
        {
            var value = cells.NodeAt(column) is { } cell ? Convert(field, cell, numbers) : null;
            if (value is not null && field.Split('.') is [var owner, var part])
            {
                (record[owner] ?? record.Add(owner, Node.Object(value.Place))).Add(part, value);
            }
            else
            {
                record.SetIfAny(field, value);
            }
        }
    }

    private static bool IsHeaderOf(string field, string header) =>
        Synonyms.Key(header) == Synonyms.Key(field) || Synonyms.Key(header) == Synonyms.Key(field.Split('.')[^1]);

    private static bool Fits(string field, Node cell) => (field, cell.Text?.Trim().ToLowerInvariant()) switch
    {
        ("lookSide", "left" or "right") or ("pass", "ascending" or "descending") => true,
        ("lookSide" or "pass", var word) => NoLimit.Contains(word),
        ("localHours", var text) => text is null ? cell.Kind == NodeKind.List : Hours().IsMatch(text),
        ("repeat" or "stereo" or "cost" or "booking", var text) => text is null ? cell.Kind == NodeKind.Object : text.StartsWith('{'),
        ("modes", _) => true,
        ("customer" or "tier" or "guaranteed", var text) => text is not null,
        ("rates" or "offers" or "bookings", var text) => text is null ? cell.Kind == NodeKind.List : text.StartsWith('['),
        (_, var text) => text is not null && FactorOf(field, Figure().Match(text)) is not null,
    };

    private Node? Convert(string field, Node cell, NumberStyle? numbers) => (field, cell.Text?.Trim()) switch
    {
        (_, null) or ("customer" or "tier" or "guaranteed", _) => cell,
        ("lookSide" or "pass", var word) => NoLimit.Contains(word.ToLowerInvariant()) ? null : cell,
        ("localHours", var text) => HoursIn(text, cell.Place),
        ("modes", ['[' or '{', ..] json) => JsonTree.FromCell(json, cell.Place with { Field = field }, reading.Limits),
        ("modes", var text) => NoLimit.Contains(text.ToLowerInvariant()) ? null : ModesIn(text, cell.Place),
        ("repeat" or "stereo" or "cost" or "booking" or "rates" or "offers" or "bookings", var json) =>
            JsonTree.FromCell(json, cell.Place with { Field = field }, reading.Limits),
        (_, var text) => FigureIn(field, Figure().Match(text), cell.Place, numbers),
    };

    /// <summary>
    /// What turns a figure into the unit that ends its field's name. Null if it is no figure, or in a unit of another kind.
    /// </summary>
    private static double? FactorOf(string field, Match figure) => (LastWord().Match(field).Value, figure.Groups["unit"].Value) switch
    {
        _ when !figure.Success => null,
        (_, "") or ("Percent", "%") => 1,
        ("Weight", "%") => 0.01,
        ("Deg", var unit) => Units.Angle.FactorOf(unit),
        ("Km", var unit) => Units.Length.FactorOf(unit) / 1000,
        ("Meters", var unit) => Units.Length.FactorOf(unit),
        ("Seconds", var unit) => Units.Time.FactorOf(unit),
        _ => null,
    };

    private static Node FigureIn(string field, Match figure, Place place, NumberStyle? numbers)
    {
        var cell = Node.Scalar(place, figure.Groups["number"].Value);
        cell = numbers?.Plain(cell, mayGroup: !field.EndsWith("Weight", StringComparison.Ordinal), field) ?? cell;
        return FactorOf(field, figure) is { } factor and not 1 && Scalars.TryNumber(cell.Text, out var value)
            ? Node.Scalar(place, value * factor)
            : cell;
    }

    /// <summary>Names with commas, semicolons or bars between them. Each may have a share, as in <c>spot; strip: 0.7</c>.</summary>
    private static Node ModesIn(string text, Place place)
    {
        const StringSplitOptions Trimmed = StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries;
        var modes = Node.Object(place);
        foreach (var parts in ModeSeparator().Split(text).Select(mode => mode.Split([':', '='], 2, Trimmed))
            .Where(parts => parts.Length > 0))
        {
            modes.Add(parts[0], Node.Scalar(place, parts is [_, var share] ? share.Replace(',', '.') : "1"));
        }

        return modes;
    }

    private static Node HoursIn(string text, Place place)
    {
        var hours = Node.List(place);
        foreach (var hour in Hours().Match(text).Groups["hour"].Captures.Select(capture => capture.Value.Split(':')))
        {
            var value = hour.Reverse().Select(part => double.Parse(part, CultureInfo.InvariantCulture)).Aggregate((minutes, whole) =>
                whole + (minutes / 60));
            hours.Add(null, Node.Scalar(place, value));
        }

        return hours;
    }

    [GeneratedRegex(
        @"^\[?\s*(?<hour>[0-9]{1,2}(\.[0-9]+|:[0-5][0-9])?)\s*([-–,;]|to|\s)\s*(?<hour>[0-9]{1,2}(\.[0-9]+|:[0-5][0-9])?)\s*\]?$")]
    private static partial Regex Hours();

    [GeneratedRegex(@"^(?<number>[-+−]?[0-9.,'’\s]*[0-9]\.?([eE][-+]?[0-9]+)?)\s*(?<unit>[\p{L}°%]*)$")]
    private static partial Regex Figure();

    [GeneratedRegex("[A-Z][a-z]*$")]
    private static partial Regex LastWord();

    /// <summary>A comma between two digits is a decimal mark.</summary>
    [GeneratedRegex(@"[;|]|(?<![0-9]),|,(?![0-9])")]
    private static partial Regex ModeSeparator();
}
