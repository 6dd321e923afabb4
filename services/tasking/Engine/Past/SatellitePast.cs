using Orbitflow.Artifacts;
using Orbitflow.Contracts;
using Orbitflow.Flight;

namespace Orbitflow.Tasking;

/// <summary>
/// Settles one satellite's commands at the clock: what it has flown, what it will fly whatever happens, and what is still open.
/// </summary>
internal sealed class SatellitePast
{
    /// <summary>Below the checker's slack, and above the rounding of a plan's megabytes.</summary>
    private const double ToleranceMegabytes = Slack.Megabytes / 10;

    private readonly Mission mission;
    private readonly Verdicts verdicts;
    private readonly DateTimeOffset clock;
    private readonly DateTimeOffset frozenUntil;
    private readonly List<CommandedActivity> newestPlan;
    private readonly Dictionary<string, string> givenUp = [];

    public SatellitePast(Mission mission, Satellite satellite, CommandLog log, Verdicts verdicts, DateTimeOffset clock)
    {
        (this.mission, Satellite, Log, this.verdicts, this.clock) = (mission, satellite, log, verdicts, clock);
        frozenUntil = clock.AddSeconds(mission.Planning.FreezeSeconds);
        newestPlan = log.NewestFrom(clock);
        log.Unsend(satellite.Uplink is null ? clock : frozenUntil);
        Record = Settle();
    }

    /// <summary>As the inputs have it.</summary>
    public Satellite Satellite { get; }

    public CommandLog Log { get; }

    /// <summary>Each of its commands holds its site.</summary>
    public SatelliteRecord Record { get; set; }

    /// <summary>The numbers of the uploads that reached it, or are sure to.</summary>
    public HashSet<int> Arrived { get; private set; } = [];

    public UplinkNeed UplinkNeed { get; private set; }

    /// <summary>The part of its newest plan that a replan may still change, or that is only frozen.</summary>
    public IEnumerable<CommandedActivity> Open => newestPlan.Where(command =>
        command.Activity.Start >= Record.SettledUntil && (Satellite.Uplink is null || command.Activity.Start >= frozenUntil));

    public void GiveUp(Activity activity, string reason)
    {
        givenUp[activity.Id] = reason;
        Record = Settle();
    }

    private SatelliteRecord Settle()
    {
        while (true)
        {
            (var commands, Arrived) = verdicts.On(Satellite, Log, givenUp);
            var settledUntil = SettledUntil(commands);
            var record = new SatelliteRecord
            {
                Satellite = Satellite.Id,
                Opening = Log.Opening,
                SettledUntil = settledUntil,
                Commands = Satellite.Uplink is null ? commands.FindAll(command => command.Activity.Start < settledUntil) : commands,
                Uploads = Log.Uploads,
                Earlier = Log.Earlier,
            };
            var goesAsPlanned = Satellite is { Uplink: null, Outages: [] }
                && record.Commands.Concat(Log.Commands).All(each => each is { Lost: null, CutAt: null, Megabytes: null });
            if (goesAsPlanned)
            {
                return record;
            }

            var flight = Replay(record, Satellite.Uplink is null ? Satellite with { Power = null } : Satellite);
            if ((FirstImpossible(flight) ?? FirstToDrain(flight, record)) is not var (activity, reason))
            {
                return record with { Commands = WithWhatIsThereToSend(record, flight) };
            }

            givenUp.Add(activity.Id, reason);
        }
    }

    private DateTimeOffset SettledUntil(List<CommandedActivity> commands)
    {
        // An activity that is already settling when the horizon moves on has, in effect, begun.
        var start = mission.Horizon.Start;
        var begun = start > Log.Opening.At ? Moments.Later(clock, Handover.BegunBy(start, Satellite, commands)) : clock;
        if (Satellite.Uplink is not { } uplink)
        {
            return begun;
        }

        var carrier = commands.Where(command => command.Lost is null).Select(Commands.AsFlown).FirstOrDefault(contact =>
            contact.Start >= frozenUntil && contact.End <= mission.Horizon.End && contact.CanCarry(uplink, verdicts.StationOf(contact)));
        UplinkNeed = carrier is null ? UplinkNeed.NewContact : UplinkNeed.ContactOnBoard;
        var lastOnBoard = commands.Where(command => !Loss.IsNotOnBoard(command.Lost)).Select(command => command.Activity)
            .OrderBy(activity => activity.End).LastOrDefault();
        var idleFrom = lastOnBoard?.End + (lastOnBoard?.Start == lastOnBoard?.End ? CommandLog.Instant : default);

        // A steered antenna leaves the body free to act on the new plan while the contact goes on.
        var heardAt = Satellite.SteeredAntenna == true ? carrier?.Start.AddSeconds(Math.Max(uplink.Seconds, 1e-3)) : carrier?.End;
        return Moments.Later(heardAt ?? idleFrom, begun);
    }

