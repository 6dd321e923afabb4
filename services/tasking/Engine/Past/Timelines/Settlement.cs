using System.Collections.Immutable;
using Orbitflow.Contracts;
using Orbitflow.Flight;

namespace Orbitflow.Tasking;

/// <summary>
/// Settles one satellite's log at the clock: what it has flown, what it will fly whatever happens, and when it can be told.
/// </summary>
internal static class Settlement
{
    public static Timeline Of(Satellite satellite, CommandLog log, Facts facts) => Of(satellite, log, facts, givenUp: [], call: null);

    /// <summary>The same satellite without one command. If that was to carry an upload, all that follows changes too.</summary>
    public static Timeline Without(this Timeline timeline, Activity activity, LossReason reason, Facts facts) =>
        Of(timeline.Satellite, timeline.Log, facts, timeline.GivenUp.Add(activity.Id, reason),
            timeline.Carrier?.Call == true ? timeline.Carrier : null);

    /// <summary>The same satellite, hearing of the new plan in a call.</summary>
    public static Timeline CalledIn(this Timeline timeline, Activity call, Facts facts) =>
        HeardIn(call, timeline.Satellite) >= timeline.SettledUntil
            ? timeline with { Carrier = call, HeardAt = HeardIn(call, timeline.Satellite) }
            : Of(timeline.Satellite, timeline.Log, facts, timeline.GivenUp, call);

    public static DateTimeOffset HeardIn(Activity carrier, Satellite satellite) => carrier.Start.AddSeconds(satellite.Uplink!.Seconds);

    /// <summary>When it has nothing left on board.</summary>
    public static DateTimeOffset? IdleFrom(IEnumerable<Command> commands) => commands.Where(command => command.IsOnBoard)
        .Max(command => (DateTimeOffset?)Moments.Later(command.Activity.End, command.Start + Moments.Instant));

    private static Timeline Of(
        Satellite satellite, CommandLog log, Facts facts, ImmutableDictionary<string, LossReason> givenUp, Activity? call)
    {
        var timeline = Judged(satellite, log, facts, givenUp, call);
        if (GoesAsPlanned(timeline))
        {
            return timeline;
        }

        var flight = timeline.Replay(facts, satellite.Uplink is null ? satellite with { Power = null } : satellite);
        return Feasibility.FirstImpossible(timeline, flight, facts) is var (activity, reason)
            ? timeline.Without(activity, reason, facts)
            : Feasibility.WithWhatIsThereToSend(timeline, flight, facts) with { ErasedImages = flight.Memory.Queue.Erased };
    }

    private static bool GoesAsPlanned(Timeline timeline) => timeline.Satellite is { Uplink: null, Outages: [], SafeModes: null }
        && timeline.Commands.Concat(timeline.Log.Commands)
            .All(command => command.Fate is Fate.Flown flown
                && (flown.End, flown.Megabytes) == (command.Activity.End, command.Activity.Megabytes));

    private static Timeline Judged(
        Satellite satellite, CommandLog log, Facts facts, ImmutableDictionary<string, LossReason> givenUp, Activity? call)
    {
        var (commands, arrived) = Receptions.Of(satellite, log, facts, givenUp);

        // An activity that is already settling when the horizon moves on has, in effect, begun.
        var start = facts.Mission.Horizon.Start;
        var begun = start > log.Opening.At ? Moments.Later(facts.Clock, start.AddSeconds(satellite.SettleSeconds)) : facts.Clock;
        var timeline = new Timeline
        {
            Satellite = satellite,
            Log = log,
            Opening = log.Opening,
            Commands = commands,
            Uploads = log.Uploads,
            Arrived = arrived,
            Earlier = log.Earlier,
            SettledUntil = begun,
            FrozenUntil = facts.FrozenUntil,
            GivenUp = givenUp,
        };
        return satellite.Uplink is null ? HearingAtOnce(timeline, facts) : AwaitingUplink(timeline, call, facts);
    }

