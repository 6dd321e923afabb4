using Orbitflow.Contracts;

namespace Orbitflow.Publisher;

/// <summary>A row of a sheet of activities, with what its last columns may have to say.</summary>
internal sealed record SheetRow(object?[] Cells, DateTimeOffset Start, bool IsCall, string Change)
{
    public SheetRow(object?[] cells, Activity activity, string change)
        : this(cells, activity.Start, activity.Call == true, change)
    {
    }

    /// <summary>
    /// Where a contact is a call, a column says which. A difference gets a last column that says what became of each row.
    /// </summary>
    public static void WriteAll(Stream stream, string[] header, List<SheetRow> rows, bool isDifference)
    {
        var hasCalls = rows.Exists(row => row.IsCall);
        T[] Extended<T>(T[] cells, T call, T change) =>
            [.. cells, .. hasCalls ? [call] : Array.Empty<T>(), .. isDifference ? [change] : Array.Empty<T>()];
        Sheet.Write(
            stream, Extended(header, "call", "change"), rows.Select(row => Extended(row.Cells, row.IsCall ? "true" : null, row.Change)));
    }
}
