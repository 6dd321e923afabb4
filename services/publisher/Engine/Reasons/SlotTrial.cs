using Orbitflow.Artifacts;
using Orbitflow.Contracts;
using Orbitflow.Flight;
using Orbitflow.Orbits;
using Orbitflow.Orders;

namespace Orbitflow.Publisher;

/// <summary>Tries to add an image to one satellite's schedule as it stands, and says what is in the way.</summary>
internal sealed class SlotTrial(FleetFlight fleet, int index, SatelliteWindows found, double frozenSeconds, CloudCover clouds)
{
    private readonly Mission mission = fleet.Mission;
    private readonly SatelliteFlight flight = fleet.Satellites[index];
    private readonly Satellite satellite = fleet.Mission.Satellites[index];

    private readonly TrialTurns turns = new(fleet.Satellites[index], found.Track);
    private readonly string?[] modeNames = ModeView.NamesOf(fleet.Mission.Satellites[index]);

    public Headroom Headroom { get; } = new(fleet.Satellites[index]);

    public required ZoneMap Zones { get; init; }

    /// <summary>With the schedule's images counted.</summary>
    public required Quotas Quotas { get; init; }

    /// <summary>No new slew begins before this moment.</summary>
    public double HeardSeconds { get; init; } = double.NegativeInfinity;

    /// <summary>From when the satellite's plan could change, were it not waiting to be told.</summary>
    public double UplinkWaitSeconds { get; init; } = double.PositiveInfinity;

    private Activity[] FailedImages => field ??= [.. mission.Failed.Where(failed => failed.Satellite == satellite.Id)];

    private ActivityRule[] Bans =>
        field ??= [.. mission.Forbidden.Where(
            rule => rule is { Station: null, Task: null } && (rule.Satellite ?? satellite.Id) == satellite.Id)];

    private FlownActivity[] Flown => Headroom.Activities;

    private IReadOnlyList<Period> Imaging => field ??= flight.Imaging();

    /// <summary>By target, each window with its mode.</summary>
    private ILookup<int, (AccessWindow Window, string? Mode)> WindowsInModes => field ??=
        modeNames.SelectMany((mode, number) => found.TargetsIn(number).Select(window => (window, mode))).ToLookup(each => each.window.Site);

    /// <summary>Each start on the grid at which an image in some mode lies inside the window, or else a slot that says so.</summary>
    /// <param name="window">One of this satellite's.</param>
    /// <param name="view">From the window's target.</param>
    /// <param name="nearestSoFar">Starts that plainly cannot come nearer than this are left out, which spares their geometry.</param>
    public IEnumerable<Slot> In(AccessWindow window, SiteView view, Obstacle nearestSoFar = Obstacle.Grid)
    {
        var step = mission.Planning.StepSeconds;
        var parts = satellite.Modes is null ? [(window, null)] : WindowsInModes[window.Site]
            .Where(part => part.Window.StartSeconds >= window.StartSeconds && part.Window.EndSeconds <= window.EndSeconds);
        foreach (var (part, name) in parts)
        {
            var mode = ModeView.Of(satellite, mission.Targets[window.Site], name);
            var first = (int)Math.Ceiling(part.StartSeconds / step);
            var last = (int)Math.Floor((part.EndSeconds - mode.Order.DurationSeconds) / step);
            if (last < first)
            {
                yield return new(index, part.StartSeconds, Obstacle.Grid) { Mode = name };
            }

            for (var each = first; each <= last; each++)
            {
                if (MayComeNearer(mode.Order, each * step, nearestSoFar))
                {
                    yield return At(mode, view, each * step);
                }
            }
        }
    }

    /// <param name="mode">For a sweep, its order is the area with the place, size and duration of that sweep.</param>
    /// <param name="view">From the target, or along the sweep's boresight.</param>
    /// <param name="start">In seconds.</param>
    public Slot At(ModeView mode, SiteView view, double start)
    {
        var target = mode.Order;
        var cloudPercent = target.MindsCloud() ? clouds.PercentAt(target, mission.Horizon.At(start)) : 0;
        var barred = Barred(target, start) ?? (cloudPercent > target.MaxCloudPercent ? Obstacle.Cloud : null);
        if (barred is { } obstacle)
        {
            return new(index, start, obstacle) { CloudPercent = cloudPercent, Mode = mode.Mode };
        }

        var time = new Horizon(mission.Horizon.At(start), mission.Horizon.At(start + target.DurationSeconds));
        if (!Zones.IsEmpty && Zones.Banning(mode.Satellite, flight.Orbit, target, time, view.RollDeg) is { } zone)
        {
            return new(index, start, Obstacle.Zone) { Zone = zone, Mode = mode.Mode };
        }

        var sharp = target.QualityWeight > 0 ? target.Sharp(LookAt(view, start + (target.DurationSeconds / 2))?.SinElevation ?? 0) : 1;
        var keptShare = (mode.Share ?? 0) * target.Fresh(mission.Horizon.At(start)) * sharp * target.Clear(cloudPercent);
        var slot = Try(mode, view, start) with { KeptShare = keptShare, Mode = mode.Mode };
        var isOverQuota = Quotas.Binds(target) && Quotas.Left(target.Customer!, time.Start.UtcDay()) < (target.Stereo?.Views ?? 1);
        return isOverQuota && slot.Obstacle < Obstacle.Quota ? slot with { Obstacle = Obstacle.Quota } : slot;
    }

