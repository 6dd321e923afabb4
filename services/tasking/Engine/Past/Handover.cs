using Orbitflow.Contracts;
using Orbitflow.Flight;
using Orbitflow.Orders;

namespace Orbitflow.Tasking;

/// <summary>
/// One satellite's state at a later moment than its record's opening. An activity that is then under way counts in whole.
/// </summary>
internal sealed class Handover
{
    private readonly SatelliteFlight flight;
    private readonly Deliveries deliveries;
    private readonly DateTimeOffset moment;
    private readonly DateTimeOffset ready;

    public Handover(Planning planning, Satellite satellite, SatelliteRecord record, DateTimeOffset moment)
    {
        this.moment = moment;
        Until = Moments.Earlier(record.SettledUntil, BegunBy(moment, satellite, record.Commands));
        var behind = record with { SettledUntil = Until };
        Flown = [.. behind.Settled()];
        var last = Flown.Select(Commands.AsFlown).OrderBy(activity => activity.End).LastOrDefault();
        ready = Moments.Later(record.Opening.ReadyAt, Moments.Later(last?.End, moment));
        IsBusy = ready > moment || last?.Start == moment;

        var opened = WithState(satellite, record.Opening);
        opened = opened with { Reports = [.. opened.Reports.Where(report => IsBusy ? report.Time <= ready : report.Time < moment)] };
        flight = SatelliteFlight.Replay(new(record.Opening.At, ready), planning, opened, behind, moment);
        deliveries = flight.Deliveries;
    }

    /// <summary>Commands that start before this moment are part of the state.</summary>
    public DateTimeOffset Until { get; }

    public IReadOnlyList<CommandedActivity> Flown { get; }

    private bool IsBusy { get; }

    /// <summary>
    /// Commands that start before the result have, in effect, begun by a moment. That takes in one that is already settling, and the
    /// images that a steered antenna's contact under way is to send.
    /// </summary>
    public static DateTimeOffset BegunBy(DateTimeOffset moment, Satellite satellite, IEnumerable<CommandedActivity> commands)
    {
        var until = moment.AddSeconds(satellite.SettleSeconds);
        var busyUntil = moment;
        foreach (var activity in commands.Where(each => satellite.SteeredAntenna == true && each.Lost is null).Select(Commands.AsFlown))
        {
            if (activity.Start >= Moments.Later(busyUntil, until))
            {
                break;
            }

            until = Moments.Later(until, activity.Start + CommandLog.Instant);
            var turnSeconds = activity.Type == ActivityType.Downlink && activity.End > moment ? Slew.SecondsToTurn(satellite, 180) : 0;
            busyUntil = Moments.Later(busyUntil, activity.End.AddSeconds(turnSeconds));
        }

        return until;
    }

    /// <summary>The state that a satellite's own fields give.</summary>
    public static SatelliteState StateOf(Satellite satellite, DateTimeOffset start) => new()
    {
        At = start,
        MemoryMegabytes = satellite.InitialMemoryMegabytes,
        OnBoard = satellite.OnBoard,
        BatteryWattHours = satellite.Power?.InitialWattHours,
        Pointing = satellite.InitialPointing,
        ReadyAt = satellite.ReadyAt,
        LastContact = satellite.Contact?.Last,
        RecentImaging = satellite.RecentImaging,
    };

    /// <summary>The satellite as it begins in that state, with only the telemetry that the state does not already hold.</summary>
    public static Satellite WithState(Satellite satellite, SatelliteState state)
    {
        bool IsLater(TelemetryReport report) => state.ReadyAt >= state.At ? report.Time > state.ReadyAt : report.Time >= state.At;
        if (StateOf(satellite, state.At) == state && satellite.Reports.All(IsLater))
        {
            return satellite;
        }

        return satellite with
        {
            InitialMemoryMegabytes = Math.Clamp(state.MemoryMegabytes, 0, satellite.MemoryMegabytes),
            OnBoard = state.OnBoard,
            InitialPointing = state.Pointing,
            ReadyAt = state.ReadyAt,
            RecentImaging = state.RecentImaging,
            Contact = satellite.Contact is { } need ? need with { Last = Latest(need.Last, state.LastContact) } : null,
            Power = satellite.Power is { } power ? power with { InitialWattHours = Within(power, state.BatteryWattHours) } : null,
            Reports = [.. satellite.Reports.Where(IsLater)],
        };

        static double? Within(Power power, double? charge) => charge is { } known ? Math.Clamp(known, 0, power.CapacityWattHours) : null;

        static DateTimeOffset? Latest(DateTimeOffset? stated, DateTimeOffset? flown) => new[] { stated, flown }.Max();
    }