    private SatelliteFlight Replay(SatelliteRecord record, Satellite satellite)
    {
        var end = Moments.Later(record.SettledUntil, mission.Horizon.End);
        var opened = Handover.WithState(satellite, record.Opening);
        return SatelliteFlight.Replay(new(record.Opening.At, end), mission.Planning, opened, record, clock);
    }

    private (Activity, string)? FirstImpossible(SatelliteFlight flight)
    {
        var overflows = flight.Memory.Changes
            .Where(change => change.Cause is { Site: Target } image
                && change.FromMegabytes + image.StoredMegabytes > change.ToMegabytes + ToleranceMegabytes)
            .Select(change => change.Cause).ToHashSet();
        foreach (var flown in flight.Activities.Where(flown => !verdicts.IsReported(flown.Activity)))
        {
            var isToCome = flown.Activity.Start >= clock;
            var slewsInOutage = flown.TurnsBody && flight.BackInServiceSeconds(flown.StartSeconds) is { } back
                && !flown.Slew.FitsIn(flown.StartSeconds - back, flown.Satellite)
                && (isToCome || flown.Command!.Rules is null);
            var reason = slewsInOutage ? Loss.SlewInOutage
                : isToCome && flown.Looks.Length == 0 ? Loss.NoOrbit
                : isToCome && overflows.Contains(flown) ? Loss.NoMemory
                : null;
            if (reason is not null)
            {
                return (flown.Activity, reason);
            }
        }

        return null;
    }

    /// <summary>
    /// The last command still to come before the charge first falls too low, if the charge would be higher without such commands.
    /// </summary>
    private (Activity, string)? FirstToDrain(SatelliteFlight flight, SatelliteRecord record)
    {
        if (flight is not { Battery: { } battery, Satellite.Power: { } power })
        {
            return null;
        }

        var toCome = flight.Activities.Where(flown => flown.Activity.Start >= clock).ToList();
        var slack = Slack.ShareOfBattery * power.CapacityWattHours / 2;
        var lows = battery.Levels.Where(
            level => level.Seconds > toCome.FirstOrDefault()?.SlewStartSeconds && level.WattHours < power.MinWattHours - slack);
        BatteryLog? idle = null;
        foreach (var low in lows)
        {
            idle ??= Replay(record with { SettledUntil = clock }, Satellite).Battery!;
            if (low.WattHours < idle.WattHoursAt(low.Seconds) - slack)
            {
                return (toCome.FindLast(flown => flown.SlewStartSeconds < low.Seconds)!.Activity, Loss.NoBattery);
            }
        }

        return null;
    }

    /// <summary>A contact sends no more than is on board. Telemetry alone does not rewrite one that has been flown.</summary>
    private List<CommandedActivity> WithWhatIsThereToSend(SatelliteRecord record, SatelliteFlight flight)
    {
        var sent = SentMegabytes(flight);
        var sentByWordAlone = Satellite.Reports.Count == 0
            ? sent
            : SentMegabytes(Replay(record, Satellite with { Reports = [], Power = null }));
        return [.. record.Commands.Select(Corrected)];

        CommandedActivity Corrected(CommandedActivity command)
        {
            var activity = command.Activity;
            var mayYetFindData = Satellite.SteeredAntenna == true && command.AsFlown().End > record.SettledUntil;
            if (command.Lost is not null || mayYetFindData || verdicts.IsReported(activity)
                || !sent.TryGetValue(activity.Id, out var there))
            {
                return command;
            }

            there = activity.Start < clock ? Math.Max(there, sentByWordAlone[activity.Id]) : there;
            var fallsShort = command.AsFlown().Megabytes - there > ToleranceMegabytes;
            return fallsShort ? command with { Megabytes = Math.Max(0, Math.Round(there, 6)) } : command;
        }
    }

    private static Dictionary<string, double> SentMegabytes(SatelliteFlight flight) => flight.Memory.Changes
        .Where(change => change.Cause?.Site is Station)
        .GroupBy(change => change.Cause!.Activity.Id, change => change.FromMegabytes - change.ToMegabytes)
        .ToDictionary(parts => parts.Key, parts => parts.Sum());
}
