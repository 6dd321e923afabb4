using Orbitflow.Artifacts;
using Orbitflow.Contracts;
using Orbitflow.Flight;
using Orbitflow.Flight.Rules;

namespace Orbitflow.Publisher;

/// <summary>Says how each satellite hears of a replan, and whether there is anything for it to hear.</summary>
internal static class Uplinks
{
    /// <summary>As tasking has settled them. Null if every satellite hears at once.</summary>
    public static List<UplinkContact>? Of(Mission mission, PlanBasis? basis, DateTimeOffset? frozenUntil)
    {
        // A basis of version 0.2.0 says only whether the satellite has a contact on board.
        UplinkContact? Unstated(Satellite satellite, SatelliteBasis own)
        {
            if (satellite is not { Uplink: { } uplink, RemovedAt: null }
                || own.Settled is not { Uplink: not UplinkNeed.None, FreeSeconds: null })
            {
                return null;
            }

            var carrier = basis!.Settled.FirstOrDefault(contact => contact.Satellite == satellite.Id && contact.Start >= frozenUntil
                && contact.CanCarry(uplink, mission.Stations.FirstOrDefault(station => station.Id == contact.Station)));
            return new(satellite.Id, carrier?.Id, carrier?.Start.AddSeconds(uplink.Seconds));
        }

        var uplinks = mission.Satellites.Zip(basis?.Satellites ?? [], (satellite, own) => own.Uplink ?? Unstated(satellite, own));
        return uplinks.OfType<UplinkContact>().ToList() is [_, ..] some ? some : null;
    }

    /// <summary>A call to a busy satellite goes if the plan changes nothing before the contact that the satellite has on board.</summary>
    /// <returns>The same schedule if every call is needed.</returns>
    public static Schedule WithoutNeedlessCalls(Schedule schedule, FleetFlight fleet, PlanBasis? basis)
    {
        var later = (basis?.Satellites ?? []).Select(own => own.UplinkWithoutCall).OfType<UplinkContact>().ToList();
        if (later.Count == 0)
        {
            return schedule;
        }

        var uncalled = FleetFlight.Of(fleet.Mission, HeardIn(later, schedule));
        var needless = (
            from each in fleet.Satellites.Zip(uncalled.Satellites, (called, without) => (Called: called, Without: without))
            join uplink in later on each.Called.Satellite.Id equals uplink.Satellite
            where !new CommandingRule().Check(each.Without, uplink).Any()
                && HealthContacts.Missed(each.Without).SequenceEqual(HealthContacts.Missed(each.Called))
            select uplink).ToList();
        return needless.Count == 0 ? schedule : HeardIn(needless, schedule);
    }

    /// <summary>Marks the satellites that already have all of the schedule on board.</summary>
    public static List<UplinkContact>? Marked(Schedule schedule, Mission mission, PlanBasis? basis)
    {
        var planned = schedule.Activities.Where(activity => activity.Call != true).ToLookup(activity => activity.Satellite);
        var records = (schedule.Record?.Satellites ?? []).ToLookup(record => record.Satellite);
        var stale = mission.Satellites.Zip(basis?.Satellites ?? []).Where(each => each.Second.HasStaleCommands)
            .Select(each => each.First.Id).ToHashSet();
        var tasks = (mission.Tasks ?? []).ToDictionary(task => task.Id);
        bool IsOutdated(CommandedActivity command) =>
            command.Task is { } told && tasks.TryGetValue(told.Id, out var task) && told.Pointing != task.Pointing;
        bool HasItAll(SatelliteRecord record) => record.Commands.Where(command => command.IsOnBoard() && !IsOutdated(command))
            .Select(command => command.Activity)
            .Where(command => command.Start >= record.SettledUntil).ToHashSet()
            .SetEquals(planned[record.Satellite].Where(activity => activity.Start >= record.SettledUntil));
        return schedule.Uplinks?.Select(uplink =>
            !stale.Contains(uplink.Satellite) && records[uplink.Satellite].Any(HasItAll)
                ? uplink with { UpToDate = true }
                : uplink).ToList();
    }

    public static IEnumerable<string> Warnings(Schedule schedule) =>
        from uplink in schedule.Uplinks ?? []
        where uplink.Contact is null
        select $"{uplink.Satellite} has no contact left that could carry an upload, and cannot be called, "
            + "so it flies only what it has on board."
            + (schedule.Bookings?.Any(entry => entry.Satellite == uplink.Satellite && entry.State == BookingState.Wanted) == true
                ? " A request can carry an upload once it is confirmed."
                : "");

    private static Schedule HeardIn(List<UplinkContact> later, Schedule schedule)
    {
        var replacing = later.ToDictionary(uplink => uplink.Satellite);
        var calls = schedule.Uplinks!.Where(uplink => replacing.ContainsKey(uplink.Satellite)).Select(uplink => uplink.Contact).ToHashSet();
        return schedule with
        {
            Activities = [.. schedule.Activities.Where(activity => !calls.Contains(activity.Id))],
            Uplinks = [.. schedule.Uplinks!.Select(uplink => replacing.GetValueOrDefault(uplink.Satellite, uplink))],
        };
    }
}
