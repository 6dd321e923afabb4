using Orbitflow.Contracts;
using Orbitflow.Flight;
using Orbitflow.Orders;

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
        let commands = flight.Activities.SelectMany(flown => Of(flown, heardAt))
        select new SatelliteUpload(
            uplink.Satellite,
            uplink.Contact!,
            schedule.Activities.First(activity => activity.Id == uplink.Contact).Station!,
            heardAt,
            [.. commands.Where(command => IsInTime(command.Time, heardAt)).OrderBy(command => command.Time)]);

    public static bool IsInTime(DateTimeOffset time, DateTimeOffset? heardAt) => !(time + Resolution <= heardAt);

    /// <summary>A call has none, since the station starts it. The turn to rest belongs to the activity before it.</summary>
    /// <param name="flown">The activity.</param>
    /// <param name="heardAt">When its satellite hears of the schedule, if that is not at once.</param>
    public static IEnumerable<SatelliteCommand> Of(FlownActivity flown, DateTimeOffset? heardAt) =>
        flown.Activity.Call == true || flown.Looks.Length == 0 ? []
        : [.. Approach(flown, heardAt), .. Action(flown), .. ToRest(flown, flown.Departure, CommandedTurns.After(flown, heardAt))];

    private static IEnumerable<SatelliteCommand> Approach(FlownActivity flown, DateTimeOffset? heardAt)
    {
        var (turns, leadSeconds) = (CommandedTurns.Before(flown, heardAt), LeadSeconds(flown, heardAt));
        var settleSeconds = Math.Min(leadSeconds, flown.Satellite.SettleSeconds);
        var settlesSeconds = flown.StartSeconds - settleSeconds;

        // What came before the horizon, or is flown in vain, has no commands of its own to send the body to its rest.
        var opening = flown.CommandedSlew.Turn?.Departure is { Seconds: >= 0 } departure
            && (departure.After is null || flown.RealSlew is not null) ? departure : null;
        IEnumerable<SatelliteCommand> slews = turns switch
        {
            _ when !flown.TurnsBody => [],
            { Onward: var legs } when legs.Length > 1 || legs[0].Degrees != flown.CommandedSlew.TurnDegrees =>
                Slews(flown, legs, settlesSeconds - legs.Sum(leg => leg.Seconds)),
            _ =>
            [
                At(flown, CommandKind.Slew, flown.StartSeconds - leadSeconds, leadSeconds - settleSeconds, look: 0) with
                {
                    SlewDeg = Math.Round(flown.CommandedSlew.TurnDegrees, 3),
                },
            ],
        };
        SatelliteCommand[] settling = settleSeconds > 0 ? [At(flown, CommandKind.Settle, settlesSeconds, settleSeconds, look: 0)] : [];
        return [.. ToRest(flown, opening, turns), .. slews, .. settling];
    }

    private static IEnumerable<SatelliteCommand> Action(FlownActivity flown)
    {
        var kind = flown.Site switch { Target => CommandKind.Image, Station => CommandKind.Downlink, _ => CommandKind.Task };
        var following = flown.TurnsBody ? CommandKind.Track : CommandKind.Steer;
        return
        [
            At(flown, kind, flown.StartSeconds, flown.DurationSeconds, look: 0) with
            {
                Megabytes = kind == CommandKind.Task ? null : flown.StoredMegabytes + flown.SentMegabytes,
                Files = flown.Activity.Files,
                Mode = flown.Activity.Mode,
            },
            .. flown.Looks.Index().Skip(1).Select(look => At(flown, following, look.Item.Seconds, durationSeconds: null, look.Index)),
        ];
    }

    private static IEnumerable<SatelliteCommand> ToRest(FlownActivity flown, Departure? departure, CommandedTurns? turns)
    {
        if (departure is null || turns is not { ToRest: [_, ..] legs })
        {
            return [];
        }

        var (arrivesSeconds, settleSeconds) = (departure.Seconds + legs.Sum(leg => leg.Seconds), flown.Satellite.SettleSeconds);
        var restsSeconds = arrivesSeconds + settleSeconds;
        var rest = FrameAt(flown, restsSeconds).At(flown.Satellite.Attitude?.Rest ?? RestPointing.Nadir);
        SatelliteCommand[] settling = settleSeconds > 0
            ? [At(flown, CommandKind.Settle, arrivesSeconds, settleSeconds, departure.Rest)]
            : [];
        return [.. Slews(flown, legs, departure.Seconds), .. settling, At(flown, CommandKind.Rest, restsSeconds, null, rest)];
    }

    private static IEnumerable<SatelliteCommand> Slews(FlownActivity flown, Leg[] legs, double startSeconds) => legs.Select((leg, n) =>
        At(flown, CommandKind.Slew, startSeconds + legs.Take(n).Sum(each => each.Seconds), leg.Seconds, leg.To) with
        {
            SlewDeg = Math.Round(leg.Degrees, 3),
        });

    private static SatelliteCommand At(FlownActivity flown, CommandKind kind, double seconds, double? durationSeconds, int look)
    {
        var pointing = flown.Looks[look].Pointing;
        return new()
        {
            Time = flown.View.Horizon.At(Math.Round(seconds, 3)),
            Command = kind,
            Activity = flown.Activity.Id,
            Site = flown.Site.Id,
            DurationSeconds = durationSeconds is { } lasts ? Math.Round(lasts, 3) : null,
            Antenna = flown.Activity.Antenna,
            Pointing = [pointing.X, pointing.Y, pointing.Z],
            OffNadirDeg = Math.Round(flown.Looks[look].OffNadirDeg, 3),
            Quaternion = flown.Frames.Length > 0 ? Body.AttitudeFor(flown.Site, flown.Frames[look], pointing).ToParts() : null,
        };
    }

    private static SatelliteCommand At(
        FlownActivity flown, CommandKind kind, double seconds, double? durationSeconds, Orientation attitude) =>
        At(flown, kind, seconds, durationSeconds, look: 0) with
        {
            Antenna = null,
            Pointing = [attitude.Boresight.X, attitude.Boresight.Y, attitude.Boresight.Z],
            OffNadirDeg = Math.Round(attitude.Boresight.AngleDegTo(FrameAt(flown, seconds).Down), 3),
            Quaternion = attitude.ToParts(),
        };

    private static LocalFrame FrameAt(FlownActivity flown, double seconds) =>
        LocalFrame.Of(flown.Orbit!, flown.View.Horizon.Start, seconds) ?? flown.Frames[0];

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
