using System.Globalization;
using System.Text.RegularExpressions;
using Orbitflow.Orbits;

namespace Orbitflow.Input;

/// <summary>
/// Checks a two-line set and puts its fields back in their columns. Fields are found by their shape, not their position,
/// because web pages and mail collapse runs of spaces; the checksum, which ignores spaces, still guards every digit.
/// </summary>
internal static partial class TleLines
{
    private const int LineLength = 69;

    /// <summary>Reads the field <c>tle</c>.</summary>
    public static string[]? Read(Reading reading, Node pair)
    {
        if (pair is { Kind: NodeKind.List, Children: [{ Text: not null } first, { Text: not null } second] })
        {
            return Read(reading, first, second);
        }

        reading.Report(pair, "must be the two lines of an element set, [\"1 ...\", \"2 ...\"]");
        return null;
    }

    public static string[]? Read(Reading reading, Node first, Node second)
    {
        var (one, two) = (Split(reading, first, FirstLine(), "first"), Split(reading, second, SecondLine(), "second"));
        if (one is null || two is null)
        {
            return null;
        }

        string[] lines =
        [
            $"1 {Number(one)}{one["class"],1} {one["launch"],-8} {one["year"]}{one["day"].Value.PadLeft(12, '0')} {one["dot"],10} "
                + $"{Exponential(one["dotdot"])} {Exponential(one["drag"])} {one["type"].Value.PadLeft(1, '0')} {one["set"],4}",
            $"2 {Number(two)} {two["inclination"],8} {two["node"],8} {two["eccentricity"].Value.PadLeft(7, '0')} {two["perigee"],8} "
                + $"{two["anomaly"],8} {two["motion"],11}{two["revolution"],5}",
        ];
        var day = double.Parse(one["day"].ValueSpan, CultureInfo.InvariantCulture);
        var set = ElementSet.FromTle(lines[0], lines[1]);
        var (where, fault) = (day, set) switch
        {
            _ when Number(one) != Number(two) => (second, $"is for another satellite than the line before, which is for {Number(one)}"),
            ( < 1 or >= 367, _) => (first, "its epoch's day of the year must be from 1 to 366"),
            (_, { InclinationDeg: > 180 }) => (second, $"its inclination {Bounds.Inclination.Rule}"),
            _ when !OmmKeywords.MeanMotion.Holds(set.RevolutionsPerDay) => (second, $"its mean motion {OmmKeywords.MeanMotion.Rule}"),
            _ when one["type"].Value == "4" => (first, "is of ephemeris type 4, for SGP4-XP; plain SGP4 would put it in the wrong place"),
            _ => (first, null),
        };
        if (fault is not null)
        {
            reading.Report(where, fault);
            return null;
        }

        return [.. lines.Select(line => line + Checksum(line))];
    }

    private static GroupCollection? Split(Reading reading, Node line, Regex shape, string which)
    {
        var text = string.Concat(line.Text!.Select(letter => char.IsWhiteSpace(letter) ? ' ' : letter is '−' or '–' ? '-' : letter)).Trim();
        text = WithoutRemark(text, shape);
        if (shape.Match(text) is not { Success: true, Groups: var fields })
        {
            reading.Report(line, $"is not the {which} line of a two-line set: a field is missing, cut short or damaged");
            return null;
        }

        if (Checksum(text[..^1]) is var expected && expected != text[^1])
        {
            var cut = text.Length == 68 ? ", or it has lost its last character" : "";
            reading.Report(line, $"has a bad checksum: it ends in {text[^1]}, but its digits give {expected}{cut}");
            return null;
        }

        return fields;
    }

    /// <summary>A line ends at column 69. Where its spaces have collapsed, a remark is told by starting with no digit.</summary>
    private static string WithoutRemark(string text, Regex shape)
    {
        var isInColumns = text.Length > LineLength && (text[0] == '1' ? text[34] == '.' && text[63] == ' ' : text[54] == '.');
        return isInColumns && shape.IsMatch(text[..LineLength]) ? text[..LineLength] : Remark().Replace(text, "");
    }

    private static char Checksum(string line) =>
        (char)('0' + (line.Sum(letter => char.IsAsciiDigit(letter) ? letter - '0' : letter == '-' ? 1 : 0) % 10));

    private static string Number(GroupCollection fields) => fields["number"].Value.PadLeft(5, '0');

    /// <summary>A two-digit exponent does not fit the columns that other programs read, so the mantissa gives way to it.</summary>
    private static string Exponential(Group field)
    {
        if (field.Value is not [.. var mantissa, '-', >= '0' and <= '9' and var tens, >= '0' and <= '9' and var ones])
        {
            return field.Success ? field.Value.Replace(' ', '+').PadLeft(8) : " 00000-0";
        }

        var exponent = (10 * (tens - '0')) + (ones - '0');
        var digits = new string('0', Math.Max(0, exponent - 9)) + mantissa.TrimStart('-', '+').PadRight(5, '0');
        return $"{(mantissa[0] == '-' ? '-' : ' ')}{digits[..5]}-{Math.Min(exponent, 9)}";
    }

    [GeneratedRegex(@"(?<=^.{50,}[0-9]) *[^-+.0-9 ].*$")]
    private static partial Regex Remark();

    [GeneratedRegex(
        """
        ^1\ +(?<number>[A-HJ-NP-Z][0-9]{4}|[0-9]{1,5})(?<class>[A-Z])?\ +((?<launch>[0-9A-Z][0-9A-Z\ ]{0,6}[0-9A-Z])\ +)?
        (?<year>[0-9]{2})\ {0,2}(?<day>[0-9]{1,3}\.[0-9]{8})\ +(?<dot>[-+0]?\.[0-9]{8})(\ +|(?=-))
        ((?<dotdot>[-+]?([0-9]{5}[-+\ 0][0-9]|[0-9]{4,5}-[0-9]{2}))(\ +|(?=-)))?
        (?<drag>[-+]?([0-9]{5}[-+\ 0][0-9]|[0-9]{4,5}-[0-9]{2}))\ +
        ((?<type>[0-9])\ +)?(?<set>[0-9]{0,4})[0-9]$
        """,
        RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture)]
    private static partial Regex FirstLine();

    [GeneratedRegex(
        """
        ^2\ +(?<number>[A-HJ-NP-Z][0-9]{4}|[0-9]{1,5})\ +(?<inclination>[0-9]{1,3}\.[0-9]{4})\ +(?<node>[0-9]{1,3}\.[0-9]{4})\ +
        (?<eccentricity>[0-9]{1,7})\ +(?<perigee>[0-9]{1,3}\.[0-9]{4})\ +(?<anomaly>[0-9]{1,3}\.[0-9]{4})\ +
        (?<motion>[0-9]{1,2}\.[0-9]{8})\ *(?<revolution>[0-9]{0,5})[0-9]$
        """,
        RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture)]
    private static partial Regex SecondLine();
}
