using Orbitflow.Artifacts;
using Orbitflow.Contracts;
using Orbitflow.Flight;

namespace Orbitflow.Tasking;

/// <summary>The state in which one satellite's fixed activities leave it. It is all that the solver learns of its past.</summary>
/// <param name="Part">With the lists of its open contacts ended where the new plan takes over.</param>
/// <param name="State">For the solver.</param>
/// <param name="Images">Its fixed images, replayed up to that state.</param>
internal sealed record StartingState(FixedPart Part, SettledState State, IReadOnlyList<FlownActivity> Images)
{
    /// <summary>Covers the solver's caution about eclipses.</summary>
    private const double BatteryMarginShare = 0.01;

    /// <summary>
    /// Whether the new plan may still choose what a fixed contact sends. Only a satellite that hears at once can be told in time.
    /// </summary>
    public static bool TakesNewData(Activity contact, Timeline timeline) =>
        contact is { Type: ActivityType.Downlink, Call: not true } && !contact.TurnsBody(timeline.Satellite)
            && contact.End > timeline.OpenFrom
        && (timeline.Satellite.Uplink is null || contact.Files is null);

    /// <param name="part">What is fixed for the satellite.</param>
    /// <param name="flight">That part, replayed to the horizon's end.</param>
    /// <param name="facts">What the events have said.</param>
    public static StartingState Of(FixedPart part, SatelliteFlight flight, Facts facts)
    {
        var (satellite, horizon) = (flight.Satellite, flight.Mission.Horizon);
        var lastEndSeconds = flight.Activities.Where(each => each.TurnsBody).Select(each => each.EndSeconds).DefaultIfEmpty(0).Max();
        var (freeSeconds, openSeconds) = FreeAndOpenSeconds(part.Timeline, flight, lastEndSeconds);
        var isSteered = satellite.SteeredAntenna == true;

        // A steered antenna may go on sending, so its memory is given for the moment at which the new plan takes over.
        var knownUntil = horizon.At(isSteered ? Math.Min(openSeconds, horizon.DurationSeconds) : lastEndSeconds);
        var soFar = ReplayUntil(knownUntil, part, flight, facts);
        var ongoing = soFar.Activities.Where(each => each is { Site: Station, TurnsBody: false })
            .Select(each => (Begun: each, Whole: part.Commands.First(command => command.Id == each.Activity.Id).AsFlown))
            .Where(each => horizon.SecondsTo(each.Whole.End) > freeSeconds || TakesNewData(each.Whole, part.Timeline)).ToList();
        var links = ongoing.ConvertAll(each => Link(each.Whole, each.Begun, soFar, knownUntil, part.Timeline) with
        {
            MegabytesPerSecondByStep = RatesOf(flight.Activities.First(whole => whole.Activity.Id == each.Whole.Id)),
        });
        var unsentScore = links.Sum(link => (link.Contact.Megabytes!.Value - link.SentMegabytes) * link.ScorePerMegabyte);
        var calls = part.Timeline.Calls.Select(call => new Command(call, facts.StationOf(call)));
        var state = new SettledState
        {
            LastEndSeconds = lastEndSeconds,
            FreeSeconds = freeSeconds,
            OpenSeconds = openSeconds,
            RadioFreeSeconds = flight.Activities.Concat(flight.InVain).Select(each => each.EndSeconds).Append(openSeconds).Max(),
            Objective = FlightTotals.Of(soFar).Objective(flight.Mission.Planning) - unsentScore,
            MemoryMegabytes = Math.Max(0, soFar.Memory.FinalMegabytes),
            MemorySeconds = isSteered ? horizon.SecondsTo(knownUntil) : null,
            Pointing = flight.PointingAt(double.PositiveInfinity) is { } direction ? [direction.X, direction.Y, direction.Z] : null,
            Attitude = SatelliteStates.LastAttitude(flight) is { } last && horizon.SecondsTo(last.Since) >= freeSeconds - Slack.Seconds
                ? last : null,
            Mode = SatelliteStates.LastMode(flight),
            LastHealthEndSeconds = SatelliteStates.LastHealthEnd(satellite, part.Commands.Concat(calls)) is { } end
                ? horizon.SecondsTo(Moments.Later(satellite.Contact!.Last, end))
                : null,
            Readings = [.. Charges(flight, lastEndSeconds, freeSeconds)],
            Uplink = part.Timeline.Satellite.Uplink is null ? UplinkNeed.None
                : part.Timeline.Carrier is null ? UplinkNeed.NewContact
                : UplinkNeed.ContactOnBoard,
            Owed = Owed(soFar, knownUntil, links) is [_, ..] owed ? owed : null,
            Contacts = isSteered ? [.. links.Concat(LinksInVain(flight, freeSeconds)).OrderBy(link => link.Contact.Start)] : null,
        };
        var relisted = ongoing.Where(each => each.Whole.Files is not null && TakesNewData(each.Whole, part.Timeline))
            .Aggregate(part, (ended, each) => ended.WithoutFiles(each.Whole.Id, soFar.Memory.FilesLeftOf(each.Begun)));
        return new(relisted, state, [.. soFar.Activities.Where(each => each.Site is Target)]);
    }

