namespace Orbitflow.Contracts;

/// <summary>Where an order stands by the mission's clock.</summary>
public enum OrderStatus
{
    /// <summary>It still wants an image, and none is planned.</summary>
    Pending,

    /// <summary>An image of it is still to be taken.</summary>
    Planned,

    /// <summary>It wants no more, and some of its data is on board.</summary>
    Imaged,
    Delivered,

    /// <summary>Its end passed with no good image, or it ran out of attempts.</summary>
    Expired,
    Cancelled,
}

/// <summary>One order as the order desk knows it, on any day.</summary>
public sealed record OrderState
{
    public required string Target { get; init; }
    public string? Name { get; init; }
    public string? Customer { get; init; }
    public string? Tier { get; init; }
    public required double Score { get; init; }
    public required OrderStatus Status { get; init; }

    /// <summary>Null unless it is guaranteed. For a repeat, that of its earliest period in the horizon, unless another is broken.</summary>
    public GuaranteeState? Guarantee { get; init; }

    /// <summary>Flown and planned, in time order. A delivery time after the clock is what the schedule foresees.</summary>
    public IReadOnlyList<Activity> Images { get; init; } = [];

    /// <summary>When the last of its images to have come down did so.</summary>
    public DateTimeOffset? DeliveredAt { get; init; }

    /// <summary>True if one came down after its deadline.</summary>
    public bool? Late { get; init; }

    /// <summary>Null unless it repeats.</summary>
    public PeriodCounts? Periods { get; init; }

    /// <summary>Why its chances went unused, as in <see cref="UnscheduledTarget"/>, or <c>later</c> if it awaits a later horizon.</summary>
    public string? Reason { get; init; }
    public string? Detail { get; init; }

    /// <summary>For an area, the share that its latest period's sweeps cover, planned ones included.</summary>
    public double? CoveredShare { get; init; }

    /// <summary>Oldest first.</summary>
    public IReadOnlyList<OrderStep> History { get; init; } = [];
}

/// <param name="Served">The periods whose image, stereo set or first sweep has been taken.</param>
/// <param name="Missed">Those that have closed without, since the order came.</param>
public sealed record PeriodCounts(long Served, long Missed);

/// <param name="Status">What the order became.</param>
/// <param name="Time">The mission's clock then, or with none the horizon's start.</param>
/// <param name="Revision">The revision whose schedule showed it.</param>
public sealed record OrderStep(OrderStatus Status, DateTimeOffset Time, int Revision)
{
    /// <summary>Why it was not planned. A change of reason is a step too.</summary>
    public string? Reason { get; init; }
}

/// <summary>The orders whose status one schedule changed.</summary>
public sealed record OrdersChange(string Mission, int Revision, int Run, IReadOnlyList<OrderChange> Orders)
{
    /// <summary>True if it was too large to send: the first of the orders are then left out.</summary>
    public bool? Truncated { get; init; }

    /// <summary>If truncated, the path on the publisher that lists every order.</summary>
    public string? Link { get; init; }
}

/// <param name="Target">The order's id.</param>
/// <param name="Status">What it is now.</param>
/// <param name="Previous">Null for a new order.</param>
public sealed record OrderChange(string Target, OrderStatus Status, OrderStatus? Previous = null);
