using Orbitflow.Contracts;
using Orbitflow.Flight;

namespace Orbitflow.Publisher;

/// <summary>Turns activities into the time-tagged commands that fly them, and those into uploads.</summary>
internal static class SatelliteCommands
{
    /// <summary>Command times are rounded to this.</summary>
    private static readonly TimeSpan Resolution = TimeSpan.FromMilliseconds(1);

    /// <summary>One for each satellite that has a change to hear, and a contact to hear it in.</summary>
    public static IEnumerable<SatelliteUpload> Uploads(FleetFlight fleet, Schedule schedule) =>
        from uplink in schedule.Uplinks ?? []
        where uplink is { Contact: not null, HeardAt: not null, UpToDate: not true }
        join flight in fleet.Satellites on uplink.Satellite equals flight.Satellite.Id
        let heardAt = uplink.HeardAt!.Value
        let commands = flight.Activities.Where(flown => flown.Activity.End >= heardAt).SelectMany(flown => Of(flown, heardAt))
        select new SatelliteUpload(
            uplink.Satellite,
            uplink.Contact!,
            schedule.Activities.First(activity => activity.Id == uplink.Contact).Station!,
            heardAt,
            [.. commands.Where(command => IsInTime(command.Time, heardAt)).OrderBy(command => command.Time)]);

    public static bool IsInTime(DateTimeOffset time, DateTimeOffset? heardAt) => !(time + Resolution <= heardAt);

    /// <summary>A call has none, since the station starts it.</summary>
    /// <param name="flown">The activity.</param>
    /// <param name="heardAt">When its satellite hears of the schedule, if that is not at once.</param>
    public static IEnumerable<SatelliteCommand> Of(FlownActivity flown, DateTimeOffset? heardAt)
    {
        if (flown.Activity.Call == true || flown.Looks.Length == 0)
        {
            yield break;
        }

        var horizon = flown.View.Horizon;
        var leadSeconds = LeadSeconds(flown, heardAt);
        var settleSeconds = Math.Min(leadSeconds, flown.Satellite.SettleSeconds);
        if (flown.TurnsBody)
        {
            yield return At(CommandKind.Slew, flown.StartSeconds - leadSeconds, leadSeconds - settleSeconds, flown.Looks[0]) with
            {
                SlewDeg = Math.Round(flown.CommandedSlew.Degrees, 3),
            };
        }

        if (settleSeconds > 0)
        {
            yield return At(CommandKind.Settle, flown.StartSeconds - settleSeconds, settleSeconds, flown.Looks[0]);
        }

        var action = flown.Site is Target ? CommandKind.Image : CommandKind.Downlink;
        yield return At(action, flown.StartSeconds, flown.DurationSeconds, flown.Looks[0]) with
        {
            Megabytes = flown.StoredMegabytes + flown.SentMegabytes,
            Files = flown.Activity.Files,
        };
        foreach (var look in flown.Looks.Skip(1))
        {
            yield return At(flown.TurnsBody ? CommandKind.Track : CommandKind.Steer, look.Seconds, null, look);
        }

        SatelliteCommand At(CommandKind kind, double seconds, double? durationSeconds, Look look) => new()
        {
            Time = horizon.At(Math.Round(seconds, 3)),
            Command = kind,
            Activity = flown.Activity.Id,
            Site = flown.Site.Id,
            DurationSeconds = durationSeconds is { } lasts ? Math.Round(lasts, 3) : null,
            Antenna = flown.Activity.Antenna,
            Pointing = [look.Pointing.X, look.Pointing.Y, look.Pointing.Z],
            OffNadirDeg = Math.Round(look.OffNadirDeg, 3),
        };
    }

    /// <summary>
    /// How long before the activity its slew begins. Within the checker's slack a slew may be a hair longer than it has time for. It must
    /// still not begin before the last command ends, or before it is heard.
    /// </summary>
    private static double LeadSeconds(FlownActivity flown, DateTimeOffset? heardAt)
    {
        var (slew, horizon) = (flown.CommandedSlew, flown.View.Horizon);
        var beganBeforeHorizon = flown.Satellite.ReadyAt < horizon.Start && slew.GapSeconds == flown.StartSeconds;
        var leadSeconds = beganBeforeHorizon ? slew.DurationSeconds : Math.Min(slew.DurationSeconds, Math.Max(0, slew.GapSeconds));
        var sinceHeardSeconds = (flown.Activity.Start - heardAt)?.TotalSeconds;
        return sinceHeardSeconds >= 0 && leadSeconds - sinceHeardSeconds is > 0 and <= Slack.Seconds
            ? sinceHeardSeconds.Value
            : leadSeconds;
    }
}
