using System.Text.Json.Serialization;

namespace Orbitflow.Storage;

/// <summary>A piece of a run that one worker does under a lease.</summary>
public sealed record RunStep(Stage Stage, int Batch)
{
    /// <summary>The lease's token, while a worker holds it.</summary>
    public string? Lease { get; init; }

    /// <summary>When the lease expires or, with no lease, when the message is sent again. Null until the step's inputs exist.</summary>
    public DateTimeOffset? DueAt { get; init; }
    public int Attempts { get; init; }
    public DateTimeOffset? StartedAt { get; init; }
    public DateTimeOffset? FinishedAt { get; init; }
    public IReadOnlyList<ArtifactRef> Outputs { get; init; } = [];

    /// <summary>How many outputs were in the store already.</summary>
    public int Reused { get; init; }

    /// <summary>How many outputs were made from the previous run's, with no orbit propagated.</summary>
    public int Updated { get; init; }

    [JsonIgnore]
    public bool Finished => FinishedAt is not null;
}

public enum Stage
{
    Access,
    Graph,
    Solve,
    Check,
    Announce,
}
