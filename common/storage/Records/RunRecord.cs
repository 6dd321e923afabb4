using System.Text.Json.Serialization;
using Orbitflow.Artifacts;
using Orbitflow.Contracts;

namespace Orbitflow.Storage;

/// <summary>One attempt to plan one revision. The messages that it still owes follow from its steps.</summary>
public sealed record RunRecord
{
    /// <summary>Trials are numbered from here, at random. No list of runs reaches so far.</summary>
    public const int FirstTrialNumber = 2_000_000_000;

    public required string Mission { get; init; }
    public required int Number { get; init; }
    public required int Revision { get; init; }

    /// <summary>The oldest revision that no earlier run has answered.</summary>
    public required int FirstRevision { get; init; }

    /// <summary>The revision's mission, with each satellite's state brought up to date with the schedule that was then published.</summary>
    public required ArtifactRef MissionArtifact { get; init; }

    /// <summary>A <see cref="PlanBasis"/>, if the plan needs one.</summary>
    public ArtifactRef? Basis { get; init; }

    /// <summary>The orders' passes after the horizon, once the access stage has found them. Null without a lookahead.</summary>
    public ArtifactRef? LaterChances { get; init; }

    /// <summary>The schedule that was published when the run began.</summary>
    public PublishedSchedule? Previous { get; init; }

    /// <summary>The mission's. Null if it has none yet, and in a run of version 0.2.0.</summary>
    public DateTimeOffset? Clock { get; init; }

    /// <summary>Null in a run of version 0.2.0.</summary>
    public Horizon? Horizon { get; init; }

    /// <summary>Null for a first plan, which owes nothing to <see cref="Previous"/>.</summary>
    public DateTimeOffset? FrozenUntil { get; init; }
    /// <summary>A plan that a trial has already found for the same past, and that the solver hands on as it is.</summary>
    public ArtifactRef? AdoptedPlan { get; init; }
    /// <summary>
    /// True if the run before it failed through no fault of the mission. It then publishes what it can of a plan that fails its check.
    /// </summary>
    public bool? FollowsFailure { get; init; }

    /// <summary>Where a what-if keeps its artifacts until it ends. Null for any other run.</summary>
    [JsonInclude]
    internal string? Scratch { get; init; }

    /// <summary>In a replan, the gap that the last first plan or roll proved, for each second that it had left to plan.</summary>
    [JsonInclude]
    internal double? FullPlanGapPerSecond { get; init; }

    public required RunSettings Settings { get; init; }
    public required DateTimeOffset CreatedAt { get; init; }
    public required int SatellitesPerBatch { get; init; }

    /// <summary>In the order of their stages, then of their batches.</summary>
    public required IReadOnlyList<RunStep> Steps { get; init; }

    /// <summary>The solver's latest figures. The plan holds them all.</summary>
    public SolverProgress? Progress { get; init; }
    public CheckRecord? Check { get; init; }
    public FailureRecord? Failure { get; init; }

    /// <summary>What the run recovered from, such as a damaged artifact.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];
    public string? TraceParent { get; init; }

    /// <summary>A trial is planned and checked like any run, but books, publishes and announces nothing, and is then removed.</summary>
    [JsonIgnore]
    public bool IsTrial => Number >= FirstTrialNumber;

    [JsonIgnore]
    public RunStatus Status => !Steps[^1].Finished ? RunStatus.Running : Failure is null ? RunStatus.Published : RunStatus.Failed;

    /// <summary>A <see cref="SatelliteWindows"/> for each satellite, in the mission's order, once every batch has finished.</summary>
    [JsonIgnore]
    public IReadOnlyList<ArtifactRef> Windows => OutputsOf(Stage.Access);

    /// <summary>Likewise, a <see cref="SatelliteGraph"/> for each.</summary>
    [JsonIgnore]
    public IReadOnlyList<ArtifactRef> Graphs => OutputsOf(Stage.Graph);

    [JsonIgnore]
    public ArtifactRef? Plan => OutputsOf(Stage.Solve).ElementAtOrDefault(0);

    [JsonIgnore]
    public ArtifactRef? Schedule => OutputsOf(Stage.Check).ElementAtOrDefault(0);

    /// <summary>The <see cref="ScheduleChange"/> from <see cref="Previous"/>.</summary>
    [JsonIgnore]
    public ArtifactRef? Change => OutputsOf(Stage.Check).ElementAtOrDefault(1);

    /// <summary>The bookings that its schedule added, changed or dropped. Null if there are none.</summary>
    [JsonIgnore]
    public ArtifactRef? BookingsChange => OutputsOf(Stage.Check).ElementAtOrDefault(2);

    /// <summary>The <see cref="OrdersChange"/> that its schedule brought. A command's run has none.</summary>
    [JsonIgnore]
    public ArtifactRef? OrdersChange => OutputsOf(Stage.Announce).ElementAtOrDefault(0);

    public RunStep Step(Stage stage, int batch = 0) => Steps.Single(step => step.Stage == stage && step.Batch == batch);

    private List<ArtifactRef> OutputsOf(Stage stage) => [.. Steps.Where(step => step.Stage == stage).SelectMany(step => step.Outputs)];
}

public enum RunStatus
{
    Running,
    Published,
    Failed,
}

/// <param name="Solver">What the engine is given.</param>
/// <param name="TimeLimitSeconds">For the solve alone.</param>
/// <param name="Deadline">When the solve must end, however late it starts.</param>
public sealed record RunSettings(SolverSettings Solver, double TimeLimitSeconds, DateTimeOffset? Deadline = null);

/// <summary>What the publisher found when it replayed the plan.</summary>
public sealed record CheckRecord(IReadOnlyList<string> Violations, double Objective, int MissedContacts);

/// <param name="Stage">Where the run stopped.</param>
/// <param name="Reason">For an operator to read.</param>
/// <param name="Refused">Whether the mission itself is at fault.</param>
/// <param name="Pins">The pins that cannot hold, if that is the cause.</param>
public sealed record FailureRecord(Stage Stage, string Reason, bool Refused = false, IReadOnlyList<ActivityRule>? Pins = null);
