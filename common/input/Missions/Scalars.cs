using System.Globalization;

namespace Orbitflow.Input;

/// <summary>Reads a node as a number, text, time or list. Each gives null, or nothing, after reporting why it could not.</summary>
internal static class Scalars
{
    public static bool TryNumber(string? text, out double value) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out value) && double.IsFinite(value);

    public static double? Number(this Reading reading, Node node, Bounds bounds)
    {
        var isNumber = TryNumber(node.Text, out var value);
        if (isNumber && bounds.Holds(value))
        {
            return value;
        }

        reading.Report(node, isNumber ? bounds.Rule : "must be a number");
        return null;
    }

    public static string? Text(this Reading reading, Node node)
    {
        if (node.Text is null)
        {
            reading.Report(node, "must be text");
        }
        else if (node.Text.Length > InputLimits.LongestText)
        {
            reading.Report(node, FormattableString.Invariant($"must have at most {InputLimits.LongestText:N0} characters"));
            return null;
        }

        return node.Text?.Trim();
    }

    public static DateTimeOffset? Time(this Reading reading, Node node)
    {
        if (TimeText.TryParse(node.Text, out var moment))
        {
            return moment;
        }

        reading.Report(node, TimeText.WhyNot(node.Text ?? ""));
        return null;
    }

    public static IReadOnlyList<Node> Items(this Reading reading, Node? node)
    {
        if (node is { Kind: not NodeKind.List })
        {
            reading.Report(node, "must be a list, in [ ]");
        }

        return node is { Kind: NodeKind.List } ? node.Children : [];
    }

    /// <summary>A list of exactly one number for each of the bounds. <paramref name="shape"/> shows such a list.</summary>
    public static double[]? Tuple(this Reading reading, Node node, string shape, params ReadOnlySpan<Bounds> bounds)
    {
        if (node.Kind != NodeKind.List || node.Children.Count != bounds.Length)
        {
            reading.Report(node, $"must be {shape}");
            return null;
        }

        var numbers = new double[bounds.Length];
        for (var i = 0; i < numbers.Length; i++)
        {
            numbers[i] = reading.Number(node.Children[i], bounds[i]) ?? double.NaN;
        }

        return numbers.Contains(double.NaN) ? null : numbers;
    }
}
