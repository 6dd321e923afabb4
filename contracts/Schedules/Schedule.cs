using System.Text.Json.Serialization;

namespace Orbitflow.Contracts;

public sealed record Schedule
{
    /// <summary>The value of <see cref="Rules"/> in the schedules that this release makes.</summary>
    public const int CurrentRules = 3;

    public int Format { get; init; } = 1;

    /// <summary>The edition of the rules that it was made under. Null means the first; later rules then only warn.</summary>
    public int? Rules { get; init; }
    public required string Mission { get; init; }
    public int Revision { get; init; } = 1;
    public required double Objective { get; init; }

    /// <summary>No schedule on this grid that keeps the rules scores more. Null when the graph was pruned with loss.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.Never)]
    public double? Bound { get; init; }

    /// <summary>In a mission with areas, the same as <see cref="Bound"/>. In a schedule of version 0.2.0 it may be lower.</summary>
    public double? BoundWithoutIdleSweeps { get; init; }

    /// <summary>What its contacts and bookings cost. Null in a mission with no costs and no budget.</summary>
    public double? Cost { get; init; }

    public StopReason StoppedBy { get; init; }

    /// <summary>True if the search gave up before its time limit, with the gap still open.</summary>
    public bool? Stalled { get; init; }

    /// <summary>In a replan, the moment before which nothing new starts.</summary>
    public DateTimeOffset? FrozenUntil { get; init; }
    public required IReadOnlyList<Activity> Activities { get; init; }

    /// <summary>Frozen activities that the events made impossible.</summary>
    public IReadOnlyList<FrozenLoss> FrozenLosses { get; init; } = [];
    public IReadOnlyList<UnscheduledTarget> Unscheduled { get; init; } = [];
    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>For each period of an area that has a sweep, how much of it is covered.</summary>
    public IReadOnlyList<AreaCoverage>? Coverage { get; init; }

    /// <summary>Images from before the horizon that are still on board at its start, each with its delivery time.</summary>
    public IReadOnlyList<Activity>? CarriedOver { get; init; }

    /// <summary>In a replan, how each satellite with an <see cref="Satellite.Uplink"/> hears of this schedule.</summary>
    public IReadOnlyList<UplinkContact>? Uplinks { get; init; }

    /// <summary>Pins that cannot hold at present. They stay in the mission, and are planned again once they can.</summary>
    public IReadOnlyList<SuspendedPin>? SuspendedPins { get; init; }

    /// <summary>Required tasks that cannot be done at present. Each is planned again once it can be.</summary>
    public IReadOnlyList<SuspendedTask>? SuspendedTasks { get; init; }

    /// <summary>Where each guaranteed order stands, in the mission's order. Null if there is none.</summary>
    public IReadOnlyList<Guarantee>? Guarantees { get; init; }

    /// <summary>What to ask for, keep and give back, in the order of their starts. Null if no station takes bookings.</summary>
    public IReadOnlyList<BookingEntry>? Bookings { get; init; }

    /// <summary>In a replan, what has been flown and what is on board.</summary>
    public FlightRecord? Record { get; init; }
}

/// <param name="Satellite">Its id.</param>
/// <param name="Contact">The id of the contact that carries the change. Null if the schedule has none that can.</param>
/// <param name="HeardAt">Until this moment the satellite flies what it has on board.</param>
public sealed record UplinkContact(string Satellite, string? Contact = null, DateTimeOffset? HeardAt = null)
{
    /// <summary>True if the satellite already has all of this schedule on board, so that no upload is due.</summary>
    public bool? UpToDate { get; init; }
}

/// <param name="Target">The area's id.</param>
/// <param name="Share">Of its lattice points, from 0 to 1. Sweeps from before the horizon count.</param>
/// <param name="PeriodStart">Null for an area that does not repeat.</param>
public sealed record AreaCoverage(string Target, double Share, DateTimeOffset? PeriodStart = null);

public sealed record SuspendedPin(ActivityRule Pin, string Reason);

/// <param name="Task">The task's id.</param>
/// <param name="Satellite">The satellite that cannot do it.</param>
/// <param name="Reason">Why, for an operator to read.</param>
/// <param name="PeriodStart">Null for a task that does not repeat.</param>
public sealed record SuspendedTask(string Task, string Satellite, string Reason, DateTimeOffset? PeriodStart = null);

public enum StopReason
{
    Gap,
    Time,
    Cancel,
}

public sealed record UnscheduledTarget(string Target, string Reason, string Detail)
{
    /// <summary>When the chance is that the reason tells of. Null if the order has none left in the horizon.</summary>
    public DateTimeOffset? ChanceAt { get; init; }
}

/// <param name="Activity">The activity as the previous schedule had it.</param>
/// <param name="Outcome">Whether part of it stays, under the same id.</param>
/// <param name="Reason">Why, for an operator to read.</param>
public sealed record FrozenLoss(Activity Activity, LossOutcome Outcome, string Reason);

public enum LossOutcome
{
    Cut,
    Dropped,
}
