namespace Orbitflow.Desk;

internal enum EntryKind
{
    Image,
    Contact,

    /// <summary>For a contact, or for a booking whether it was used or not.</summary>
    Payment,
    OrderDelivered,
    OrderExpired,
}

/// <summary>One thing that has happened. Its kind says which of the optional fields it has.</summary>
/// <param name="Key">Unique within its day.</param>
/// <param name="Kind">What it is.</param>
/// <param name="At">An activity's start, or when an order ended.</param>
internal sealed record LedgerEntry(string Key, EntryKind Kind, DateTimeOffset At)
{
    public string? Satellite { get; init; }
    public string? Station { get; init; }
    public string? Customer { get; init; }
    public string? Tier { get; init; }

    /// <summary>What an image earns, unless it is rejected or late.</summary>
    public double? Score { get; init; }
    public bool? IsRejected { get; init; }
    public bool? IsLate { get; init; }

    /// <summary>From an image's end until it is on the ground. Null while it is on board.</summary>
    public double? LatencySeconds { get; init; }
    public double? Seconds { get; init; }
    public double? Megabytes { get; init; }
    public double? Cost { get; init; }
}
