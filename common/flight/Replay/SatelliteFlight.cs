using System.Collections.ObjectModel;
using Orbitflow.Contracts;
using Orbitflow.Orbits;
using Orbitflow.Orders;

namespace Orbitflow.Flight;

/// <summary>One satellite's part of a schedule, replayed from its orbit. It says what would happen, and judges nothing.</summary>
public sealed class SatelliteFlight
{
    private readonly Vec3? initialPointing;
    private readonly List<FlownActivity> flown = [];
    private readonly SatelliteHistory history;
    private readonly CloudCover clouds;
    private readonly List<FlownActivity> inVain = [];

    internal SatelliteFlight(Mission mission, SiteDirectory sites, Satellite satellite, IEnumerable<Activity> activities, KnownPast past)
    {
        var record = past.Record;
        Past = past;
        clouds = sites.Clouds;
        JudgedUntil = past.JudgedUntil ?? mission.Horizon.End;
        Mission = mission;
        Satellite = satellite;
        Record = record;
        history = new(mission.Horizon, satellite, record?.Earlier ?? []);
        Orbit = history.Orbit;
        Body = satellite.Attitude is null ? null : new(mission.Horizon, satellite, history);
        initialPointing = satellite.InitialPointing is [var x, var y, var z] ? new Vec3(x, y, z).Unit()
            : Body is null ? NadirAt(0) : Body.RestAt(0)?.Boresight;
        FlyAll(sites, activities);
        SettledSeconds = record is not null && past.Clock is { } now ? SecondsSettledAt(now) : null;
        Memory = new(this, ReadOnlyDictionary<string, DateTimeOffset>.Empty);
        Battery = satellite.Power is { } power ? new(this, power, history) : null;
        if (flown.Exists(image => image.DueAt is not null))
        {
            flown.ForEach(image => image.IsLate = Deliveries.Late.Any(late => late.Id == image.Activity.Id));
        }
    }

    public Mission Mission { get; }

    public Satellite Satellite { get; }

    public SatelliteRecord? Record { get; }

    /// <summary>With a record, each stretch of the past follows the orbit that was in force then.</summary>
    public IPropagator Orbit { get; }

    /// <summary>With a record, the moment up to which no replan can change what the satellite does, slews included.</summary>
    public double? SettledSeconds { get; }

    /// <summary>In time order.</summary>
    public IReadOnlyList<FlownActivity> Activities => flown;

    public MemoryLog Memory { get; }

    public Deliveries Deliveries => field ??= new(this);

    /// <summary>A deadline after this moment does not bind.</summary>
    internal DateTimeOffset JudgedUntil { get; }

    internal KnownPast Past { get; }

    /// <summary>Null for a satellite that has only a line of sight.</summary>
    internal Body? Body { get; }

    /// <summary>
    /// What it carries out for nothing, in time order: lost commands that it is not told of in time, and the ends of cut contacts. They
    /// are no part of the schedule, but they turn the body and draw power.
    /// </summary>
    internal IReadOnlyList<FlownActivity> InVain => inVain;

    /// <summary>Null for a satellite with no power limit.</summary>
    public BatteryLog? Battery { get; }

    /// <summary>
    /// Replays those of the activities that are this satellite's. For a whole fleet, <see cref="FleetFlight"/> is quicker.
    /// </summary>
    public static SatelliteFlight Replay(Mission mission, Satellite satellite, IEnumerable<Activity> activities) =>
        new(mission, new(mission), satellite, activities.Where(activity => activity.Satellite == satellite.Id), new());

    /// <summary>Replays a record's settled commands, which must each hold their site, from the state that the satellite has.</summary>
    public static SatelliteFlight Replay(
        Horizon horizon, Planning planning, Satellite satellite, SatelliteRecord record, DateTimeOffset clock)
    {
        var alone = new Mission { Id = "", Horizon = horizon, Planning = planning, Satellites = [satellite] };
        return new(alone, new(alone), satellite, record.Settled().Select(Commands.AsFlown), new(record, clock));
    }

    /// <summary>The same in a mission's horizon and under its clouds, judging only the deadlines up to a moment.</summary>
    public static SatelliteFlight Replay(
        Mission mission, Satellite satellite, SatelliteRecord record, DateTimeOffset clock, DateTimeOffset judgedUntil)
    {
        var alone = mission with { Satellites = [satellite], Stations = [], Targets = [] };
        var past = new KnownPast(record, clock) { JudgedUntil = judgedUntil };
        return new(alone, new(alone), satellite, record.Settled().Select(Commands.AsFlown), past);
    }

