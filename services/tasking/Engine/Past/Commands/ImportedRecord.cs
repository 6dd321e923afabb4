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
            .Select(each => Cut(each, satellites[each.Satellite], mission, schedule));
        return schedule with { Record = record with { Since = mission.Horizon.Start, Satellites = [.. kept], Finished = [] } };
    }

    private static SatelliteRecord Cut(SatelliteRecord record, Satellite satellite, Mission mission, Schedule schedule)
    {
        var horizon = mission.Horizon;
        var commands = record.Commands.ToLookup(command => command.Activity.IsAfterHandover(horizon, satellite));
        var carriers = commands[false].Where(command => command.Lost is null).Select(command => command.Activity.Id)
            .Except((mission.FailedUploads ?? []).Select(contact => contact.Id)).ToHashSet<string?>();
        var rests = schedule.Activities.Where(activity => activity.Satellite == satellite.Id && activity.UnderWaySince is not null);
        return record with
        {
            Opening = SatelliteStates.Of(satellite, horizon.Start),
            Commands = [.. rests.Select(rest => new CommandedActivity { Activity = rest }), .. commands[true]],
            Uploads = [.. record.Uploads.Select(upload => carriers.Contains(upload.Contact) ? upload with { Contact = null } : upload)],
        };
    }
}