    /// <summary>A turn that has begun is finished, even if what it was for is lost. An outage is the one thing that stops it.</summary>
    private static Timeline HearingAtOnce(Timeline timeline, Facts facts)
    {
        var turningTo = TurnUnderWay(timeline with { Commands = timeline.Log.Commands }, facts.Clock, facts.Clock, facts);
        Command AfterTheTurn(Command command) => command.Id == turningTo?.Id && timeline.Satellite.RemovedAt is null
            && command.Fate is Fate.Lost { Reason: not (LossReason.SatelliteDown or LossReason.SlewInOutage) } lost
                ? command.Abandoned(lost.Reason)
                : command;
        return timeline.With(AfterTheTurn) with
        {
            HeardAt = timeline.Satellite.RemovedAt is null ? facts.Clock : null,
            TurningTo = turningTo?.Id,
            FrozenUntil = Moments.Later(turningTo?.Start + Moments.Instant, facts.FrozenUntil),
        };
    }

    private static Timeline AwaitingUplink(Timeline timeline, Activity? call, Facts facts)
    {
        // A contact that has in effect begun at a roll is no part of the new schedule, so it cannot be named as the carrier.
        var satellite = timeline.Satellite;
        var carrier = call ?? timeline.Commands.Where(command => command is { IsFlown: true, IsCall: false })
            .Select(command => command.AsFlown).Where(contact => contact.Start >= timeline.SettledUntil || !contact.TurnsBody(satellite))
            .FirstOrDefault(contact => facts.CanCarry(contact, satellite));
        if (carrier is null)
        {
            // Its calls within the freeze stand too.
            var lastCall = timeline.Commands.LastOrDefault(command => command.IsCall)?.Start + Moments.Instant;
            var idleFrom = Moments.Later(IdleFrom(timeline.Commands), Moments.Later(lastCall, timeline.SettledUntil));
            return timeline with { SettledUntil = idleFrom };
        }

        // A contact that leaves the body free lets it act on the new plan as soon as that is heard.
        var heardAt = HeardIn(carrier, satellite);
        var told = carrier.TurnsBody(satellite) ? carrier.End : Moments.Later(heardAt, carrier.Start + Moments.Instant);
        var settledUntil = Moments.Later(
            TurnUnderWay(timeline, heardAt, told, facts)?.Start + Moments.Instant, Moments.Later(timeline.SettledUntil, told));
        return timeline with
        {
            Carrier = carrier,
            HeardAt = heardAt,
            SettledUntil = settledUntil,
            FrozenUntil = Moments.Later(ListedImagesUntil(timeline.Commands, settledUntil), facts.FrozenUntil),
        };
    }

    /// <summary>
    /// A contact that is on board keeps its list, so the images on that list stand if they can. This is when they are over.
    /// </summary>
    private static DateTimeOffset? ListedImagesUntil(IReadOnlyList<Command> commands, DateTimeOffset settledUntil)
    {
        var listed = commands.Where(command => command.IsFlown && command.Start < settledUntil && command.Activity.End > settledUntil)
            .SelectMany(contact => contact.Activity.Files ?? []).Select(file => file.Image).ToHashSet();
        return IdleFrom(commands.Where(command => listed.Contains(command.Id)));
    }

    /// <summary>The first command from <paramref name="openFrom"/> on, if the satellite is already turning to that when it hears.</summary>
    private static Command? TurnUnderWay(Timeline timeline, DateTimeOffset heardAt, DateTimeOffset openFrom, Facts facts)
    {
        var satellite = timeline.Satellite;
        var turns = timeline.Commands
            .Where(command => (command.IsFlown || command.Fate.BusyUntil is not null) && command.Activity.TurnsBody(satellite)).ToList();
        var next = turns.FindIndex(command => command.Start >= openFrom);
        if (next < 0 || turns[next].Start >= heardAt.AddSeconds(Slew.MostSecondsCommitted(satellite)))
        {
            return null;
        }

        var pair =
            timeline with { Commands = turns[Math.Max(0, next - 1)..(next + 1)], SettledUntil = turns[next].Start + Moments.Instant };
        var flight = pair.Replay(facts, satellite with { Power = null });
        var turn = flight.LastTurn();

        // A body that holds still for a direct turn has passed up its rest, and so is as bound to that turn as if it had begun.
        var slewStartSeconds = turn?.CommandedSlew.Turn is { IsFromRest: false } direct ? direct.Departure.Seconds
            : turn?.StartSeconds - turn?.CommandedSlew.DurationSeconds;
        return slewStartSeconds < flight.Mission.Horizon.SecondsTo(heardAt) - (Slack.Seconds / 2) ? turns[next] : null;
    }
}
