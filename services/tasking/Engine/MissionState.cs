using Orbitflow.Contracts;

namespace Orbitflow.Tasking;

/// <summary>A mission, and the edits that led to it.</summary>
internal sealed record MissionState(Mission Mission, IReadOnlyList<PastEdit> History)
{
    /// <summary>About the latest edit only, for its sender.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    public MissionState With(Mission mission, params IEnumerable<PastEdit> edits) =>
        this with { Mission = mission, History = [.. History, .. edits] };

    public MissionState Warn(params IEnumerable<string> warnings) => this with { Warnings = [.. Warnings, .. warnings] };

    /// <summary>What an event at that time may not change, because a newer one has.</summary>
    public HashSet<string> EditedAfter(DateTimeOffset time, Subject subject) =>
        [.. History.Where(edit => edit.Subject == subject && edit.Time > time).Select(edit => edit.Id)];
}

/// <summary>Remembers when something was changed, so that an older event that arrives later cannot undo the change.</summary>
/// <param name="Time">The event's.</param>
/// <param name="Subject">What kind of thing it changed.</param>
/// <param name="Id">Which.</param>
/// <param name="Span">What a down or an up covered.</param>
/// <param name="Up">Which of the two it was.</param>
internal sealed record PastEdit(DateTimeOffset Time, Subject Subject, string Id, Outage? Span = null, bool Up = false);

internal enum Subject
{
    Target,
    Station,
    Satellite,
    Orbit,
    Rule,
    Horizon,
}

/// <summary>The published schedule, and the revision that it was made for.</summary>
internal sealed record PlanInForce(Mission Mission, Schedule Schedule);
