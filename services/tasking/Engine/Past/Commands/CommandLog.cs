using Orbitflow.Contracts;
using Orbitflow.Flight;

namespace Orbitflow.Tasking;

/// <summary>
/// All that one satellite has been given, or was about to be: its flight record with the published schedule added. Each command knows
/// the uploads that hold it, so that a lost upload can be undone after the fact.
/// </summary>
internal sealed record CommandLog
{
    /// <summary>The state from which its commands are replayed.</summary>
    public required SatelliteState Opening { get; init; }

    /// <summary>In the order of their starts.</summary>
    public IReadOnlyList<Command> Commands { get; init; } = [];

    public IReadOnlyList<Upload> Uploads { get; init; } = [];

    public IReadOnlyList<EarlierSatellite> Earlier { get; init; } = [];

    /// <summary>What the published schedule had the satellite fly, and so what stations expect of it. By id.</summary>
    public IReadOnlyDictionary<string, Activity> Expected { get; init; } = new Dictionary<string, Activity>();

    /// <summary>The part of the newest plan that is still to come, whether or not it has gone up. Calls are no part of it.</summary>
    public IReadOnlyList<Command> NewestPlan { get; init; } = [];

    /// <summary>The safe modes that the published schedule already answered.</summary>
    public IReadOnlyList<SafeMode> KnownSafeModes { get; init; } = [];

    /// <summary>The log of a satellite at the clock, with the uploads that can still be changed taken back.</summary>
    public static CommandLog Read(Satellite satellite, PlanInForce? published, Facts facts)
    {
        var planned = published?.SatelliteWith(satellite.Id);
        if (published is null || (planned is null && published.RecordOf(satellite.Id) is null))
        {
            return new() { Opening = SatelliteStates.Of(satellite, facts.Mission.Horizon.Start) };
        }

        // A withdrawal can take the clock back to before a turn that was abandoned.
        var previousClock = published.Schedule.Record?.Clock;
        bool IsStillKnown(Command command) =>
            !(satellite.Uplink is null && command.IsAbandoned && facts.Clock < previousClock && command.Start >= facts.Clock);

        var log = Of(planned ?? satellite, published);
        log = log with
        {
            // While nothing has been flown, the state in which the satellite begins is still the mission's to give.
            Opening = facts.Clock <= log.Opening.At && !facts.HasRolled ? SatelliteStates.Of(satellite, log.Opening.At) : log.Opening,
            Commands = [.. log.Commands.Where(IsStillKnown)
                .Select(command => command with { Activity = Grants.OnBookedAntenna(command.Activity, facts.StationOf(command.Activity)) })
                .Select(command => log.AtTheClock(command, previousClock, facts))],
            Earlier = log.ErasUntil(facts.Clock, planned ?? satellite, satellite),
            KnownSafeModes = planned?.SafeModes ?? published.RecordOf(satellite.Id)?.SafeModes ?? [],
        };
        var toCome = log.Commands.Where(command => command is { Uploads.RecalledIn: null, IsCall: false } && command.Start >= facts.Clock
            && !(satellite.Uplink is null && command.IsAbandoned));
        return (log with { NewestPlan = [.. toCome] }).Unsent(satellite.Uplink is null ? facts.Clock : facts.FrozenUntil);
    }

    private static CommandLog Of(Satellite satellite, PlanInForce published)
    {
        var (record, rules) = (published.RecordOf(satellite.Id), published.Schedule.Rules ?? 1);
        var expected = (record?.Settled() ?? []).Select(command => command.AsFlown()).DistinctBy(flown => flown.Id)
            .ToDictionary(flown => flown.Id);
        List<Command> planned =
        [
            .. published.ActivitiesOf(satellite.Id).Where(activity => expected.TryAdd(activity.Id, activity))
                .Select(activity => Command.From(published.WithSite(new() { Activity = activity with { DeliveredAt = null } }), rules)),
        ];
        var log = new CommandLog
        {
            Opening = record?.Opening ?? SatelliteStates.Of(satellite, published.Mission.Horizon.Start),
            Commands =
            [
                .. (record?.Commands ?? []).Select(stored => Command.From(published.WithSite(stored), rules)),
                .. planned.Where(command => command.IsCall),
            ],
            Uploads = record?.Uploads ?? [],
            Earlier = record?.Earlier ?? [],
            Expected = expected,
        };
        planned.RemoveAll(command => command.IsCall);
        log = published.UplinkOf(satellite.Id) switch
        {
            // Nothing goes up to a removed satellite, so an upload that it missed stays missed.
            _ when satellite.RemovedAt is not null && planned.Count == 0 => log,
            null => log.SentAtOnce(planned, published.Schedule.Record?.Clock),
            { Contact: { } id, HeardAt: { } heardAt, UpToDate: not true } when expected.TryGetValue(id, out var carrier) =>
                log.Sent(planned, UploadIn(carrier, heardAt, log, record, rules)),
            _ => log,
        };
        return log with { Commands = [.. log.Commands.OrderBy(command => command.Activity, StartOrder.Instance)] };
    }