    public DateTimeOffset? DeliveryOf(Activity image) =>
        deliveries.DeliveredSeconds.TryGetValue(image.Id, out var seconds) ? flight.Mission.Horizon.At(Math.Round(seconds, 3)) : null;

    public SatelliteState State() => new()
    {
        At = moment,
        MemoryMegabytes = Math.Max(0, flight.Memory.FinalMegabytes),
        OnBoard = deliveries.OnBoard.Count > 0 ? deliveries.OnBoard : null,
        BatteryWattHours = Charge(),
        Pointing = flight.PointingAt(double.PositiveInfinity) is { } direction ? [direction.X, direction.Y, direction.Z] : null,
        ReadyAt = IsBusy ? ready : null,
        LastContact = LastContact(),
        RecentImaging = RecentImaging(),
    };

    /// <summary>By activity id, what each stereo view and sweep that it has flown saw.</summary>
    public Dictionary<string, EarlierImage> Seen(CloudCover clouds) =>
        OrderPeriod.AllOf(flight.Activities.Where(image => image.Command!.Seen is null), _ => null, clouds, flight.Mission.Horizon)
            .SelectMany(period => period.Images.Select(period.Seen)).DistinctBy(seen => seen.Image.Id).ToDictionary(seen => seen.Image.Id);

    /// <summary>
    /// The same for a satellite whose next activity is this one. If it is already turning that way, the turn counts as made.
    /// </summary>
    public SatelliteState StateBefore(CommandedActivity next)
    {
        var state = State();
        var alone = new SatelliteRecord
        {
            Satellite = flight.Satellite.Id,
            Opening = state,
            SettledUntil = DateTimeOffset.MaxValue,
            Commands = [next with { Lost = null }],
            Earlier = flight.Record!.Earlier,
        };
        var satellite = WithState(flight.Satellite with { Power = null }, state);
        var horizon = new Horizon(moment, Moments.Later(next.Activity.End, moment));
        var flown = SatelliteFlight.Replay(horizon, flight.Mission.Planning, satellite, alone, moment).Activities;
        if (flown is not [{ SlewStartSeconds: < 0 } turn])
        {
            return state;
        }

        var turnWattHours = (flight.Satellite.Power?.SlewWatts ?? 0) * (turn.Slew.DurationSeconds - satellite.SettleSeconds) / 3600;
        return state with
        {
            Pointing = [turn.StartPointing.X, turn.StartPointing.Y, turn.StartPointing.Z],
            BatteryWattHours = state.BatteryWattHours - turnWattHours,
        };
    }

    /// <summary>The charge from which idling until the satellite is ready leaves just what the flight leaves then.</summary>
    private double? Charge() => flight.Battery is not { } battery
        ? null
        : battery.Levels[^1].WattHours - (ready > moment ? Outlook.IdleLevels(flight.Satellite, new(moment, ready))[^1].WattHours : 0);

    private List<Horizon>? RecentImaging()
    {
        var horizon = flight.Mission.Horizon;
        var counted = flight.Imaging().Where(image => image.EndSeconds > image.StartSeconds
            && horizon.SecondsTo(moment) - image.EndSeconds < flight.Satellite.Duty?.PerSeconds);
        return counted.Select(image => new Horizon(horizon.At(image.StartSeconds), horizon.At(image.EndSeconds))).ToList() is [_, ..] recent
            ? recent
            : null;
    }

    private DateTimeOffset? LastContact() => flight.Satellite.Contact is not { } need
        ? null
        : Moments.Later(
            flight.Activities.LastOrDefault(flown => flown.Site is Station && flown.DurationSeconds >= need.Seconds - 1e-6)?.Activity.End,
            need.Last ?? flight.Mission.Horizon.Start);
}
