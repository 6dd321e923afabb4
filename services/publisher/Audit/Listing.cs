using System.Globalization;

namespace Orbitflow.Publisher;

/// <summary>One page of a list. To get the next, ask again with <paramref name="Next"/> as the cursor; the last page has none.</summary>
public sealed record Listing<T>(IReadOnlyList<T> Items, string? Next = null);

/// <summary>Which page of a list to give.</summary>
public sealed record Paging(string? Cursor = null, int? Limit = null)
{
    public const int DefaultLimit = 100;
    public const int MaxLimit = 10_000;

    internal int Size => Limit switch
    {
        null => DefaultLimit,
        >= 1 and <= MaxLimit => Limit.Value,
        _ => throw new AuditException($"the limit must be from 1 to {MaxLimit}, not {Limit}", notFound: false),
    };

    /// <summary>The cursor of a list that is paged by number.</summary>
    internal int? Number => Cursor is null ? null
        : int.TryParse(Cursor, NumberStyles.None, CultureInfo.InvariantCulture, out var number) ? number
        : throw new AuditException($"'{Cursor}' is not a cursor of this list", notFound: false);

    /// <summary>Pages by position.</summary>
    internal Listing<T> Of<T>(IEnumerable<T> all) => From([.. all.Skip(Number ?? 0).Take(Size + 1)], _ => (Number ?? 0) + Size);

    /// <summary>Makes a page from its items and, if there is a next page, one more.</summary>
    internal Listing<T> From<T>(IReadOnlyList<T> fetched, Func<T, object> cursorAfter) => new(
        [.. fetched.Take(Size)],
        fetched.Count > Size ? Convert.ToString(cursorAfter(fetched[Size - 1]), CultureInfo.InvariantCulture) : null);
}

/// <summary>A question to the audit trail that names nothing in it, or that is malformed.</summary>
public sealed class AuditException(string message, bool notFound = true) : Exception(message)
{
    public bool NotFound => notFound;
}
