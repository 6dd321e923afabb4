using System.Globalization;
using System.Text.RegularExpressions;

namespace Orbitflow.Input;

/// <summary>Latitude or longitude, as decimal degrees or as degrees, minutes and seconds with a hemisphere.</summary>
internal sealed partial class Coordinate(string name, string hemispheres, Bounds bounds)
{
    public static Coordinate Latitude { get; } = new("lat", "NS", Bounds.Between(-90, 90, "degrees; are latitude and longitude swapped?"));

    public static Coordinate Longitude { get; } = new("lon", "EW", Bounds.Between(-180, 360, "degrees"));

    public string Field => name;

    /// <summary>The letter for positive angles, then that for negative ones.</summary>
    public string Hemispheres => hemispheres;

    public string Example => $"-33.86 or 33°51'36\"{hemispheres[1]}";

    /// <summary>Null if the text is no angle on this axis. Its range is not checked.</summary>
    public double? DegreesOf(string text) => Scalars.TryNumber(text, out var degrees) || TrySexagesimal(text, out degrees) ? degrees : null;

    public double Read(Fields fields)
    {
        if (fields.Require(name) is not { } node)
        {
            return 0;
        }

        if (DegreesOf(node.Text ?? "") is not { } degrees)
        {
            fields.Report(name, $"must be in degrees, like {Example}");
        }
        else if (!bounds.Holds(degrees))
        {
            fields.Report(name, bounds.Rule);
        }
        else
        {
            // Decimal arithmetic, so that 212.15 gives the very number that -147.85 does.
            return degrees > 180 ? (double)((decimal)degrees - 360) : degrees;
        }

        return 0;
    }

    private bool TrySexagesimal(string text, out double degrees)
    {
        degrees = 0;
        if (Shape().Match(Spaced(text.Trim())) is not { Success: true, Groups: var groups })
        {
            return false;
        }

        var parts = groups["part"].Captures
            .Select(part => double.Parse(part.Value.Replace(',', '.'), CultureInfo.InvariantCulture))
            .ToArray();
        var marks = groups["mark"].Captures.Select(mark => char.ToUpperInvariant(mark.Value[0])).ToArray();
        if (parts[..^1].Any(part => !double.IsInteger(part)) || parts[1..].Any(part => part > 60)
            || marks is not ([] or [_]) || marks.Any(mark => char.IsLetter(mark) && !hemispheres.Contains(mark, StringComparison.Ordinal)))
        {
            return false;
        }

        degrees = parts.Reverse().Aggregate((smaller, larger) => larger + (smaller / 60)) * (marks is ['S' or 'W' or '-' or '−'] ? -1 : 1);
        return true;
    }

    /// <summary>Aeronautical and marine lists write 40-30-15S or 403015S, with three digits for the degrees of a longitude.</summary>
    private static string Spaced(string text) =>
        text is [.., 'N' or 'S' or 'E' or 'W'] ? Packed().Replace(text, "${degrees} ${minutes} ${seconds}${mark}") : text;

    [GeneratedRegex(
        """
        ^( (?<degrees>[0-9]{1,3})-(?<minutes>[0-9]{2}(\.[0-9]+)?)(-(?<seconds>[0-9]{2}(\.[0-9]+)?))?
         | ((?<degrees>[0-9]{2})(?=.*[NS])|(?<degrees>[0-9]{3})(?=.*[EW]))
           ((?<minutes>[0-9]{2})(?<seconds>[0-9]{2}(\.[0-9]+)?)|(?<minutes>[0-9]{2}(\.[0-9]+)?)) )
        \ ?(?<mark>[NSEW])$
        """,
        RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture)]
    private static partial Regex Packed();

    // A small s after the seconds of "12d30m15s" is their unit; a capital is the hemisphere.
    [GeneratedRegex(
        """
        ^(?<mark>[-+−NSEWnsew])?\s{0,3}
        (?<part>[0-9]{1,3}([.,][0-9]{1,20})?)
        ( (\s{0,3}([°º˚:d]|deg)\s{0,3}|\s{1,3}) (?<part>[0-9]{1,2}([.,][0-9]{1,20})?)
          ( (\s{0,3}['′’:m]\s{0,3}|\s{1,3}) (?<part>[0-9]{1,2}([.,][0-9]{1,20})?) \s{0,3}(["″”]|''|′′|’’|(?<=m[0-9.,\s]+)s)?
          | \s{0,3}['′’m]? )
        | \s{0,3}([°º˚]|deg(rees)?)? )
        \s{0,3}(?<mark>[NSEWnsew]|(?i:north|south|east|west))?$
        """,
        RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture)]
    private static partial Regex Shape();
}
