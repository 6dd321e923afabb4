using Orbitflow.Contracts;
using Orbitflow.Flight;
using Orbitflow.Orbits;
using Orbitflow.Orders;

namespace Orbitflow.Tasking;

/// <summary>
/// A timeline split at a later moment than its opening. An activity that then has the body counts in whole before the split. A contact
/// that leaves the body free is itself split, so that the images beside it can still be replanned.
/// </summary>
/// <param name="State">The satellite's, at that moment.</param>
/// <param name="Before">The commands that are part of that state.</param>
/// <param name="After">The others.</param>
/// <param name="Rests">What is left of each contact that is split. Its whole is among <paramref name="Before"/>.</param>
internal sealed record Handover(
    SatelliteState State, IReadOnlyList<Command> Before, IReadOnlyList<Command> After, IReadOnlyList<Command> Rests)
{
    /// <param name="timeline">Settled.</param>
    /// <param name="moment">Not after the clock.</param>
    /// <param name="planning">The mission's.</param>
    /// <param name="clouds">The forecast that the commands before the moment were flown under.</param>
    public static Handover At(Timeline timeline, DateTimeOffset moment, Planning planning, CloudCover clouds)
    {
        if (moment <= timeline.Opening.At)
        {
            return new(timeline.Opening with { At = moment }, [], timeline.Commands, []);
        }

        var satellite = timeline.Satellite;
        var until = Moments.Earlier(timeline.SettledUntil, moment.AddSeconds(satellite.SettleSeconds));
        var parts = timeline.Commands.ToLookup(command => command.Start < (command.Activity.TurnsBody(satellite) ? until : moment));
        var turns = parts[true].Where(command => command.Activity.TurnsBody(satellite))
            .Select(command => command.Fate.BusyUntil ?? (command.Fate as Fate.Flown)?.End).Max();
        var ready = Moments.Later(timeline.Opening.ReadyAt, Moments.Later(turns, moment));
        var isBusy = ready > moment || turns == moment && parts[true].Any(command => command.Start == moment);

        // The later images stay in the record, since a contact's list may be waiting for one of them. None has turned the body yet.
        var awaited = parts[false].Where(command => command.Site is Target)
            .Select(image => image with { Fate = image.Fate with { BusyUntil = null } });
        var behind = timeline with
        {
            SettledUntil = until,
            Commands = [.. parts[true].Select(command => CutAt(moment, command, satellite)), .. awaited],
        };
        var opened = SatelliteStates.Apply(satellite, timeline.Opening);
        opened = opened with { Reports = [.. opened.Reports.Where(report => isBusy ? report.Time <= ready : report.Time < moment)] };
        var flight = SatelliteFlight.Replay(new(timeline.Opening.At, ready), planning, opened, behind.ToRecord(), moment);

        var flown = parts[true].Where(command => command.IsFlown).ToList();
        var state = StateOf(flight, moment, flown) with { ReadyAt = isBusy ? ready : null };
        var seen =
            OrderPeriod.AllOf(flight.Activities.Where(image => image.Command!.Seen is null), _ => null, clouds, flight.Mission.Horizon)
            .SelectMany(period => period.Images.Select(period.Seen)).ToLookup(image => image.Image.Id);
        return new(
            state,
            [.. parts[true].Select(command => command.Site is Target ? WithOutcome(command, flight, seen) : command)],
            [.. parts[false]],
            [.. flown.Where(command => IsSplitAt(moment, command, satellite)).Select(contact => RestOf(contact, flight, moment))]);
    }

    /// <summary>If the satellite is already turning to its next activity in this state, the turn counts as made.</summary>
    public static SatelliteState TurnedTo(Command next, SatelliteState state, Timeline timeline, Planning planning)
    {
        var alone = timeline with { Opening = state, Commands = [next], SettledUntil = DateTimeOffset.MaxValue };
        var satellite = SatelliteStates.Apply(timeline.Satellite with { Power = null }, state);
        var horizon = new Horizon(state.At, Moments.Later(next.Activity.End, state.At));
        var flight = SatelliteFlight.Replay(horizon, planning, satellite, alone.ToRecord(), state.At);
        if (flight.Activities is not [{ SlewStartSeconds: < 0 } turn])
        {
            return flight.Activities is [{ Slew.Turn: { IsFromRest: false, Departure.IsAtRest: false } held }]
                ? state with { Pointing = PartsOf(held.From.Boresight) }
                : state;
        }

        var turnWattHours = (timeline.Satellite.Power?.SlewWatts ?? 0) * (turn.Slew.DurationSeconds - satellite.SettleSeconds) / 3600;
        return state with
        {
            Pointing = PartsOf(turn.StartPointing),
            Attitude = turn.Slew.Turn is { To: var reached } ? new(reached.ToParts(), state.At) : null,
            BatteryWattHours = state.BatteryWattHours - turnWattHours,
        };
    }

    private static double[] PartsOf(Vec3 direction) => [direction.X, direction.Y, direction.Z];

    private static bool IsSplitAt(DateTimeOffset moment, Command command, Satellite satellite) =>
        !command.Activity.TurnsBody(satellite) && command.Fate is Fate.Flown flown && flown.End > moment;

    private static Command CutAt(DateTimeOffset moment, Command command, Satellite satellite) =>
        IsSplitAt(moment, command, satellite) ? command with { Fate = (Fate.Flown)command.Fate with { End = moment, BusyUntil = null } }
        : command.Fate.BusyUntil > moment && !command.Activity.TurnsBody(satellite)
            ? command with { Fate = command.Fate with { BusyUntil = moment } }
        : command;

    private static Command RestOf(Command contact, SatelliteFlight flight, DateTimeOffset moment)
    {
        var begun = flight.Activities.FirstOrDefault(each => each.Activity.Id == contact.Id);
        var rest = contact.AsFlown with
        {
            Start = moment,
            UnderWaySince = contact.Activity.UnderWaySince ?? contact.Start,
            Megabytes = begun is null ? 0 : Math.Max(0, Math.Round(flight.Memory.UnsentMegabytesOf(begun), 6)),
            Files = contact.Activity.Files is null || begun is null ? null : flight.Memory.FilesLeftOf(begun),
        };

        // An upload may have come in the contact itself, and cannot recall what had begun.
        return new(rest, contact.Site) { Rules = contact.Rules, Uploads = contact.Uploads with { RecalledIn = null } };
    }

    /// <summary>The image with what later plans must know of it: when it came down, and what it saw.</summary>
    private static Command WithOutcome(Command image, SatelliteFlight flight, ILookup<string, EarlierImage> seen) => image with
    {
        Seen = image.Seen ?? seen[image.Id].FirstOrDefault(),
        Activity = image.Activity with
        {
            DeliveredAt = image.IsFlown && flight.Deliveries.DeliveredSeconds.TryGetValue(image.Id, out var seconds)
                ? flight.Mission.Horizon.At(Math.Round(seconds, 3))
                : null,
        },
    };

    private static SatelliteState StateOf(SatelliteFlight flight, DateTimeOffset moment, List<Command> flown) => new()
    {
        At = moment,
        MemoryMegabytes = Math.Max(0, flight.Memory.FinalMegabytes),
        OnBoard = flight.Deliveries.OnBoard.Count > 0 ? flight.Deliveries.OnBoard : null,
        BatteryWattHours = ChargeAt(moment, flight),
        Pointing = PointingAt(moment, flight) is { } direction ? PartsOf(direction) : null,
        Attitude = AttitudeAt(moment, flight),
        Mode = SatelliteStates.LastMode(flight) is { } last && (moment - last.Since).TotalSeconds < flight.Satellite.ModeChangeSeconds
            ? last : null,
        LastContact = flight.Satellite.Contact is { } need
            ? Moments.Later(
                SatelliteStates.LastHealthEnd(flight.Satellite, flown),
                need.Last ?? flight.Mission.Horizon.Start)
            : null,
        RecentImaging = RecentImaging(flight, moment),
    };

    /// <summary>
    /// A body with three axes that is free by then is taken to be on its way to its rest, for which there is no pointing.
    /// </summary>
    private static Vec3? PointingAt(DateTimeOffset moment, SatelliteFlight flight) =>
        flight.Body is null ? flight.LastTurn()?.EndPointing ?? flight.PointingAt(0)
        : AttitudeAt(moment, flight) is { } carried && carried.Since >= moment ? Orientation.Of(carried.Quaternion).Boresight
        : null;

    /// <summary>Null once the gap is so long that the body must be at its rest, whatever comes next.</summary>
    private static CarriedAttitude? AttitudeAt(DateTimeOffset moment, SatelliteFlight flight) =>
        SatelliteStates.LastAttitude(flight) is { } last && (moment - last.Since).TotalSeconds < Slew.MostSecondsCommitted(flight.Satellite)
            ? last : null;

    /// <summary>The charge from which idling until the flight's end leaves just what the flight leaves then.</summary>
    private static double? ChargeAt(DateTimeOffset moment, SatelliteFlight flight) => flight.Battery?.Levels[^1].WattHours
        - (flight is { Battery: not null, Mission.Horizon.End: var ready } && ready > moment
            ? Outlook.IdleLevels(flight.Satellite, new(moment, ready))[^1].WattHours
            : 0);

    private static List<Horizon>? RecentImaging(SatelliteFlight flight, DateTimeOffset moment)
    {
        var horizon = flight.Mission.Horizon;
        var counted = flight.Imaging().Where(image => image.EndSeconds > image.StartSeconds
            && horizon.SecondsTo(moment) - image.EndSeconds < flight.Satellite.Duty?.PerSeconds);
        return counted.Select(image => new Horizon(horizon.At(image.StartSeconds), horizon.At(image.EndSeconds))).ToList() is [_, ..] recent
            ? recent
            : null;
    }
}