    /// <summary>When its sensor is on, in time order, with what its duty still counts from before the horizon.</summary>
    public IReadOnlyList<Period> Imaging() =>
    [
        .. (Satellite.RecentImaging ?? []).Select(earlier => Period.Of(Mission.Horizon, earlier.Start, earlier.End)),
        .. flown.Where(image => image.Site is Target).Select(image => new Period(image.StartSeconds, image.EndSeconds)),
    ];

    /// <summary>The end of the satellite's last outage before a moment, if it has had one.</summary>
    public double? BackInServiceSeconds(double seconds) => Satellite.Outages.Count == 0
        ? null
        : Satellite.Outages.Select(outage => Period.Of(Mission.Horizon, outage.Start, outage.End).EndSeconds)
            .Where(end => end <= seconds + Slack.Seconds).Max(end => (double?)end);

    /// <summary>
    /// The TEME line of sight during an activity; otherwise where the last one left it, since a slew counts as part of the
    /// activity that follows. Null if the satellite has done nothing yet and its orbit does not hold at the horizon's start.
    /// </summary>
    public Vec3? PointingAt(double seconds) => flown.FindLast(each => each.TurnsBody && each.StartSeconds < seconds) switch
    {
        null => initialPointing,
        var last when seconds < last.EndSeconds && Orbit.TryStateAt(seconds, out var state) =>
            last.View.LookFrom(state, seconds)?.Pointing ?? last.EndPointing,
        var last => last.EndPointing,
    };

    /// <summary>All that turns the body, whether to any purpose or not, in time order.</summary>
    internal IEnumerable<FlownActivity> Turns() => flown.Concat(inVain).Where(each => each.TurnsBody).OrderBy(each => each.EndSeconds);

    internal FlownActivity? LastTurn() => Turns().LastOrDefault();

    private Vec3? NadirAt(double seconds) => Orbit.TryStateAt(seconds, out var state) ? -state.PositionKm.Unit() : null;

    // A slew towards a frozen activity may have begun before the clock.
    private double SecondsSettledAt(DateTimeOffset clock) => Math.Clamp(
        Math.Max(
            flown.FindLast(each => each.IsSettled && each.TurnsBody)?.EndSeconds ?? 0,
            Mission.Horizon.SecondsTo(clock) - Slew.MostSecondsCommitted(Satellite)),
        0,
        Mission.Horizon.DurationSeconds);

    private void FlyAll(SiteDirectory sites, IEnumerable<Activity> activities)
    {
        var settled = Record?.Settled().ToLookup(command => command.Activity.Id);
        var scheduled = activities.Select(activity => (
            Activity: activity, Command: settled?[activity.Id].FirstOrDefault(each => each.IsFlownAs(activity)), IsInVain: false));
        var fruitless = (Record?.InVain(Mission.Horizon, Satellite) ?? [])
            .Select(each => (each.Activity, Command: (CommandedActivity?)each.Command, IsInVain: true));
        FlownActivity? lastScheduled = null, lastTurn = null;
        foreach (var (activity, command, isInVain) in scheduled.Concat(fruitless).OrderBy(each => each.Activity, StartOrder.Instance))
        {
            if ((command is null ? sites.Of(activity) : sites.Of(command)) is not { } site)
            {
                continue;
            }

            var next = Fly(activity, site, command, lastScheduled, lastTurn);
            (isInVain ? inVain : flown).Add(next);
            if (next.Frames.Length > 0)
            {
                next.Departure = Body!.DepartureAfter(next);
                lastTurn?.NextTurn = next;
            }

            lastTurn = next.TurnsBody ? next : lastTurn;
            lastScheduled = next.TurnsBody && !isInVain ? next : lastScheduled;
        }
    }

