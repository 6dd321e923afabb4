namespace Orbitflow.Input;

/// <summary>A file's columns, with what their headers say, and which of them some field has taken.</summary>
internal sealed class ColumnSet
{
    private static readonly string[] PlainPrefixes = ["", "site", "properties", "attributes"];

    private readonly Heading?[] headings;
    private readonly SortedSet<int> taken = [];

    public ColumnSet(Place place, string[] headers, SiteKind kind, IEnumerable<Cells> records)
    {
        Place = place;
        Headers = headers;
        Records = records;
        var read = Array.ConvertAll(headers, Headings.Of);
        CoordinatePrefixes = SharedPrefixes(read);

        // A prefix that the site's coordinates do not have may be another thing's, as in customer_id.
        string[] own = [.. PlainPrefixes, kind.Name, kind == SiteKind.Target ? "tgt" : "gs", .. CoordinatePrefixes.Take(1)];
        bool Counts(Heading heading) => heading.Role == Role.Pair
            || (own.Contains(heading.Prefix) && (heading.Field.Length == 0 || kind.RecordFields.Contains(heading.Field)));
        headings = Array.ConvertAll(read, heading => heading is not null && Counts(heading) ? heading : null);
    }

    /// <summary>Of the header.</summary>
    public Place Place { get; }
    public string[] Headers { get; }

    /// <summary>The file's own words for messages, if <see cref="Headers"/> were reworded.</summary>
    public string[]? ShownHeaders { get; init; }

    public IEnumerable<Cells> Records { get; }

    /// <summary>False for JSON, whose times mean what they do in a mission.</summary>
    public bool IsTable { get; init; } = true;

    /// <summary>The titles, comments and notes around the columns.</summary>
    public IReadOnlyList<Row> Notes { get; init; } = [];

    /// <summary>Those that both a latitude and a longitude have. There is just one if the table is clear about its place.</summary>
    public List<string> CoordinatePrefixes { get; }
    public IReadOnlyCollection<int> Taken => taken;

    /// <summary>Null past either end, and for a header that says nothing known.</summary>
    public Heading? this[int? column] => column is >= 0 && column < headings.Length ? headings[column.Value] : null;

    public static List<string> SharedPrefixes(Heading?[] headings)
    {
        IEnumerable<string> PrefixesOf(string field) =>
            from heading in headings
            where heading?.Field == field && heading.Role is Role.Value or Role.Hemisphere or Role.Seconds or Role.Unknown
            select heading.Prefix;
        var shared = PrefixesOf("lat").Intersect(PrefixesOf("lon")).ToList();
        return shared.Contains("") ? [""] : shared;
    }

    /// <summary>The columns that are free and have such a heading, best first.</summary>
    public IEnumerable<int?> Claims(string field, params Role[] roles) =>
        from column in Enumerable.Range(0, headings.Length)
        where IsFree(column) && headings[column] is { } heading && heading.Field == field && roles.Contains(heading.Role)
        orderby headings[column]!.Rank
        select (int?)column;

    /// <summary>The column after this one, if it is free and only qualifies in that way.</summary>
    public int? Beside(int? column, Role role) =>
        IsFree(column + 1) && this[column + 1] is { Field: "" } next && next.Role == role ? column + 1 : null;

    public bool IsFree(int? column) => column is >= 0 && column < headings.Length && !taken.Contains(column.Value);

    public int? Take(int? column)
    {
        if (column is { } index)
        {
            taken.Add(index);
        }

        return column;
    }

    /// <summary>Takes a field's main column. Refuses a twin of it, and a field that is given only in unknown terms.</summary>
    public int? TakeMain(string field, int? column)
    {
        bool HoldsFigures(int? claim) => ValuesOf(claim).Any(text => text.Any(char.IsAsciiDigit));
        if (column is null && Claims(field, Role.Unknown).FirstOrDefault(HoldsFigures) is { } unknown)
        {
            var terms = field is "start" or "end" ? "time zone" : field is "lat" or "lon" ? "unit or datum" : "unit or reference";
            throw Refusal(unknown, $"gives {field} in a {terms} that is not known, or that has several meanings; convert or rename it");
        }

        Take(column);
        return column is { } main && Claims(field, headings[main]!.Role).Any(other => IsTwin(other!.Value, main))
            ? throw Refusal(main, "two columns have this header; remove or rename one")
            : column;
    }

    public IEnumerable<string> ValuesOf(int? column) =>
        column is null ? [] : Records.Select(cells => cells.TextAt(column)).OfType<string>();

    public string? FirstValueOf(int? column) => ValuesOf(column).FirstOrDefault();

    /// <summary>Of a whole column.</summary>
    public InputException Refusal(int column, string message) => Place.Refusal(message, NameOf(column));

    /// <summary>Of one cell, named by its header.</summary>
    public InputException Refusal(Cells cells, int column, string message)
    {
        var place = cells.PlaceOf(column);
        var header = Place.Printable(NameOf(column));
        return (place with { Field = place.Field.Length > 0 ? $"{place.Field}, {header}" : header }).Refusal(message, cells.TextAt(column));
    }

    private string NameOf(int column) => Headers[column].Length > 0 ? (ShownHeaders ?? Headers)[column] : $"column {column + 1}";

    private bool IsTwin(int one, int other) => Synonyms.Key(Headers[one]) == Synonyms.Key(Headers[other]);
}
