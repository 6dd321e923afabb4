using Orbitflow.Contracts;

namespace Orbitflow.Publisher;

/// <summary>What became of one target, and of each chance to image it.</summary>
public sealed record TargetExplanation
{
    public required string Target { get; init; }
    public string? Name { get; init; }
    public required double Score { get; init; }

    /// <summary>Set for an order that has left the mission: how it ended.</summary>
    public OrderStatus? Status { get; init; }

    /// <summary>Of its earliest period. Null unless it is guaranteed.</summary>
    public GuaranteeState? Guarantee { get; init; }

    /// <summary>Its first image, if it is scheduled. Otherwise there is a reason and a detail.</summary>
    public Activity? Image { get; init; }

    /// <summary>All its images, if it is an order that takes several.</summary>
    public IReadOnlyList<Activity>? Images { get; init; }

    /// <summary>For an area, how much of it is covered in each period that has a sweep.</summary>
    public IReadOnlyList<AreaCoverage>? Coverage { get; init; }
    public string? Reason { get; init; }
    public string? Detail { get; init; }

    /// <summary>The least of its windows' figures. Null if it is scheduled, if no score would help, or for stereo and areas.</summary>
    public double? ScoreToGetIn { get; init; }
    public required IReadOnlyList<WindowOutcome> Windows { get; init; }
}

/// <summary>One window, judged by the start in it that comes nearest to fitting.</summary>
/// <param name="Satellite">Whose window it is.</param>
/// <param name="Start">When it opens.</param>
/// <param name="End">When it closes.</param>
/// <param name="Outcome"><c>imaged</c>, <c>free</c> where another window was chosen, or a reason.</param>
/// <param name="Detail">The same in words.</param>
/// <param name="WonBy">The activities that hold the satellite at that start.</param>
/// <param name="ScoreToGetIn">Roughly what the schedule would give up to make room there.</param>
public sealed record WindowOutcome(
    string Satellite, DateTimeOffset Start, DateTimeOffset End, string Outcome, string Detail, IReadOnlyList<Activity> WonBy,
    double? ScoreToGetIn);