    /// <summary>When a new slew may begin, and when a new activity may start. Neither is before the satellite has heard.</summary>
    private static (double Free, double Open) FreeAndOpenSeconds(Timeline timeline, SatelliteFlight flight, double lastEndSeconds)
    {
        var (satellite, horizon) = (flight.Satellite, flight.Mission.Horizon);
        var pastTheEndSeconds = horizon.DurationSeconds + flight.Mission.Planning.StepSeconds;
        double SecondsTo(DateTimeOffset? moment) => Math.Min(horizon.SecondsTo(moment ?? horizon.Start), pastTheEndSeconds);
        var freeSeconds =
            new[] { lastEndSeconds, SecondsTo(satellite.ReadyAt), SecondsTo(timeline.HeardAt ?? DateTimeOffset.MaxValue) }.Max();
        var openSeconds = Math.Max(SecondsTo(timeline.OpenFrom), SecondsTo(satellite.Reports.Max(report => (DateTimeOffset?)report.Time)));

        // After a turn made in vain the satellite does not point where the schedule left it, so it gets the time for any slew.
        if (flight.LastTurn() is { } last && flight.InVain.Contains(last))
        {
            var halfTurnSeconds = Slew.SecondsToTurn(satellite, 180);
            openSeconds = Math.Max(openSeconds, Math.Max(freeSeconds, last.EndSeconds) + halfTurnSeconds);
            openSeconds = Math.Max(openSeconds, last.EndSeconds + (satellite.ModeChangeSeconds ?? 0));
            freeSeconds = Math.Max(freeSeconds, last.EndSeconds + halfTurnSeconds);
        }

        // The solver can add nothing beside a fixed contact that drains the battery too far, so the plan begins after that contact.
        if (flight is { Battery: { } battery, Satellite.Power: { } power } && battery.Levels.Any(level =>
            level.Seconds > freeSeconds && level.WattHours < power.MinWattHours + (BatteryMarginShare * power.CapacityWattHours)))
        {
            freeSeconds = flight.Activities.Concat(flight.InVain).Where(each => each.Activity.Call != true)
                .Select(each => each.EndSeconds).Append(freeSeconds).Max();
        }

        // A body with three axes that is done before it can be told has begun to turn to its rest, and goes on from there.
        if (flight.Body?.DepartureAfter(flight.LastTurn()) is { } departure && departure.Seconds < freeSeconds - Slack.Seconds)
        {
            freeSeconds = Math.Max(freeSeconds, departure.RestedSeconds);
        }

        return (Math.Min(freeSeconds, pastTheEndSeconds), Math.Min(Math.Max(openSeconds, freeSeconds), pastTheEndSeconds));
    }

    /// <summary>Flies the fixed commands up to a moment. Later deadlines are not judged, since the new plan may yet meet them.</summary>
    private static SatelliteFlight ReplayUntil(DateTimeOffset moment, FixedPart part, SatelliteFlight flight, Facts facts)
    {
        var timeline = part.Timeline;
        DateTimeOffset EndOf(Command command) =>
            command.Site is Station ? Moments.Earlier(command.AsFlown.End, moment) : command.AsFlown.End;
        Command SoFar(Command command) => command.Fate is Fate.Flown flown
            ? command with { Fate = flown with { End = EndOf(command), BusyUntil = null } }
            : command with { Fate = command.Fate with { BusyUntil = null } };

        // The other images stay in the record, since a contact's list may be waiting for one of them.
        var fixedUntil = Moments.Later(timeline.SettledUntil, timeline.FrozenUntil);
        var awaited = timeline.Commands.Where(command => command.Site is Target
            && (command.Start >= fixedUntil || (!command.IsFlown && command.Start < timeline.SettledUntil)));
        var commands = part.Commands.Where(command => !command.IsCall).Concat(awaited).Select(SoFar);
        var record = (timeline with { Commands = [.. commands], SettledUntil = fixedUntil }).ToRecord();
        return SatelliteFlight.Replay(flight.Mission, flight.Satellite with { Power = null }, record, facts.Clock, judgedUntil: moment);
    }

