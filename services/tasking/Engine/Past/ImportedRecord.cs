using Orbitflow.Contracts;
using Orbitflow.Flight;

namespace Orbitflow.Tasking;

/// <summary>
/// A mission file says nothing of the time before its horizon, so a record that comes with one is cut back to begin where it does.
/// </summary>
internal static class ImportedRecord
{
    public static Schedule WithinHorizon(Mission mission, Schedule schedule)
    {
        if (schedule.Record is not { } record || record.Since >= mission.Horizon.Start)
        {
            return schedule;
        }

        var satellites = mission.Satellites.ToDictionary(satellite => satellite.Id);
        var kept = record.Satellites.Where(each => satellites.ContainsKey(each.Satellite))
            .Select(each => Cut(each, satellites[each.Satellite], mission.Horizon));
        return schedule with { Record = record with { Since = mission.Horizon.Start, Satellites = [.. kept], Finished = [] } };
    }

    private static SatelliteRecord Cut(SatelliteRecord record, Satellite satellite, Horizon horizon)
    {
        var commands = record.Commands.ToLookup(command => command.Activity.IsAfterHandover(horizon, satellite));
        var carriers = commands[false].Where(command => command.Lost is null).Select(command => command.Activity.Id).ToHashSet<string?>();
        return record with
        {
            Opening = Handover.StateOf(satellite, horizon.Start),
            Commands = [.. commands[true]],
            Uploads = [.. record.Uploads.Select(upload => carriers.Contains(upload.Contact) ? upload with { Contact = null } : upload)],
        };
    }
}
