using System.Text.Json.Serialization;

namespace Orbitflow.Contracts;

public sealed record Schedule
{
    public int Format { get; init; } = 1;
    public required string Mission { get; init; }
    public int Revision { get; init; } = 1;
    public required double Objective { get; init; }

    /// <summary>No schedule on this grid that keeps the rules scores more. Null when the graph was pruned with loss.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.Never)]
    public double? Bound { get; init; }
    public StopReason StoppedBy { get; init; }

    /// <summary>In a replan, the moment before which nothing new starts.</summary>
    public DateTimeOffset? FrozenUntil { get; init; }
    public required IReadOnlyList<Activity> Activities { get; init; }

    /// <summary>Frozen activities that the events made impossible.</summary>
    public IReadOnlyList<FrozenLoss> FrozenLosses { get; init; } = [];
    public IReadOnlyList<UnscheduledTarget> Unscheduled { get; init; } = [];
    public IReadOnlyList<string> Warnings { get; init; } = [];
}

public enum StopReason
{
    Gap,
    Time,
    Cancel,
}

public sealed record UnscheduledTarget(string Target, string Reason, string Detail);

/// <param name="Activity">The activity as the previous schedule had it.</param>
/// <param name="Outcome">Whether part of it stays, under the same id.</param>
/// <param name="Reason">Why, for an operator to read.</param>
public sealed record FrozenLoss(Activity Activity, LossOutcome Outcome, string Reason);

public enum LossOutcome
{
    Cut,
    Dropped,
}
