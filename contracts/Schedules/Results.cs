namespace Orbitflow.Contracts;

/// <summary>What a mission has flown in a span of time. An activity counts by its start, and an order by when it ended.</summary>
public sealed record MissionResults
{
    public required string Mission { get; init; }

    /// <summary>As it was asked for. Null means from the beginning.</summary>
    public DateTimeOffset? From { get; init; }

    /// <summary>As it was asked for. Null means up to the clock.</summary>
    public DateTimeOffset? To { get; init; }
    public required ResultFigures Total { get; init; }

    /// <summary>By UTC day. Each list has only the entries in which something happened.</summary>
    public required IReadOnlyList<ResultFigures> Days { get; init; }
    public required IReadOnlyList<ResultFigures> Customers { get; init; }
    public required IReadOnlyList<ResultFigures> Tiers { get; init; }
    public required IReadOnlyList<ResultFigures> Satellites { get; init; }
    public required IReadOnlyList<ResultFigures> Stations { get; init; }
}

/// <summary>A figure that does not apply, such as a station's images, is null.</summary>
public sealed record ResultFigures
{
    /// <summary>Null in the total.</summary>
    public string? Id { get; init; }

    /// <summary>Every image, stereo view and sweep that was taken, rejected ones too.</summary>
    public int? Images { get; init; }
    public int? Rejected { get; init; }
    public int? OrdersDelivered { get; init; }
    public int? OrdersExpired { get; init; }

    /// <summary>Of the delivered orders, those with an image that missed its deadline.</summary>
    public int? OrdersLate { get; init; }

    /// <summary>What the images earned.</summary>
    public double? Score { get; init; }

    /// <summary>From an image's end until it was on the ground, among those that are.</summary>
    public double? MedianLatencySeconds { get; init; }
    public int? Contacts { get; init; }
    public double? ContactSeconds { get; init; }
    public double? MegabytesSent { get; init; }

    /// <summary>Of contacts, and of bookings that were paid for and not used.</summary>
    public double? Cost { get; init; }
}