    private static Upload UploadIn(Activity carrier, DateTimeOffset heardAt, CommandLog log, SatelliteRecord? record, int rules)
    {
        // Before there were calls, a contact that was not on board could carry the upload that held it.
        var holdsItsCarrier = rules < Facts.FirstRulesWithCalls && !(carrier.Start < record?.SettledUntil);
        var from = holdsItsCarrier
            ? carrier.Start
            : Moments.Later(record?.SettledUntil, Moments.Later(heardAt, carrier.Start + Moments.Instant));
        return new(log.NextUploadNumber, from, carrier.Id) { HeardAt = heardAt == from ? null : heardAt, Call = carrier.Call };
    }

    private int NextUploadNumber => (Uploads is [.., var last] ? last.Number : 0) + 1;

    private CommandLog SentAtOnce(List<Command> planned, DateTimeOffset? clock)
    {
        var uploads = Uploads is [.., { Contact: not null } carried] ? [.. Uploads, new(NextUploadNumber, clock ?? carried.From)] : Uploads;
        var span = new UploadSpan(uploads is [.., var last] ? last.Number : null, null);
        return this with { Uploads = uploads, Commands = [.. Commands, .. planned.Select(command => command with { Uploads = span })] };
    }

    private CommandLog Sent(List<Command> planned, Upload upload)
    {
        bool IsReplaced(Command old) => old is { Uploads.RecalledIn: null, IsCall: false } && old.Start >= upload.From;
        var sent = planned.Where(command => command.Start >= upload.From).ToList();

        // A command that the old load has no charge or room for counts as sent anew, so that it stays lost if this upload fails.
        var staying = Commands.Where(old => IsReplaced(old) && old.Fate.Loss is not (LossReason.NoBattery or LossReason.NoMemory))
            .Select(old => (old.Activity, old.Site))
            .Intersect(sent.Select(command => (command.Activity, command.Site))).ToHashSet();
        Command After(Command old) => !IsReplaced(old) ? old
            : staying.Contains((old.Activity, old.Site)) ? old with { Fate = new Fate.Flown(old.Activity.End, old.Activity.Megabytes) }
            : old with { Uploads = old.Uploads with { RecalledIn = upload.Number } };
        var added = sent.Where(command => !staying.Contains((command.Activity, command.Site)))
            .Select(command => command with { Uploads = new(upload.Number, null) });
        return this with { Commands = [.. Commands.Select(After), .. added], Uploads = [.. Uploads, upload] };
    }

    /// <summary>
    /// Takes back the calls, and the uploads, whose contacts start at or after a moment, so that they can be planned anew.
    /// </summary>
    private CommandLog Unsent(DateTimeOffset from)
    {
        bool IsStillOpen(Upload upload) =>
            upload.Contact is { } carrier && (Commands.LastOrDefault(command => command.Id == carrier)?.Start ?? upload.From) >= from;
        var open = Uploads.Reverse().TakeWhile(IsStillOpen).Select(upload => (int?)upload.Number).ToHashSet();
        var kept = Commands.Where(command => !open.Contains(command.Uploads.SentIn) && !(command.IsCall && command.Start >= from));
        return this with
        {
            Uploads = [.. Uploads.SkipLast(open.Count)],
            Commands = [.. kept.Select(command =>
                open.Contains(command.Uploads.RecalledIn)
                    ? command with { Uploads = command.Uploads with { RecalledIn = null } }
                    : command)],
        };
    }

    private Command AtTheClock(Command command, DateTimeOffset? previousClock, Facts facts)
    {
        var activity = command.Activity;
        if (activity.Start >= facts.Clock)
        {
            // An edit of an order still bears on an image that is to come, unless the command itself would have to change.
            var order = facts.PresentOrder(command.Site);
            var isEdited = order is not null && command.Site is Target commanded
                && (order.DurationSeconds, order.Lat, order.Lon) == (commanded.DurationSeconds, commanded.Lat, commanded.Lon);
            return command with { AttendedUntil = null, Site = isEdited ? Snapshots.Of(order!) : command.Site };
        }

        // A station attends a contact for as long as the schedule of the time has it, and does not come back to one that it has left.
        // It takes no data from a contact that the schedule had turned into a call.
        var expectedUntil = Expected.TryGetValue(activity.Id, out var expected) && expected.Call == activity.Call
            ? expected.End
            : activity.Start;
        var leftAt = Moments.Later(previousClock, expectedUntil);
        var hasLeft = activity.Type == ActivityType.Downlink && leftAt < Moments.Earlier(command.AttendedUntil, activity.End)
            && (leftAt < facts.Clock || !(activity.Start < previousClock));
        return hasLeft ? command with { AttendedUntil = leftAt } : command;
    }

    /// <summary>Keeps the orbit and hardware that the past was flown with, if the satellite now has others.</summary>
    private List<EarlierSatellite> ErasUntil(DateTimeOffset clock, Satellite was, Satellite now)
    {
        var eras = Snapshots.AreAlike(was, now) ? Earlier : Earlier.Append(new(clock, Snapshots.Of(was)));
        return
        [
            .. eras.Select(era => era with { Until = Moments.Earlier(era.Until, clock) }).DistinctBy(era => era.Until)
                .Where(era => era.Until > Opening.At),
        ];
    }
}
