using System.Globalization;

namespace Orbitflow.Input;

internal static class CatalogueNumber
{
    /// <summary>Alpha-5 writes ten-thousands from 10 up as a letter, leaving out I and O.</summary>
    private const string Alpha5Letters = "ABCDEFGHJKLMNPQRSTUVWXYZ";

    /// <summary>Null if the text is no catalogue number. Leading zeros, spaces and a data frame's ".0" are dropped.</summary>
    public static string? InDecimal(string? text)
    {
        var digits = text.AsSpan().Trim();
        digits = digits is [.. var whole, '.', '0'] ? whole : digits;
        var letter = digits.Length == 5 ? Alpha5Letters.IndexOf(char.ToUpperInvariant(digits[0]), StringComparison.Ordinal) : -1;
        return int.TryParse(letter < 0 ? digits : digits[1..], NumberStyles.None, CultureInfo.InvariantCulture, out var number)
            ? (number + (letter < 0 ? 0 : (letter + 10) * 10_000)).ToString(CultureInfo.InvariantCulture)
            : null;
    }
}
