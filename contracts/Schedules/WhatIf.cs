namespace Orbitflow.Contracts;

/// <summary>What some events would bring, against the published schedule.</summary>
public sealed record WhatIf
{
    public required string Mission { get; init; }

    /// <summary>The revision that the events were tried on.</summary>
    public required int Revision { get; init; }
    public required double Objective { get; init; }
    public double? Bound { get; init; }

    /// <summary>That of the published schedule. Null if there is none.</summary>
    public double? PreviousObjective { get; init; }

    /// <summary>What the contacts and bookings would cost. Null in a mission with no costs.</summary>
    public double? Cost { get; init; }

    /// <summary>What they cost in the published schedule.</summary>
    public double? PreviousCost { get; init; }

    /// <summary>The bookings that would be added, changed or dropped. Null if none would.</summary>
    public BookingsChange? Bookings { get; init; }
    public required ScheduleChange Change { get; init; }

    /// <summary>The orders that would get an image and now have none, highest score first.</summary>
    public required IReadOnlyList<OrderAtStake> Won { get; init; }

    /// <summary>The other way round.</summary>
    public required IReadOnlyList<OrderAtStake> Lost { get; init; }

    /// <summary>The guarantees that would be new, or in another state. Null if none would.</summary>
    public IReadOnlyList<Guarantee>? Guarantees { get; init; }
    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>What would newly need attention, worst first.</summary>
    public IReadOnlyList<Alert> Alerts { get; init; } = [];

    /// <summary>Where the mission's clock would stand. Null if it would have none.</summary>
    public DateTimeOffset? Clock { get; init; }
}

/// <param name="Target">The order's id.</param>
/// <param name="Score">The order's.</param>
/// <param name="Name">The order's, if it has one.</param>
/// <param name="Reason">For one that would be lost, why it would be left out.</param>
public sealed record OrderAtStake(string Target, double Score, string? Name = null, string? Reason = null);
