using Orbitflow.Contracts;

namespace Orbitflow.Tasking;

/// <summary>What the events have asked for, before anything that has been flown is taken into account.</summary>
/// <param name="Mission">
/// With the horizon in force, but with each satellite's state as submitted, and with the orders that are finished and the satellites
/// and stations that are removed, for as long as the flight record may name them.
/// </param>
/// <param name="StatedHorizon">As the last roll or submission gave it. It starts later than the one in force after an early roll.</param>
/// <param name="Span">How far back the journal reaches.</param>
internal sealed record MissionInputs(Mission Mission, Horizon StatedHorizon, JournalSpan Span)
{
    /// <summary>When each pin that came as an event was last sent.</summary>
    public IReadOnlyDictionary<ActivityRule, DateTimeOffset> PinTimes { get; init; } = new Dictionary<ActivityRule, DateTimeOffset>();

    public bool HasRolled => Mission.Horizon.Start > Span.FirstStart;

    public bool HasRemovals =>
        Mission.Satellites.Any(each => each.RemovedAt is not null) || Mission.Stations.Any(each => each.RemovedAt is not null);

    /// <summary>What an event may name.</summary>
    public Mission Known => field ??= HasRemovals
        ? Mission with
        {
            Satellites = [.. Mission.Satellites.Where(satellite => satellite.RemovedAt is null)],
            Stations = [.. Mission.Stations.Where(station => station.RemovedAt is null)],
        }
        : Mission;

    public DateTimeOffset PinnedAt(ActivityRule pin) => PinTimes.GetValueOrDefault(pin, Span.FirstStart);
}