    private static double ScorePerMegabyte(FlownActivity contact, Planning planning) =>
        (contact.Site.Score / contact.Satellite.MemoryMegabytes) + ((planning.ScorePerGigabyte ?? 0) / 1000);

    private static double[]? RatesOf(FlownActivity contact) =>
        contact.Link!.MegabytesPerSecondByStep.ToArray() is [_, ..] rates ? rates : null;

    private static OngoingContact Link(
        Activity whole, FlownActivity begun, SatelliteFlight soFar, DateTimeOffset knownUntil, Timeline timeline)
    {
        var sentMegabytes =
            begun.SentMegabytes - (whole.End > knownUntil || TakesNewData(whole, timeline) ? soFar.Memory.UnsentMegabytesOf(begun) : 0);
        var rest = whole with { Files = whole.Files is null ? null : soFar.Memory.FilesLeftOf(begun) };
        return new(rest, sentMegabytes, begun.LinkMegabytesPerSec, ScorePerMegabyte(begun, soFar.Mission.Planning))
        {
            KeepsItsFiles = !TakesNewData(whole, timeline),
        };
    }

    /// <summary>They send nothing, and only draw power.</summary>
    private static IEnumerable<OngoingContact> LinksInVain(SatelliteFlight flight, double freeSeconds) =>
        flight.InVain.Where(each => !each.TurnsBody && each.EndSeconds > freeSeconds)
            .Select(each => new OngoingContact(each.Activity with { Megabytes = 0, Files = [] }, 0, each.LinkMegabytesPerSec, 0)
            {
                KeepsItsFiles = true,
            });

    /// <summary>The images on board whose deadlines the new plan must see to, less what fixed lists already send of them.</summary>
    private static List<OwedImage> Owed(SatelliteFlight soFar, DateTimeOffset knownUntil, List<OngoingContact> links)
    {
        var horizon = soFar.Mission.Horizon;
        var listed = links.Where(link => link.KeepsItsFiles).SelectMany(Sendable).ToLookup(file => file.Image, file => file.Megabytes);
        return
        [
            .. from stored in soFar.Deliveries.OnBoard
               let megabytes = stored.UnsentMegabytes - listed[stored.Image.Id].Sum()
               where stored.DueAt > knownUntil && stored.DueAt <= horizon.End
                   && (megabytes > Slack.Megabytes || !listed.Contains(stored.Image.Id))
               let flown = soFar.Activities.FirstOrDefault(each => each.Activity.Id == stored.Image.Id)
               select new OwedImage(horizon.SecondsTo(stored.DueAt!.Value), megabytes, flown is null ? 0 : FlightTotals.ScoreOf(flown))
               {
                   StereoView = flown?.Site is Target { Stereo: not null } ? stored.Image.Id : null,
               },
        ];

        // A contact that has been cut does not reach the end of its list.
        IEnumerable<DownlinkFile> Sendable(OngoingContact link)
        {
            var leftMegabytes = link.Contact.Megabytes!.Value - link.SentMegabytes;
            foreach (var file in link.Contact.Files ?? [])
            {
                var there = file.Image is null ? file.Megabytes : soFar.Memory.Queue.UnsentMegabytesOf(file.Image);
                var sent = Math.Clamp(Math.Min(file.Megabytes, there), 0, Math.Max(0, leftMegabytes));
                leftMegabytes -= sent;
                yield return file with { Megabytes = sent };
            }
        }
    }

    /// <summary>The charge when the last activity ends and when the next slew may begin, and any telemetry that is later still.</summary>
    private static IEnumerable<TelemetryReport> Charges(SatelliteFlight flight, double lastEndSeconds, double freeSeconds)
    {
        var horizon = flight.Mission.Horizon;
        return flight.Battery is not { } battery
            ? []
            : new[] { lastEndSeconds, Math.Min(freeSeconds, horizon.DurationSeconds) }.Distinct()
                .Select(seconds => new TelemetryReport(horizon.At(seconds), BatteryWattHours: battery.WattHoursAt(seconds)))
                .Concat(flight.Satellite.Reports.Where(
                    report => report.BatteryWattHours is not null && horizon.SecondsTo(report.Time) > freeSeconds)
                    .Select(report => report with { MemoryMegabytes = null }));
    }
}
