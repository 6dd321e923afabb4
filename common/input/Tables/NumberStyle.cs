using System.Text.RegularExpressions;

namespace Orbitflow.Input;

/// <summary>
/// How a table writes its numbers, learnt from columns that never reach a thousand, where a comma or point can only be decimal.
/// </summary>
internal sealed partial class NumberStyle
{
    private readonly Reading reading;
    private readonly bool decimalComma, decimalPoint;

    public NumberStyle(Reading reading, IEnumerable<string?> smallNumbers)
    {
        this.reading = reading;
        foreach (var number in smallNumbers.OfType<string>())
        {
            decimalComma |= number.Contains(',', StringComparison.Ordinal);
            decimalPoint |= number.Contains('.', StringComparison.Ordinal);
        }
    }

    /// <summary>The cell with a decimal point and no grouping. What is no number is left for its field to report.</summary>
    public Node Plain(Node cell, bool mayGroup, string field = "")
    {
        var text = cell.Text!.Replace('−', '-');
        if (text is [.. var hundredths, '%'] && Scalars.TryNumber(hundredths.Replace(',', '.'), out var percent))
        {
            return Node.Scalar(cell.Place, percent / 100);
        }

        if (mayGroup && OneGroupOrThreeDecimals().IsMatch(text))
        {
            var hasComma = text.Contains(',', StringComparison.Ordinal);
            if (decimalComma ? !hasComma || decimalPoint : hasComma && !decimalPoint)
            {
                var problem =
                    "is ambiguous, as its mark may be decimal or may part thousands; write it without grouping, or with other decimals";
                reading.Report((cell.Place with { Field = field }).Problem(problem, text));
            }

            text = text.Replace(",", decimalComma ? "." : "", StringComparison.Ordinal);
        }
        else if (mayGroup && text.Length > 4 && Grouped().Match(text) is { Success: true } grouped)
        {
            text = text.Replace(grouped.Groups["mark"].Value, "", StringComparison.Ordinal).Replace(',', '.');
        }
        else
        {
            text = text.Replace(',', '.');
        }

        return text == cell.Text || !Scalars.TryNumber(text, out _) ? cell : Node.Scalar(cell.Place, text);
    }

    [GeneratedRegex("^[-+]?[1-9][0-9]{0,2}[.,][0-9]{3}$")]
    private static partial Regex OneGroupOrThreeDecimals();

    [GeneratedRegex(@"^[-+]?[1-9][0-9]{0,2}(?<mark>[.,'’\s])[0-9]{3}(\k<mark>[0-9]{3})*((?!\k<mark>)[.,][0-9]+)?$")]
    private static partial Regex Grouped();
}
