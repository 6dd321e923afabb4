using System.Text.Json.Serialization;
using Orbitflow.Contracts;

namespace Orbitflow.Storage;

/// <summary>Where a mission stands. Writing this record is what accepts an event, and what publishes a schedule.</summary>
public sealed record MissionRecord
{
    public required RevisionRecord Current { get; init; }
    public PublishedSchedule? Published { get; init; }

    /// <summary>The last run that ended. Only the next number can be under way.</summary>
    public int LastRun { get; init; }

    /// <summary>Every revision up to this one has had its schedule or its failure.</summary>
    public int AnsweredRevision { get; init; }

    [JsonIgnore]
    public string Id => Current.Mission;

    [JsonIgnore]
    public bool Busy => AnsweredRevision < Current.Number;

    /// <summary>The schedule that a replan builds on. There is none just after the mission is submitted, or submitted anew.</summary>
    [JsonIgnore]
    public PublishedSchedule? InForce => Published?.Revision >= Current.SubmittedRevision ? Published : null;

    /// <summary>The current revision's mission. Once it is planned, it also has the states that its run worked out.</summary>
    [JsonIgnore]
    public ArtifactRef NewestMissionArtifact =>
        Published?.Revision == Current.Number ? Published.MissionArtifact : Current.MissionArtifact;
}

/// <summary>An accepted event, and the mission as it left it.</summary>
public sealed record RevisionRecord
{
    public required string Mission { get; init; }
    public required int Number { get; init; }

    /// <summary>With its time filled in. Large data is in <see cref="EventData"/> instead.</summary>
    public required CloudEvent Event { get; init; }
    public ArtifactRef? EventData { get; init; }
    public required DateTimeOffset ReceivedAt { get; init; }
    public required ArtifactRef MissionArtifact { get; init; }

    /// <summary>A hash of the event's type and data, by which a repeat is told from a conflict. Version 0.1.0 wrote none.</summary>
    public string? Digest { get; init; }

    /// <summary>The name of the key that sent the event, if it has one.</summary>
    public string? SentBy { get; init; }

    /// <summary>For the last of the events that were accepted in one write, the list of revisions that the others made.</summary>
    public ArtifactRef? RestOfBatch { get; init; }

    /// <summary>The revision of the last <c>mission.submitted</c> that started afresh.</summary>
    public required int SubmittedRevision { get; init; }

    /// <summary>The revision of the last one since then that kept the past, if any did.</summary>
    public int? ResubmittedRevision { get; init; }

    /// <summary>The mission's clock.</summary>
    public DateTimeOffset? Now { get; init; }

    /// <summary>
    /// Pages of tasking's journal, read only while this revision is the current one. With none, the mission is all that there is.
    /// </summary>
    public IReadOnlyList<ArtifactRef> History { get; init; } = [];
    public string? TraceParent { get; init; }
}

/// <param name="Revision">The revision that the schedule answers.</param>
/// <param name="Run">The run that made it, or 0 for a schedule from a file.</param>
/// <param name="MissionArtifact">That revision's mission, as it was planned.</param>
/// <param name="Schedule">A <see cref="Contracts.Schedule"/>.</param>
/// <param name="Plan">The solver's answer, whose prices start the next solve.</param>
public sealed record PublishedSchedule(int Revision, int Run, ArtifactRef MissionArtifact, ArtifactRef Schedule, ArtifactRef? Plan = null);
