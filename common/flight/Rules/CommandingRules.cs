using Orbitflow.Contracts;

namespace Orbitflow.Flight.Rules;

/// <summary>A call sends nothing, and has the satellite's radio to itself.</summary>
internal sealed class CallRule() : Rule("call")
{
    public override IEnumerable<Violation> Check(FleetFlight fleet) =>
        from flight in fleet.Satellites
        from call in flight.Activities
        where call is { Activity.Call: true, IsSettled: false }
        let fault = call.SentMegabytes > 0 || call.Activity.Files?.Count > 0 ? "a call carries no data"
            : flight.Activities.Any(other => other is { Site: Station, TurnsBody: true }
                && other.StartSeconds < call.EndSeconds - Slack.Seconds && call.StartSeconds < other.EndSeconds - Slack.Seconds)
                ? "the satellite is in another contact then"
            : null
        where fault is not null
        select Broken(call.Activity, fault);
}

/// <summary>
/// Until a satellite has heard the schedule, it flies what the record has on board and nothing else. That goes for slews too.
/// </summary>
internal sealed class CommandingRule() : Rule("uplink")
{
    /// <summary>The first edition of the rules that has calls and file lists.</summary>
    public const int FirstEdition = 3;

    public override IEnumerable<Violation> Check(FleetFlight fleet)
    {
        var uplinks = fleet.Uplinks.ToLookup(uplink => uplink.Satellite);
        return fleet.Satellites.Where(flight => flight is { Record: not null, Satellite.Uplink: not null })
            .SelectMany(flight => uplinks[flight.Satellite.Id].SelectMany(uplink => Check(flight, uplink)));
    }

    private static string? FaultInCarrier(SatelliteFlight flight, UplinkContact stated, IReadOnlyList<Activity> onBoard)
    {
        var (mission, uplink) = (flight.Mission, flight.Satellite.Uplink!);
        if (flight.Activities.FirstOrDefault(each => each.Activity.Id == stated.Contact)?.Activity is not { } carrier)
        {
            return "the schedule has no such contact";
        }

        return !carrier.CanCarry(uplink, mission.Stations.FirstOrDefault(station => station.Id == carrier.Station))
                ? "it is too short or has no booking, or its station cannot command"
            : carrier.Start < mission.Clock?.AddSeconds(mission.Planning.FreezeSeconds) ? "it starts within the freeze"
            : !(stated.HeardAt >= carrier.Start.AddSeconds(uplink.Seconds - Slack.Seconds)) ? "its upload is said to end too soon"
            : mission.FailedUploads?.Any(failed => ActivitySlot.Of(failed) == ActivitySlot.Of(carrier)) == true ? "its upload has failed"
            : flight.Satellite.Outages.Any(outage => outage.Start < stated.HeardAt && !(outage.End <= carrier.Start))
                ? "the satellite is down then"
            : carrier.Call == true && uplink.AnyAttitude != true && onBoard.Any(command => command.End > carrier.Start)
                ? "it is a call, and the satellite does not listen until after its last activity"
            : null;
    }

    public IEnumerable<Violation> Check(SatelliteFlight flight, UplinkContact uplink)
    {
        var onBoard = flight.Record!.Commands.Where(Commands.IsOnBoard).ToList();
        if (uplink.Contact is not null && FaultInCarrier(flight, uplink, onBoard.ConvertAll(command => command.Activity)) is { } fault)
        {
            yield return Broken($"{uplink.Satellite}'s change cannot go up in '{uplink.Contact}': {fault}");
        }

        var heardSeconds = uplink is { Contact: not null, HeardAt: { } heardAt }
            ? flight.Mission.Horizon.SecondsTo(heardAt)
            : double.PositiveInfinity;
        var untold = flight.Activities.Where(each => each is { IsSettled: false, Activity.Call: not true }
            && each.StartSeconds - each.CommandedSlew.DurationSeconds < heardSeconds - Slack.Seconds);
        foreach (var activity in untold.Where(each => !onBoard.Exists(command => command.IsFlownAs(each.Activity))))
        {
            yield return Broken(activity.Activity, "no contact before it, or before its slew, can tell the satellite");
        }

        var planned = flight.Activities.Select(each => each.Activity.Id).ToHashSet();
        var unrecalled = onBoard.Select(command => command.Activity).Where(command => command.Start >= flight.Record.SettledUntil
            && flight.Mission.Horizon.SecondsTo(command.Start) < heardSeconds && command.End <= flight.Mission.Horizon.End);
        foreach (var command in unrecalled.Where(command => !planned.Contains(command.Id)))
        {
            yield return Broken(command, "it is on board, and no contact before it can recall it");
        }
    }
}