    private FlownActivity Fly(
        Activity activity, Site site, CommandedActivity? command, FlownActivity? lastScheduled, FlownActivity? lastTurn)
    {
        var (start, end) = (Mission.Horizon.SecondsTo(activity.Start), Mission.Horizon.SecondsTo(activity.End));
        var era = history.At(command is null ? double.PositiveInfinity : start);
        var mode = site is Target asOrdered ? ModeView.Of(era.Satellite, asOrdered, activity.Mode) : (ModeView?)null;
        site = mode?.Order switch
        {
            null => site,
            { Area: null } point when command?.Megabytes is { } reported => point with { SizeMegabytes = reported },
            var inMode => inMode,
        };
        var view = new SiteView(site, Mission.Horizon, activity.RollDeg);
        var looks = Follow(era.Orbit, view, start, end);
        var frames = Body is null || !activity.TurnsBody(era.Satellite) ? []
            : Array.ConvertAll(looks, look => LocalFrame.Of(era.Orbit, Mission.Horizon.Start, look.Seconds)!.Value);
        Slew SlewAfter(FlownActivity? previous)
        {
            var from = previous?.EndPointing ?? initialPointing ?? (looks.Length > 0 ? looks[0].Pointing : default);
            var degrees = looks.Length > 0 ? from.AngleDegTo(looks[0].Pointing) : 0;
            var turn = frames is [var frame, ..] && era.Satellite.Attitude is not null
                ? Body!.TurnTo(Body.AttitudeFor(site, frame, looks[0].Pointing), start, frame, era.Satellite, previous) : null;
            var gapSeconds = start - (previous?.EndSeconds ?? 0);
            return activity.TurnsBody(era.Satellite)
                ? new(from, degrees, Slew.SecondsToTurn(era.Satellite, turn?.Degrees ?? degrees), gapSeconds) { Turn = turn }
                : new(from, Degrees: 0, DurationSeconds: 0, GapSeconds: 0);
        }

        var slew = SlewAfter(lastScheduled);
        var mindsTheView = site is Target { QualityWeight: > 0 } or Target { Stereo: not null };
        return new()
        {
            Orbit = era.Orbit,
            Link = site is Station station ? new(era.Satellite, station, LinkLooks(era.Orbit, view, activity, station)) : null,
            IsFrozen = command is not null || activity.Start < Past.FrozenUntil,
            Middle = mindsTheView && Follow(era.Orbit, view, (start + end) / 2, (start + end) / 2) is [var middle] ? middle : null,
            CloudPercent = site is Target { Area: null } order && order.MindsCloud() ? clouds.PercentAt(order, activity.Start) : 0,
            Activity = activity,
            Satellite = mode?.Satellite ?? era.Satellite,
            ModeShare = mode is null ? 1 : mode.Value.Share,
            Frames = frames,
            Command = command,
            Site = site,
            View = view,
            StartSeconds = start,
            EndSeconds = end,
            Looks = looks,
            Slew = slew,
            RealSlew = lastTurn == lastScheduled ? null : SlewAfter(lastTurn),
        };
    }

    /// <summary>Rates change at whole steps from a contact's own start, even in a part of it that begins or ends between two.</summary>
    private Look[] LinkLooks(IPropagator orbit, SiteView view, Activity contact, Station station)
    {
        if (station.Rates is null)
        {
            return [];
        }

        var (horizon, step) = (Mission.Horizon, Mission.Planning.StepSeconds);
        var stepsGone = Math.Floor(((contact.Start - (contact.UnderWaySince ?? contact.Start)).TotalSeconds / step) + 1e-6);
        var first = horizon.SecondsTo(contact.UnderWaySince ?? contact.Start) + (stepsGone * step);
        var steps = Math.Ceiling((Math.Clamp(horizon.SecondsTo(contact.End) - first, 0, horizon.DurationSeconds + step) / step) - 1e-6);
        return [.. Enumerable.Range(0, (int)steps + 1).SelectMany(n => Follow(orbit, view, first + (n * step), first + (n * step)))];
    }

    private Look[] Follow(IPropagator orbit, SiteView view, double startSeconds, double endSeconds)
    {
        // A mistyped year must cost no more than the horizon does.
        var duration = Math.Clamp(endSeconds - startSeconds, 0, Mission.Horizon.DurationSeconds);
        var steps = (int)Math.Ceiling((duration / Mission.Planning.StepSeconds) - 1e-6);
        var looks = new Look[steps + 1];
        for (var step = 0; step <= steps; step++)
        {
            var seconds = step == 0 ? startSeconds : startSeconds + (duration * step / steps);
            if (!orbit.TryStateAt(seconds, out var state) || view.LookFrom(state, seconds) is not { } look)
            {
                return [];
            }

            looks[step] = look;
        }

        return looks;
    }
}
