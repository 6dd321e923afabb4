using Orbitflow.Contracts;
using Orbitflow.Input;

namespace Orbitflow.Tasking;

/// <summary>
/// What each event does to a mission. Events only edit the mission; the solver works out what that means for the schedule.
/// </summary>
internal static class MissionEditor
{
    /// <summary>What messages call an event's data, where they would name a file.</summary>
    internal const string DataName = "data";

    /// <param name="state">Null if no mission has the event's subject as its id.</param>
    /// <param name="cloudEvent">With its time filled in.</param>
    /// <param name="inForce">Needed only where <see cref="NeedsSchedule"/> says so.</param>
    /// <exception cref="EventRejectedException">The event cannot apply.</exception>
    public static MissionState Apply(MissionState? state, CloudEvent cloudEvent, PlanInForce? inForce = null)
    {
        var (data, time) = (cloudEvent.Data ?? throw new EventRejectedException("data is missing"), cloudEvent.Time!.Value);
        try
        {
            return cloudEvent.Type switch
            {
                EventTypes.MissionSubmitted => Submit(MissionReader.ReadInline(data, DataName), cloudEvent.Subject),
                _ when state is null => throw new EventRejectedException($"subject = \"{cloudEvent.Subject}\" is not a known mission"),
                EventTypes.TargetsAdded => TargetEdits.Add(state, data, time),
                EventTypes.TargetsCancelled => TargetEdits.Cancel(state, data, time),
                EventTypes.StationDown => OutageEdits.SwitchStation(state, data, time, up: false),
                EventTypes.StationUp => OutageEdits.SwitchStation(state, data, time, up: true),
                EventTypes.SatelliteDown => OutageEdits.SwitchSatellite(state, data, time, up: false),
                EventTypes.SatelliteUp => OutageEdits.SwitchSatellite(state, data, time, up: true),
                EventTypes.OrbitUpdated => SatelliteEdits.UpdateOrbit(state, data, time),
                EventTypes.SatelliteReported => SatelliteEdits.Report(state, data, time),
                EventTypes.ActivityFailed => ActivityEdits.Fail(state, data, inForce),
                EventTypes.ActivityPinned => ActivityEdits.Pin(state, data, time),
                EventTypes.ActivityForbidden => ActivityEdits.Forbid(state, data, time),
                EventTypes.ActivityReleased => ActivityEdits.Release(state, data, time),
                EventTypes.HorizonMoved => HorizonMove.Apply(state, data, time, inForce),
                _ => throw new EventRejectedException($"type = \"{cloudEvent.Type}\" is not an event that Orbitflow takes"),
            };
        }
        catch (InputException problems)
        {
            throw new EventRejectedException(problems.Message);
        }
    }

    public static bool NeedsSchedule(CloudEvent cloudEvent) => cloudEvent.Type is EventTypes.ActivityFailed or EventTypes.HorizonMoved;

    /// <summary>The other entries stay the same objects, which is how the store sees that their pages have not changed.</summary>
    internal static IReadOnlyList<T> Replace<T>(this IReadOnlyList<T> entries, T old, T replacement) =>
        [.. entries.Select(entry => ReferenceEquals(entry, old) ? replacement : entry)];

    internal static string Overtaken(string what) => $"A newer event has changed {what}, so this one leaves it as it is.";

    private static MissionState Submit(MissionRead read, string? subject) => read.Mission.Id == subject
        ? new(read.Mission, []) { Warnings = read.Warnings }
        : throw new EventRejectedException($"subject = \"{subject}\" must be the mission's id, \"{read.Mission.Id}\"");
}
