namespace Orbitflow.Contracts;

/// <summary>An accepted event, and the mission revision that it made.</summary>
public sealed record EventReference(string Source, string Id, string Type, int Revision);

/// <summary>The answer to an accepted event. A repeat gets the revision that the first copy made.</summary>
public sealed record EventReceipt(string Mission, int Revision, bool Repeat, IReadOnlyList<string> Warnings);

/// <summary>A new schedule, the events that it answers, and how it differs from the one before.</summary>
public sealed record SchedulePublication(
    string Mission,
    int Revision,
    int Run,
    IReadOnlyList<EventReference> Events,
    ScheduleChange Change,
    double Objective,
    double? Bound = null)
{
    /// <summary>True if it was too large to send: the change's lists are then empty, and the oldest events may be left out.</summary>
    public bool? Truncated { get; init; }
    public AnnouncementCounts? Counts { get; init; }

    /// <summary>If truncated, the path on the publisher that lists the whole change.</summary>
    public string? Link { get; init; }
}

/// <summary>A revision that got no schedule. The one published before it still stands.</summary>
public sealed record RunFailure(string Mission, int Revision, int Run, IReadOnlyList<EventReference> Events, string Reason)
{
    /// <summary>True if it was too large to send: the oldest events, or the end of the reason, are then left out.</summary>
    public bool? Truncated { get; init; }
    public AnnouncementCounts? Counts { get; init; }

    /// <summary>If truncated, the path on the publisher that lists every event.</summary>
    public string? Link { get; init; }
}

/// <summary>An event that changed nothing. Its attributes are given as far as they could be read.</summary>
public sealed record EventRejection(string Reason, string? Mission = null, string? Source = null, string? Id = null, string? Type = null);