    public Look? LookAt(SiteView view, double seconds) => view.LookFrom(found.Track.StateAt(seconds), seconds);

    public Aim AimAt(SiteView view, double seconds) => turns.AimAt(view, seconds);

    private bool MayComeNearer(Target target, double start, Obstacle nearestSoFar)
    {
        if (nearestSoFar >= Obstacle.Activities)
        {
            return true;
        }

        var position = Headroom.PositionAt(start);
        var busy = (position > 0 && start < Flown[position - 1].EndSeconds + satellite.SettleSeconds)
            || (position < Flown.Length && Flown[position].StartSeconds < start + target.DurationSeconds + satellite.SettleSeconds);
        return !busy && (nearestSoFar > Obstacle.Memory || Headroom.MegabytesLacking(target, start, position, position) <= Slack.Megabytes);
    }

    private Obstacle? Barred(Target target, double start)
    {
        bool Meets(DateTimeOffset? from, DateTimeOffset? to) =>
            Period.Of(mission.Horizon, from, to).Meets(start, start + target.DurationSeconds);
        var period = target.PeriodAt(mission.Horizon.At(start));
        return target.EndOfWindow(period) < mission.Horizon.At(start + target.DurationSeconds) ? Obstacle.Period
            : target is { Stereo: null, Area: null, Imaged: { } earlier }
                && earlier.Any(each => target.PeriodAt(each.Image.Start) == period)
                ? Obstacle.Served
            : start < frozenSeconds ? WhyFixed(start)
            : FailedImages.Any(failed => failed.Target == target.Id && failed.Start == mission.Horizon.At(start)) ? Obstacle.Failed
            : Bans.Any(rule => rule.Names(satellite, target) && Meets(rule.Start, rule.End)) ? Obstacle.Forbidden
            : satellite.Outages.Any(outage => Meets(outage.Start, outage.End)) ? Obstacle.Outage
            : null;
    }

    private Slot Try(ModeView mode, SiteView view, double start)
    {
        var (end, startAim) = (start + mode.Order.DurationSeconds, turns.AimAt(view, start));
        if (turns.ObstacleToFollowing(view, startAim, end) is { } obstacle)
        {
            return new(index, start, obstacle);
        }

        var first = Headroom.PositionAt(start);
        var last = first;
        Slew? into;
        while ((into = turns.Into(first > 0 ? Flown[first - 1] : null, startAim, mode.Mode)) is null)
        {
            if (first == 0 || Flown[first - 1].StartSeconds < frozenSeconds)
            {
                return new(index, start, first == 0 ? Obstacle.FirstSlew : WhyFixed(start));
            }

            first--;
        }

        if (start - into.Value.DurationSeconds < HeardSeconds)
        {
            return new(index, start, WhyFixed(start));
        }

        if (start - flight.BackInServiceSeconds(start) < into.Value.DurationSeconds)
        {
            return new(index, start, Obstacle.Outage);
        }

        var (endAim, onward) = (end > start ? turns.AimAt(view, end) : startAim, (Slew?)null);
        while (last < Flown.Length && (onward = turns.Onward(endAim, mode.Mode, Flown[last])) is null)
        {
            last++;
        }

        return Weigh(mode, start, first, last, into.Value, onward ?? default);
    }

