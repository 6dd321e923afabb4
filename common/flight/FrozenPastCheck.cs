using Orbitflow.Contracts;
using Orbitflow.Flight.Rules;
using Orbitflow.Orders;

namespace Orbitflow.Flight;

/// <summary>A replan keeps what starts before its freeze ends, lists what it could not keep, and starts nothing new there.</summary>
public static class FrozenPastCheck
{
    public static IEnumerable<Violation> Violations(
        Mission mission, IReadOnlyList<Activity> before, Schedule replan, DateTimeOffset until) =>
        FreezeViolations(new(mission, new() { Mission = mission.Id, Objective = 0, Activities = before }, replan), until);

    /// <summary>Also holds the replan to the rules that came with the flight record: for the flown past, and for uplinks.</summary>
    public static IEnumerable<Violation> Violations(Mission mission, Schedule previous, Schedule replan, DateTimeOffset until)
    {
        var pair = new SchedulePair(mission, previous, replan);
        return
            [
                .. FreezeViolations(pair, until), .. FlownViolations(pair), .. ListViolations(pair, until),
            .. LeadViolations(pair),
                .. UplinkCheck.Violations(pair, until),
            ];
    }

    private static IEnumerable<Violation> FreezeViolations(SchedulePair pair, DateTimeOffset until)
    {
        foreach (var old in pair.Before.Where(old => old.Start < until))
        {
            if (pair.FaultInKeeping(old) is { } fault)
            {
                yield return Broken(old, fault);
            }
        }

        var frozenIds = pair.Before.Where(old => old.Start < until).Select(old => old.Id).ToHashSet();
        foreach (var added in pair.Replan.Activities.Where(
            each => each.Start < until && !frozenIds.Contains(each.Id) && !pair.WasCommanded(each)))
        {
            yield return Broken(added, $"it is new, and nothing new starts before {OrbitflowJson.FormatTime(until)}");
        }
    }

    /// <summary>A contact keeps its files if it is frozen, or starts before its satellite hears of the replan.</summary>
    private static IEnumerable<Violation> ListViolations(SchedulePair pair, DateTimeOffset until)
    {
        var uplinks = (pair.Replan.Uplinks ?? []).ToLookup(uplink => uplink.Satellite, uplink => uplink.HeardAt ?? DateTimeOffset.MaxValue);
        return pair.Replan.Activities
            .Where(contact => contact.Type == ActivityType.Downlink && contact.Start < uplinks[contact.Satellite].Append(until).Max())
            .Where(contact => !pair.KeepsItsFiles(contact))
            .Select(contact => new Violation("files", $"{contact.Describe()}: it is on board with another list of files", contact.Id));
    }

    /// <summary>A request is first made, or changed, at least its station's lead time ahead.</summary>
    private static IEnumerable<Violation> LeadViolations(SchedulePair pair) =>
        from contact in pair.Replan.Activities
        join station in pair.Mission.Stations on contact.Station equals station.Id
        let earliest = station.BookableFrom(pair.Mission.Now())
        where station.Booking is not null && contact.Start >= pair.Mission.Now() && contact.Start < earliest.AddSeconds(-Slack.Seconds)
            && contact.UnderWaySince is null && station.BookingOf(contact) is null
            && pair.Previous.Bookings?.Any(entry => entry.AsksFor(contact)) != true
        select new Violation(
            BookingRule.Name,
            $"{contact.Describe()}: it is a new or changed request, and those must start at or after {OrbitflowJson.FormatTime(earliest)}",
            contact.Id);

    /// <summary>Listing a loss is not enough for what has been flown: the mission must hold some word that could account for it.</summary>
    private static IEnumerable<Violation> FlownViolations(SchedulePair pair)
    {
        var mission = pair.Mission;
        bool HasWordOf(Activity lost) => mission.Satellites.FirstOrDefault(each => each.Id == lost.Satellite) is not { } satellite
            || satellite.Uplink is not null || satellite.SafeModes?.Count > 0
            || (satellite.Reports.Count > 0 && lost.End > mission.Clock)
            || mission.Failed.Concat(mission.Reported ?? []).Any(told => told.Satellite == lost.Satellite && told.Start <= lost.Start)
            || satellite.Outages.Concat(mission.Stations.SelectMany(station => station.Outages)).Any(outage => outage.Start <= lost.End)
            || mission.Stations.Any(station => station.Booking is not null)
            || pair.Previous.Record?.Since < mission.Horizon.Start;

        return pair.Replan.FrozenLosses.Select(loss => loss.Activity)
            .Where(lost => lost.Start < pair.Replan.Record?.Clock && !HasWordOf(lost))
            .Select(lost => Broken(lost, "it has been flown, and no failure, report or outage says otherwise"));
    }

    private static Violation Broken(Activity activity, string fault) => new("frozen", $"{activity.Describe()}: {fault}", activity.Id);
}
