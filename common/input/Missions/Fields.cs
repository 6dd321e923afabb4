namespace Orbitflow.Input;

/// <summary>
/// The fields of an object, over those of its defaults. A getter reports what is wrong and gives a stand-in, so that reading goes on
/// and all problems are found at once; nothing built from a stand-in is ever returned to a caller.
/// </summary>
/// <param name="reading">Takes the problems.</param>
/// <param name="layers">The object, then its defaults from the nearest to the furthest.</param>
internal sealed class Fields(Reading reading, params Node?[] layers)
{
    private readonly int reportsBefore = reading.ReportCount;

    public Reading Reading => reading;
    public Node Own => layers[0]!;
    public IReadOnlyList<Node?> Layers => layers;

    /// <summary>Nothing has been reported since this object was opened, so its values may be compared with each other.</summary>
    public bool Sound => reading.ReportCount == reportsBefore;

    /// <summary>Null if the field is not set. A stated null also hides the defaults.</summary>
    public Node? this[string name]
    {
        get
        {
            foreach (var layer in layers)
            {
                if (layer?[name] is { } node)
                {
                    return node.Kind == NodeKind.Null ? null : node;
                }
            }

            return null;
        }
    }

    /// <summary>Null if the node is no object. Reports repeated fields and, given the known ones, unknown fields.</summary>
    public static Fields? Of(Reading reading, Node node, string[]? known = null)
    {
        if (node.Kind != NodeKind.Object)
        {
            reading.Report(node, "must be an object with named fields, in { }");
            return null;
        }

        var met = new HashSet<string>(node.Children.Count);
        foreach (var field in node.Children)
        {
            if (!met.Add(field.Name!))
            {
                reading.Report(field, "is given twice");
            }
            else if (known?.Contains(field.Name) == false)
            {
                var hint = Names.Nearest(field.Name!, known) is { } near
                    ? $"did you mean \"{near}\"?"
                    : $"the fields here are {string.Join(", ", known)}";
                reading.Report(field, $"is not a known field; {hint}");
            }
        }

        return new(reading, node);
    }

    public void Report(string name, string message) => reading.Report(this[name] ?? Own, message);

    public Node? Require(string name)
    {
        if (this[name] is null)
        {
            reading.Report(Own.Place.Problem($"\"{name}\" is required"));
        }

        return this[name];
    }

    public double? Number(string name, Bounds bounds) => this[name] is { } node ? reading.Number(node, bounds) : null;

    public double RequiredNumber(string name, Bounds bounds) => (Require(name) is { } node ? reading.Number(node, bounds) : null) ?? 1;

    public string? Text(string name) => this[name] is { } node ? reading.Text(node) : null;

    public string RequiredText(string name) => (Require(name) is { } node ? reading.Text(node) : null) ?? "";

    public DateTimeOffset? Time(string name) => this[name] is { } node ? reading.Time(node) : null;

    public DateTimeOffset RequiredTime(string name) => (Require(name) is { } node ? reading.Time(node) : null) ?? default;

    public bool? Flag(string name)
    {
        switch (this[name]?.Text?.Trim().ToUpperInvariant())
        {
            case "TRUE" or "YES" or "Y" or "1":
                return true;
            case "FALSE" or "NO" or "N" or "0":
                return false;
            case var _ when this[name] is not null:
                Report(name, "must be true or false");
                return null;
            default:
                return null;
        }
    }

    public T? Choice<T>(string name, bool required = false)
        where T : struct, Enum
    {
        if ((required ? Require(name) : this[name]) is not { } node)
        {
            return null;
        }

        if (node.Text is [var first, ..]
            && char.IsLetter(first)
            && !node.Text.Contains(',')
            && Enum.TryParse<T>(node.Text, true, out var choice))
        {
            return choice;
        }

        reading.Report(node, $"must be one of {string.Join(", ", Enum.GetNames<T>()).ToLowerInvariant()}");
        return null;
    }

    public Fields? Object(string name, string[]? known) => this[name] is { } node ? Of(reading, node, known) : null;

    public IReadOnlyList<Node> Items(string name) => reading.Items(this[name]);

    public IReadOnlyList<T> Objects<T>(string name, string[]? known, Func<Fields, T> read) =>
        [.. Items(name).Select(item => Of(reading, item, known)).OfType<Fields>().Select(read)];

    /// <summary>The optional fields <c>start</c> and <c>end</c>, in order.</summary>
    public (DateTimeOffset? Start, DateTimeOffset? End) Period(bool mayBeEmpty = false)
    {
        var (start, end) = (Time("start"), Time("end"));
        if (end < start || (end is not null && end == start && !mayBeEmpty))
        {
            Report("end", $"must be after the start, {this["start"]!.Text}");
        }

        return (start, end);
    }

    /// <summary>Reports the field if its value exceeds that of another.</summary>
    public void RequireAtMost(string name, double? value, string otherName, double? other)
    {
        if (Sound && value > other)
        {
            Report(
                this[name] is null ? otherName : name,
                FormattableString.Invariant($"{name} ({value}) must not exceed {otherName} ({other})"));
        }
    }
}