    private Slot Weigh(ModeView mode, double start, int first, int last, Slew into, Slew onward)
    {
        var target = mode.Order;
        var rivals = new FlownActivity[last - first];
        var (earned, slewRate) = (0.0, into.MeanDegPerSec + onward.MeanDegPerSec);
        for (var each = first; each <= last && each < Flown.Length; each++)
        {
            slewRate -= Flown[each].Slew.MeanDegPerSec;
            if (each < last)
            {
                var rival = rivals[each - first] = Flown[each];
                earned += fleet.EarnedBy(rival);
            }
        }

        var megabytes = Math.Max(0, Headroom.MegabytesLacking(target, start, first, last) - Slack.Megabytes);
        var wattHours = WattHoursLacking(mode, start, first, last, into, onward);
        var dutySeconds = DutySecondsLacking(start, start + target.DurationSeconds, rivals);
        var lateMegabytes = Headroom.Links.LateMegabytes(target, start + target.DurationSeconds, rivals);
        var obstacle = (rivals.Length > 0, megabytes > 0, wattHours > 0, dutySeconds > 0, lateMegabytes > 0) switch
        {
            (false, false, false, false, false) => Obstacle.None,
            (false, true, false, false, false) => Obstacle.Memory,
            (false, false, true, false, false) => Obstacle.Battery,
            (false, false, false, true, false) => Obstacle.Duty,
            (false, false, false, false, true) => Obstacle.Deadline,
            (true, false, false, false, false) => Obstacle.Activities,
            _ => Obstacle.Resources,
        };
        return new(index, start, obstacle)
        {
            Position = first,
            Rivals = rivals,
            MegabytesLacking = megabytes,
            WattHoursLacking = wattHours,
            DutySecondsLacking = dutySeconds,
            LateMegabytes = lateMegabytes,
            RivalsUseTheCharge =
                obstacle == Obstacle.Activities && WattHoursLacking(mode, start, Flown.Length, Flown.Length, into, default) > 0,
            LacksChargeToMakeRoom = megabytes > 0 && LacksChargeToSend(megabytes, start),
            Cost = earned + (mission.Planning.SlewWeight * slewRate) + LatencyPenalty(target, start),
        };
    }

    private double WattHoursLacking(ModeView mode, double start, int first, int last, Slew into, Slew onward) =>
        satellite.Power?.CapacityWattHours * Slack.ShareOfBattery is { } slack
            ? Math.Max(0, Headroom.WattHoursLacking(Draws(mode, start, first, last, into, onward)) - slack)
            : 0;

    private bool LacksChargeToSend(double megabytes, double start) => satellite.Power is { DownlinkWatts: > 0 } power
        && Headroom.WattHoursLacking([(start, power.DownlinkWatts * (8 * megabytes / satellite.DownlinkMbps) / 3600)]) > 0;

    /// <summary>The fullest stretch that holds the image ends with it, or with one of those that follow.</summary>
    private double DutySecondsLacking(double start, double end, FlownActivity[] rivals)
    {
        if (satellite.Duty is not { } duty)
        {
            return 0;
        }

        var near = Imaging.Where(each => each.EndSeconds > start - duty.PerSeconds && each.StartSeconds < end + duty.PerSeconds)
            .Except(rivals.Select(rival => new Period(rival.StartSeconds, rival.EndSeconds))).Append(new(start, end)).ToList();
        var fullest = near.Where(last => last.EndSeconds >= end)
            .Max(last => near.Sum(each => each.SecondsWithin(last.EndSeconds - duty.PerSeconds, last.EndSeconds)));
        return Math.Max(0, fullest - duty.Seconds - Slack.Seconds);
    }

    /// <summary>
    /// The energy that the image and its slews take, by their ends, and that what they replace gives back, from its start.
    /// </summary>
    private List<(double Seconds, double WattHours)> Draws(ModeView mode, double start, int first, int last, Slew into, Slew onward)
    {
        var (target, power, draws) = (mode.Order, mode.Satellite.Power!, new List<(double, double)>());
        var forgoneWatts = flight.Body?.FrameAt(start)?.IsSunlit() == true ? satellite.ForgoneWatts() : 0;
        void Add(double moment, double watts, double seconds) =>
            draws.Add((moment, (watts + double.CopySign(forgoneWatts, watts)) * seconds / 3600));

        Add(start, power.SlewWatts, into.DurationSeconds);
        Add(start + target.DurationSeconds, power.ImagingWatts, target.DurationSeconds);
        for (var each = first; each <= last && each < Flown.Length; each++)
        {
            var old = Flown[each];
            Add(old.StartSeconds - old.Slew.DurationSeconds, -power.SlewWatts, old.Slew.DurationSeconds);
            if (each < last)
            {
                Add(old.StartSeconds, -old.Watts, old.DurationSeconds);
            }
            else
            {
                Add(old.StartSeconds, power.SlewWatts, onward.DurationSeconds);
            }
        }

        return draws;
    }

    /// <summary>For waiting on board until the end of the next contact.</summary>
    private double LatencyPenalty(Target target, double start)
    {
        if (mission.Planning.LatencyWeight == 0)
        {
            return 0;
        }

        var contact = flight.Activities.FirstOrDefault(
            activity => activity is { Site: Station, Activity.Call: not true } && activity.EndSeconds > start);
        var hours = ((contact?.EndSeconds ?? mission.Horizon.DurationSeconds) - start) / 3600;
        return mission.Planning.LatencyWeight * hours * target.SizeMegabytes / 1000;
    }

    private Obstacle WhyFixed(double startSeconds) => startSeconds >= UplinkWaitSeconds ? Obstacle.Uplink : Obstacle.Frozen;
}
