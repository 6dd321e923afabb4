using System.Text.RegularExpressions;

namespace Orbitflow.Input;

/// <summary>Finds when each row of a forecast holds. A table may also say when its model ran, which must not be taken for that.</summary>
internal static partial class ValidTimeColumn
{
    /// <summary>-1 if no header names a time.</summary>
    public static int IndexIn(string[] headers) => Enumerable.Range(0, headers.Length)
        .Where(index => QualifierOf(headers[index]) is not null)
        .OrderByDescending(index => IsValidTime(headers[index]))
        .FirstOrDefault(-1);

    /// <summary>Reads it as the start of an order is read, with any zone that a header or a column gives.</summary>
    public static TimeColumns Take(Table table, List<Row> rows)
    {
        var column = IndexIn(table.Header);
        if (!IsValidTime(table.Header[column]) && Array.Find(table.Header, header => Lead().IsMatch(Synonyms.Key(header))) is { } lead)
        {
            throw table.HeaderPlace.Refusal(
                "beside this column, the time may be when the model ran; head the time at which each figure holds \"valid_time\"", lead);
        }

        var headers = table.Header.Select((header, index) => index == column ? $"start {QualifierOf(header)}"
            : Headings.Of(header) is { Field: "", Role: Role.Zone or Role.Date } ? header
            : "");
        var columns = new ColumnSet(table.HeaderPlace, [.. headers], SiteKind.Target, rows.Select(row => new RowCells(row)))
        {
            ShownHeaders = table.Header,
        };
        var times = TimeColumns.Take(columns);
        QualifyingNotes.Refuse(table.Notes, times, [], readsAxes: true);
        return times is [var time]
            ? time
            : throw table.HeaderPlace.Refusal(Zone.WhyNot(QualifierOf(table.Header[column])!), table.Header[column]);
    }

    private static bool IsValidTime(string header) => Synonyms.Key(header).Contains("valid", StringComparison.Ordinal);

    /// <summary>What the header says beside naming the time, such as its zone. Null if it names no time.</summary>
    private static string? QualifierOf(string header) =>
        TimeWord().Match(header) is { Success: true } word && $"{word.Groups["before"]} {header[word.Length..]}".Trim() is var rest
        && (rest.Length == 0 || rest[0] is '(' or '[' || Headings.Of($"start {rest}") is { Role: Role.Value })
            ? rest
            : null;

    [GeneratedRegex(
        @"^((?<before>local|utc)[\W_]*)?(valid(ity)?[\W_]*(date)?[\W_]*(time|at)|time[\W_]*(valid|stamp)|date[\W_]*time|time)"
            + @"(?![\W_]*zone)",
        RegexOptions.IgnoreCase)]
    private static partial Regex TimeWord();

    [GeneratedRegex("^(step|lead(time)?|forecast(hour|period|step)|f?fhr|fxx|tau)(h|hours?)?$")]
    private static partial Regex Lead();
}
