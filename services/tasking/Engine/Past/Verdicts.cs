using Orbitflow.Contracts;
using Orbitflow.Flight;

namespace Orbitflow.Tasking;

/// <summary>
/// Works out, in time order, which of a satellite's commands are flown: by what reached it, and by word of what happened.
/// </summary>
internal sealed class Verdicts(Mission mission, DateTimeOffset clock)
{
    private readonly HashSet<ActivitySlot> failed = [.. mission.Failed.Select(ActivitySlot.Of)];
    private readonly ILookup<string, Activity> reported = (mission.Reported ?? []).ToLookup(activity => activity.Id);
    private readonly Dictionary<string, Station> stations = mission.Stations.ToDictionary(station => station.Id);

    public Station? StationOf(Activity contact) => stations.GetValueOrDefault(contact.Station ?? "");

    public bool IsReported(Activity activity) => reported.Contains(activity.Id);

    /// <param name="satellite">As the inputs have it.</param>
    /// <param name="log">Its commands and uploads.</param>
    /// <param name="givenUp">Commands, by id, that a replay has shown cannot be flown, each with the reason.</param>
    /// <returns>The commands with their outcomes, and the numbers of the uploads that arrived.</returns>
    public (List<CommandedActivity> Commands, HashSet<int> Arrived) On(
        Satellite satellite, CommandLog log, Dictionary<string, string> givenUp)
    {
        HashSet<int> arrived = [.. log.Uploads.Where(upload => upload.Contact is null).Select(upload => upload.Number)];
        List<CommandedActivity> judged = new(log.Commands.Count);
        foreach (var command in log.Commands)
        {
            if (command.Lost == Loss.Unattended && command.Activity.Start < clock)
            {
                judged.Add(command);
                continue;
            }

            var activity = command.Activity;
            var version = log.Uploads.FindLast(upload => upload.From <= activity.Start && arrived.Contains(upload.Number))?.Number ?? 0;
            var carried = log.Uploads.FindLast(upload => upload.Contact == activity.Id);

            // A contact that is not on board can still be heard, by a satellite with nothing left to do.
            var isHeard = carried?.Number > version && ReferenceEquals(command, AsLastScheduled(activity.Id, log))
                && !log.Commands.Exists(other => other.Activity.End > activity.Start && Absence(other, version) is null);
            var absence = isHeard ? null : Absence(command, version);

            // Late word may yet show that it was on board, and it must not then count as flown after its satellite had gone.
            var isGone = activity.Start < clock ? command.Lost == Loss.Removed : satellite.RemovedAt is not null;
            var verdict = command with { Lost = absence is not null && isGone ? Loss.Removed : absence, CutAt = null, Megabytes = null };
            if (verdict.Lost is null)
            {
                (verdict, var workedUntil) = ByWord(verdict, satellite, givenUp.GetValueOrDefault(activity.Id) ?? StandingLoss(command));
                var hadTime = workedUntil > activity.Start
                    && workedUntil >= (isHeard ? activity.Start + UplinkTime(satellite) : carried?.From);
                if (carried is not null && hadTime && (verdict.Lost is null || activity.Start < clock))
                {
                    arrived.Add(carried.Number);
                }
            }

            judged.Add(verdict);
        }

        return (judged, arrived);
    }

    private static TimeSpan UplinkTime(Satellite satellite) => TimeSpan.FromSeconds(satellite.Uplink?.Seconds ?? 0);

    /// <summary>Uploads may have given one contact different amounts, and its station calls only once.</summary>
    private static CommandedActivity? AsLastScheduled(string id, CommandLog log) =>
        log.Commands.FindLast(each => each.Activity.Id == id && !Loss.IsNotOnBoard(each.Lost))
        ?? log.Commands.FindLast(each => each.Activity.Id == id);

    private static string? Absence(CommandedActivity command, int version) =>
        command.SentIn > version ? Loss.NeverSent : command.RecalledIn <= version ? Loss.Recalled : null;

    private string? StandingLoss(CommandedActivity command) =>
        command.Activity.Start < clock && Loss.IsForGood(command.Lost) ? command.Lost : null;

    /// <returns>The command with its outcome, and the moment until which it worked.</returns>
    private (CommandedActivity Verdict, DateTimeOffset WorkedUntil) ByWord(CommandedActivity command, Satellite satellite, string? givenUp)
    {
        var (activity, station) = (command.Activity, StationOf(command.Activity));
        if (reported[activity.Id].FirstOrDefault() is { } report)
        {
            return (command with { Megabytes = report.Megabytes == activity.Megabytes ? null : report.Megabytes }, activity.End);
        }

        var isGone = satellite.RemovedAt is not null || (activity.Station is not null && station is not { RemovedAt: null });
        var lost = failed.Contains(ActivitySlot.Of(activity)) ? Loss.Failed
            : activity.Start >= clock && isGone ? Loss.Removed
            : activity.Start >= clock && activity.Antenna > station?.Antennas ? Loss.AntennaGone
            : givenUp;
        if (lost is not null)
        {
            return (command with { Lost = lost }, activity.Start);
        }

        var hits = OutagesOver(activity, satellite.Outages).Select(start => (Start: start, Cause: $"satellite {satellite.Id} is down"))
            .Concat(OutagesOver(activity, station?.Outages ?? []).Select(start => (Start: start, Cause: $"station {station!.Id} is down")));
        if (hits.OrderBy(hit => hit.Start).ToList() is not [var (downAt, cause), ..])
        {
            return (command, activity.End);
        }

        // What is left of a contact ends on the grid, and must still be one that the station could have served.
        var step = mission.Planning.StepSeconds;
        var seconds = Math.Floor(((downAt - activity.Start).TotalSeconds / step) + 1e-9) * step;
        if (command.Station is not { } served || seconds < Math.Max(step, served.MinContactSeconds) - 1e-6)
        {
            return (command with { Lost = cause }, downAt);
        }

        var carriedMegabytes = Math.Min(satellite.DownlinkMbps, served.DownlinkMbps ?? double.PositiveInfinity) / 8 * seconds;
        var cut = command with { CutAt = activity.Start.AddSeconds(seconds) };
        return (carriedMegabytes < activity.Megabytes ? cut with { Megabytes = carriedMegabytes } : cut, downAt);
    }

    private IEnumerable<DateTimeOffset> OutagesOver(Activity activity, IReadOnlyList<Outage> outages)
    {
        var (start, end) = (mission.Horizon.SecondsTo(activity.Start), mission.Horizon.SecondsTo(activity.End));
        return outages
            .Where(outage => (outage.Antenna ?? activity.Antenna) == activity.Antenna && outage.Start != outage.End)
            .Where(outage => outage.Name != MissionView.NameOfHoldFor(activity))
            .Where(outage => Period.Of(mission.Horizon, outage.Start, outage.End).Meets(start, end, slackSeconds: 2e-6))
            .Select(outage => outage.Start);
    }
}
