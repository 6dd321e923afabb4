using System.Text.Json;
using Orbitflow.Contracts;

namespace Orbitflow.Tasking;

/// <summary>
/// Tells the sender of an event that it changes nothing. The event is kept all the same, since a late one may give it effect.
/// </summary>
internal static class IdleEvents
{
    /// <summary>Null if the entry changes the inputs, apart from their clock.</summary>
    public static string? Warning(JournalEntry entry, MissionInputs before, MissionInputs after)
    {
        if (Subject(entry, before) is not { } subject
            || !JsonSerializer.SerializeToUtf8Bytes(subject, OrbitflowJson.Compact)
                .SequenceEqual(JsonSerializer.SerializeToUtf8Bytes(Subject(entry, after), OrbitflowJson.Compact)))
        {
            return null;
        }

        var why = entry.Type switch
        {
            EventTypes.StationUp or EventTypes.SatelliteUp => $"it ends no outage of {entry.Ids![0]}",
            EventTypes.StationDown or EventTypes.SatelliteDown => $"{entry.Ids![0]} is already down then, or an up follows it",
            _ => "the mission is already as it says, or another event overrules it",
        };
        var advice = entry is { Switch: not null, Sequence: null } ? " Events that share a time need a sequence to keep their order." : "";
        return $"This event changes nothing: {why}.{advice}";
    }

    /// <summary>The part of the inputs that an entry could change. Null where that is not a part of them.</summary>
    private static object? Subject(JournalEntry entry, MissionInputs inputs)
    {
        var mission = inputs.Mission;
        HashSet<string> ids =
        [
            .. entry.Ids ?? [], .. entry.Targets?.Select(each => each.Id) ?? [], .. entry.Changes?.Select(each => each.Value.Id) ?? [],
            .. entry.Satellites?.Select(each => each.Value.Id) ?? [],
            .. entry.Stations?.Select(each => each.Value.Id) ?? [],
            .. entry.Report is { } report ? [report.Satellite] : Array.Empty<string>(),
        ];
        var satellites = mission.Satellites.Where(each => ids.Contains(each.Id));
        var stations = mission.Stations.Where(each => ids.Contains(each.Id));
        return entry.Type switch
        {
            EventTypes.CustomersAdded => mission.Customers ?? [],
            EventTypes.TargetsAdded or EventTypes.TargetsChanged or EventTypes.TargetsCancelled =>
                mission.Targets.Where(each => ids.Contains(each.Id)),
            EventTypes.StationDown or EventTypes.StationUp => stations.Select(each => Uncovered(each.Outages)),
            EventTypes.SatelliteDown or EventTypes.SatelliteUp =>
                satellites.Select(each => new object?[] { Uncovered(each.Outages), each.SafeModes }),
            EventTypes.SatelliteReported => satellites.Select(each => each.Reports.Where(known => known.Time == entry.Time)),
            EventTypes.SatellitesAdded or EventTypes.SatellitesRemoved or EventTypes.OrbitUpdated => satellites,
            EventTypes.StationsAdded or EventTypes.StationsRemoved => stations,
            _ when entry.Provider is not null => stations,
            EventTypes.ActivityPinned or EventTypes.ActivityForbidden or EventTypes.ActivityReleased =>
                new[] { mission.Pinned, mission.Forbidden },
            EventTypes.ActivityFailed or EventTypes.ActivityReported or EventTypes.UploadFailed =>
                new[] { mission.Failed, mission.Reported, mission.FailedUploads }
                    .Select(all => all?.Where(each => each.Id == entry.Activity!.Id)),
            EventTypes.ImageRejected => mission.Rejected ?? [],
            EventTypes.HorizonMoved => inputs.StatedHorizon,
            EventTypes.CloudsUpdated => new[] { mission.Clouds },
            EventTypes.ZonesAdded or EventTypes.ZonesRemoved => mission.Zones ?? [],
            EventTypes.TasksAdded or EventTypes.TasksCancelled => mission.Tasks ?? [],
            _ => null,
        };
    }

    /// <summary>An outage with no name adds nothing to an earlier one that covers it.</summary>
    private static List<Outage> Uncovered(IReadOnlyList<Outage> outages)
    {
        List<Outage> kept = [];
        foreach (var outage in outages)
        {
            bool Covers(Outage earlier) => earlier.Kind is null && (earlier.Antenna ?? outage.Antenna) == outage.Antenna
                && (earlier.End is null || earlier.End >= outage.End);
            kept.AddRange(outage.Name is null && kept.Exists(Covers) ? [] : [outage]);
        }

        return kept;
    }
}
