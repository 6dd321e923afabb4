using Orbitflow.Artifacts;
using Orbitflow.Contracts;
using Orbitflow.Storage;

namespace Orbitflow.Publisher;

/// <param name="Id">The mission's id.</param>
/// <param name="Revision">Its current revision.</param>
/// <param name="LastRun">The last run that ended.</param>
/// <param name="Busy">Whether a revision is still waiting for its schedule.</param>
/// <param name="PublishedRun">The run that made the published schedule.</param>
/// <param name="Now">The newest event time.</param>
public sealed record MissionEntry(string Id, int Revision, int LastRun, bool Busy, int? PublishedRun = null, DateTimeOffset? Now = null);

/// <summary>An accepted event, and the revision that it made.</summary>
public sealed record EventEntry(int Revision, DateTimeOffset ReceivedAt, CloudEvent Event)
{
    /// <summary>The name of the key that sent it, if that has one.</summary>
    public string? SentBy { get; init; }
}

/// <summary>A window of a target or a station; <paramref name="Kind"/> says which.</summary>
public sealed record WindowEntry(string Satellite, string Kind, string Site, DateTimeOffset Start, DateTimeOffset End);

public sealed record GraphEntry(
    string Satellite, int NodesBeforePruning, long EdgesBeforePruning, int NodesAfterPruning, long EdgesAfterPruning);

/// <summary>Edges name a node by its <paramref name="Index"/>.</summary>
public sealed record NodeEntry(int Index, GraphNodeKind Kind, DateTimeOffset Start, DateTimeOffset End, string? Site = null);

/// <summary>An activity that was added, removed, moved, cut or resized; <paramref name="Kind"/> says which.</summary>
public sealed record ChangeEntry(string Kind, Activity? Before = null, Activity? After = null);

/// <summary>A run, with its settings, timings and check, and the hashes of what it read and made.</summary>
public sealed record RunEntry
{
    public required string Mission { get; init; }
    public required int Number { get; init; }
    public required RunStatus Status { get; init; }
    public required int Revision { get; init; }

    /// <summary>The run answers the events from this revision to its own.</summary>
    public required int FirstRevision { get; init; }
    public required DateTimeOffset CreatedAt { get; init; }

    /// <inheritdoc cref="RunRecord.Clock"/>
    public DateTimeOffset? Clock { get; init; }

    /// <inheritdoc cref="RunRecord.Horizon"/>
    public Horizon? Horizon { get; init; }

    /// <summary>Null for a first plan.</summary>
    public DateTimeOffset? FrozenUntil { get; init; }
    public required RunSettings Settings { get; init; }
    public required IReadOnlyList<StageEntry> Stages { get; init; }
    public SolverProgress? Progress { get; init; }
    public CheckRecord? Check { get; init; }
    public FailureRecord? Failure { get; init; }
    public required IReadOnlyList<string> Notes { get; init; }
    public required string MissionSha256 { get; init; }
    public string? PlanSha256 { get; init; }
    public string? ScheduleSha256 { get; init; }

    internal static RunEntry Of(RunRecord run) => new()
    {
        Mission = run.Mission,
        Number = run.Number,
        Status = run.Status,
        Revision = run.Revision,
        FirstRevision = run.FirstAnsweredRevision(),
        CreatedAt = run.CreatedAt,
        Clock = run.Clock,
        Horizon = run.Horizon,
        FrozenUntil = run.FrozenUntil,
        Settings = run.Settings,
        Stages = [.. run.Steps.GroupBy(step => step.Stage).Select(steps => StageEntry.Of(steps.Key, [.. steps], run.Failure))],
        Progress = run.Progress,
        Check = run.Check,
        Failure = run.Failure,
        Notes = run.Notes,
        MissionSha256 = run.MissionArtifact.Sha256,
        PlanSha256 = run.Plan?.Sha256,
        ScheduleSha256 = run.Schedule?.Sha256,
    };
}

public enum StageState
{
    Waiting,
    Running,
    Done,
    Failed,
    Skipped,
}

/// <param name="Stage">Which stage.</param>
/// <param name="State">Of all its batches together.</param>
/// <param name="Batches">How many pieces its work is split into.</param>
/// <param name="FinishedBatches">How many of those are finished.</param>
/// <param name="Attempts">Over all batches; more than their number means that some were tried again.</param>
/// <param name="Reused">How many of its results were in the store already.</param>
/// <param name="Seconds">From the first batch's start to the last one's end, once it is done.</param>
public sealed record StageEntry(
    Stage Stage, StageState State, int Batches, int FinishedBatches, int Attempts, int Reused, double? Seconds = null)
{
    internal static StageEntry Of(Stage stage, IReadOnlyList<RunStep> steps, FailureRecord? failure)
    {
        var finished = steps.Count(step => step.Finished);
        var state = stage == failure?.Stage ? StageState.Failed
            : stage > failure?.Stage && stage != Stage.Announce ? StageState.Skipped
            : finished == steps.Count ? StageState.Done
            : steps.Any(step => step.StartedAt is not null) ? StageState.Running
            : StageState.Waiting;
        var took = state == StageState.Done ? steps.Max(step => step.FinishedAt) - steps.Min(step => step.StartedAt) : null;
        var seconds = took is { } time ? Math.Round(time.TotalSeconds, 3) : (double?)null;
        return new(stage, state, steps.Count, finished, steps.Sum(step => step.Attempts), steps.Sum(step => step.Reused), seconds);
    }
}
