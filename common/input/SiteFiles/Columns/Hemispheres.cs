using System.Text.RegularExpressions;

namespace Orbitflow.Input;

/// <summary>The letters and words for hemispheres. O is not one: it is east in German and west in French.</summary>
internal static partial class Hemispheres
{
    /// <summary>1 or -1; 0 if the cell speaks only of the other axis; null if it names no hemisphere.</summary>
    public static int? SignIn(string cell, Coordinate axis)
    {
        if (cell is "+" or "+1" or "1" or "-" or "-1" or "−")
        {
            return cell[0] is '+' or '1' ? 1 : -1;
        }

        if (Words().Match(Synonyms.Key(cell)) is not { Success: true, Length: > 0 } words)
        {
            return null;
        }

        var word = words.Groups[axis.Field].Value;
        return word.Length == 0 ? 0 : char.ToUpperInvariant(word[0]) == axis.Hemispheres[0] ? 1 : -1;
    }

    /// <summary>Whether an angle carries a letter of its own. A small s after the seconds of 12d30m15s is their unit.</summary>
    public static bool IsIn(string angle) => Letter().IsMatch(angle);

    [GeneratedRegex("^(?<lat>[ns]|(north|south)(ern)?)?(?<lon>[ew]|(east|west)(ern)?)?(hemisphere)?$")]
    private static partial Regex Words();

    [GeneratedRegex(@"^[NSEWnsew]|[NSEWnew]$|(?<!m[0-9.,\s]+|degree)s$|(?i:th|st)$")]
    private static partial Regex Letter();
}
