namespace Orbitflow.Contracts;

/// <summary>A request or a booking, as a schedule lists it for the ground system to act on.</summary>
public sealed record BookingEntry
{
    /// <summary>It stays the same from the request to the end.</summary>
    public required string Id { get; init; }

    public required string Station { get; init; }

    public required string Satellite { get; init; }

    public required int Antenna { get; init; }

    public required DateTimeOffset Start { get; init; }

    public required DateTimeOffset End { get; init; }

    public required BookingState State { get; init; }

    /// <summary>The provider's own name for a booking.</summary>
    public string? Reference { get; init; }

    /// <summary>What will be paid for it. That is nothing for one that is to be given back.</summary>
    public required double Cost { get; init; }
}

public enum BookingState
{
    /// <summary>The ground system should ask for it.</summary>
    Wanted,

    /// <summary>The ground system should keep it.</summary>
    Confirmed,

    /// <summary>The ground system should give it back, and then send <c>booking.cancelled</c>.</summary>
    Unwanted,
}

/// <summary>The entries that one schedule added, changed or dropped. A dropped one is given as it last stood.</summary>
public sealed record BookingsChange(
    string Mission,
    int Revision,
    int Run,
    IReadOnlyList<BookingEntry> Added,
    IReadOnlyList<BookingEntry> Changed,
    IReadOnlyList<BookingEntry> Dropped)
{
    /// <summary>True if it was too large to send. Its lists are then empty.</summary>
    public bool? Truncated { get; init; }

    /// <summary>If truncated, the path on the publisher that lists every entry.</summary>
    public string? Link { get; init; }
}
