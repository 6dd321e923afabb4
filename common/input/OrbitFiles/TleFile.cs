using System.Text.RegularExpressions;

namespace Orbitflow.Input;

/// <summary>Two-line sets, each with or without a name above it.</summary>
internal static partial class TleFile
{
    private const int MostIgnoredListed = 3;

    public static IEnumerable<OrbitRecord> Read(InputFile file, Tally tally)
    {
        var (reading, ignored) = (file.Reading, new List<Node>());
        Node? name = null, first = null;
        foreach (var (place, text) in file.Lines().Where(line => !line.Text.StartsWith('#')))
        {
            var line = Node.Scalar(place, text);
            var number = ElementLine().Match(text) is { Success: true } match ? match.Value[0] : '0';
            if (number == '2' && first is not null)
            {
                var record = Record(reading, name, first, line);
                tally.Add(record.Id);
                yield return record;
                (name, first) = (null, null);
                continue;
            }

            RequireNoLoneFirstLine(reading, first);
            first = number == '1' ? line : null;
            if (number == '2')
            {
                reading.Report(line, "is the second line of a set, and no first line comes before it");
            }
            else if (number == '0')
            {
                ignored.AddRange(name is null || ignored.Count == MostIgnoredListed ? [] : [name]);
                name = line;
            }
        }

        RequireNoLoneFirstLine(reading, first);
        ignored.AddRange(name is null ? [] : [name]);
        foreach (var line in ignored.Take(MostIgnoredListed))
        {
            reading.Warn(line.Place, $"ignored \"{Place.Printable(line.Text!)}\", which no two-line set follows");
        }
    }

    private static void RequireNoLoneFirstLine(Reading reading, Node? first)
    {
        if (first is not null)
        {
            reading.Report(first, "is the first line of a set, and its second line does not follow");
        }
    }

    private static OrbitRecord Record(Reading reading, Node? nameLine, Node first, Node second)
    {
        var start = ElementLine().Match(first.Text!).Groups;
        var name = nameLine?.Text is ['0', ' ', .. var rest] ? rest.Trim() : nameLine?.Text;
        var designator = start["launch"] is { Success: true, Value: var launch }
            ? $"{(string.CompareOrdinal(launch, "57") < 0 ? "20" : "19")}{launch[..2]}-{launch[2..]}"
            : null;
        return new(
            CatalogueNumber.InDecimal(start["number"].Value) ?? start["number"].Value,
            name,
            designator,
            satellite => satellite with { Tle = TleLines.Read(reading, first, second) });
    }

    /// <summary>
    /// Loose enough to catch a damaged line, yet a name such as "1 HOPE" or "2 2024" has no number with decimals after it.
    /// </summary>
    [GeneratedRegex(
        @"^[12] +(?<number>[A-Z]?[0-9]{1,9})[A-Z]? +((?<launch>[0-9]{5}[A-Z]{1,3}) )?.{0,30}[0-9]\.[0-9]{2}",
        RegexOptions.ExplicitCapture)]
    private static partial Regex ElementLine();
}
