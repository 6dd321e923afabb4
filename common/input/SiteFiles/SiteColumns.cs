using System.Globalization;

namespace Orbitflow.Input;

/// <summary>Which field each column of a file sets, and how its cells become that field's values.</summary>
internal sealed class SiteColumns
{
    private const int MostIgnoredListed = 8;

    private readonly Reading reading;
    private readonly Dictionary<string, double> factors = [];

    public SiteColumns(Reading reading, Place place, SiteKind kind, string[] headers)
    {
        this.reading = reading;
        Fields = new string?[headers.Length];
        var claims = headers.Select((header, column) => (Column: column, Meaning: Synonyms.Of(header)))
            .Where(claim => kind.RecordFields.Contains(claim.Meaning?.Field));
        foreach (var rivals in claims.GroupBy(claim => claim.Meaning!.Field))
        {
            var ranked = rivals.OrderBy(claim => claim.Meaning!.Rank).ToList();
            var (column, meaning) = ranked[0];
            (Fields[column], factors[rivals.Key]) = (rivals.Key, meaning!.Factor);
            if (ranked is [_, var next, ..] && Synonyms.Key(headers[next.Column]) == Synonyms.Key(headers[column]))
            {
                reading.Report(place.Problem("two columns have this header; remove or rename one", headers[column]));
            }
            else if (Synonyms.Key(headers[column]) == "priority")
            {
                reading.Warn(
                    place, "read \"priority\" as the score, where higher is better; if 1 is the most urgent, add a \"score\" column");
            }
        }

        WarnOfIgnored(place, kind, [.. headers.Where((header, column) => Fields[column] is null && header.Length > 0)]);
    }

    /// <summary>Null for a column that is ignored.</summary>
    public string?[] Fields { get; }

    public static bool HasCoordinates(string[] headers) =>
        headers.Any(header => Synonyms.Of(header)?.Field == "lat") && headers.Any(header => Synonyms.Of(header)?.Field == "lon");

    /// <summary>Null <paramref name="numbers"/> means that the file's numbers are plain, as in JSON.</summary>
    public Node? Convert(string field, Node cell, NumberStyle? numbers) => (field, cell.Text) switch
    {
        (_, null) or ("id" or "name" or "start" or "end", _) => cell,
        ("satellites" or "horizonMask" or "outages", ['[', ..]) => ParseList(field, cell),
        ("satellites", _) => SplitList(cell),
        _ => Scaled(numbers?.Plain(cell, mayGroup: !IsAngle(field), field) ?? cell, field),
    };

    private static bool IsAngle(string field) => field is "lat" or "lon" or [.., 'D', 'e', 'g'];

    private static Node SplitList(Node cell)
    {
        var list = Node.List(cell.Place);
        foreach (var item in cell.Text!.Split([',', ';', '|', '\n'], StringSplitOptions.TrimEntries).Where(item => item.Length > 0))
        {
            list.Add(null, Node.Scalar(cell.Place, item));
        }

        return list;
    }

    private Node? ParseList(string field, Node cell)
    {
        Node? list = null;
        reading.Attempt(() => list = JsonTree.FromCell(cell.Text!, cell.Place with { Field = field }, reading.Limits));
        return list;
    }

    private Node Scaled(Node cell, string field) => factors[field] is not 1 and var factor && Scalars.TryNumber(cell.Text, out var value)
        ? Node.Scalar(cell.Place, (value * factor).ToString("G15", CultureInfo.InvariantCulture))
        : cell;

    private void WarnOfIgnored(Place place, SiteKind kind, string[] headers)
    {
        if (headers.Length == 0)
        {
            return;
        }

        var unset = kind.RecordFields.Except(Fields).OfType<string>().ToArray();
        string Hint(string header) => Synonyms.Key(header) is "elevation" or "elev"
            ? " (call it altitudeMeters or minElevationDeg, whichever it is)"
            : Names.Nearest(header, unset) is { } near ? $" (did you mean \"{near}\"?)" : "";
        var listed = headers.Take(MostIgnoredListed).Select(header => $"\"{Place.Printable(header)}\"{Hint(header)}");
        var more = headers.Length > MostIgnoredListed ? $" and {headers.Length - MostIgnoredListed} more" : "";
        reading.Warn(place, $"ignored {string.Join(", ", listed)}{more}");
    }
}
