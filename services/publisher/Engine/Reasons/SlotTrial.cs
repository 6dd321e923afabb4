using Orbitflow.Artifacts;
using Orbitflow.Contracts;
using Orbitflow.Flight;
using Orbitflow.Orbits;

namespace Orbitflow.Publisher;

/// <summary>Tries to add an image to one satellite's schedule as it stands, and says what is in the way.</summary>
internal sealed class SlotTrial(int index, SatelliteFlight flight, SampledTrack track, double frozenSeconds)
{
    private readonly Mission mission = flight.Mission;
    private readonly Satellite satellite = flight.Satellite;
    private readonly IReadOnlyList<FlownActivity> flown = flight.Activities;
    private readonly double[] starts = [.. flight.Activities.Select(activity => activity.StartSeconds)];
    private readonly Vec3? initialPointing = flight.PointingAt(double.NegativeInfinity);
    private readonly Activity[] failedImages = [.. flight.Mission.Failed.Where(failed => failed.Satellite == flight.Satellite.Id)];
    private readonly ActivityRule[] bans =
        [.. flight.Mission.Forbidden.Where(rule => rule.Station is null && (rule.Satellite ?? flight.Satellite.Id) == flight.Satellite.Id)];

    public Headroom Headroom { get; } = new(flight);

    /// <summary>Each start on the grid at which the image lies inside the window; if there is none, one slot that says so.</summary>
    /// <param name="window">One of this satellite's.</param>
    /// <param name="view">From the window's target.</param>
    /// <param name="nearestSoFar">Starts that plainly cannot come nearer than this are left out, which spares their geometry.</param>
    public IEnumerable<Slot> In(AccessWindow window, SiteView view, Obstacle nearestSoFar = Obstacle.Grid)
    {
        var (target, step) = (mission.Targets[window.Site], mission.Planning.StepSeconds);
        var first = (int)Math.Ceiling(window.StartSeconds / step);
        var last = (int)Math.Floor((window.EndSeconds - target.DurationSeconds) / step);
        if (last < first)
        {
            yield return new(index, window.StartSeconds, Obstacle.Grid);
        }

        for (var each = first; each <= last; each++)
        {
            var start = each * step;
            if (MayComeNearer(target, start, nearestSoFar))
            {
                yield return Barred(target, start) is { } obstacle ? new(index, start, obstacle) : Try(target, view, start);
            }
        }
    }

    private int PositionAt(double start) => Array.BinarySearch(starts, start) is var found && found < 0 ? ~found : found;

    private bool MayComeNearer(Target target, double start, Obstacle nearestSoFar)
    {
        if (nearestSoFar >= Obstacle.Activities)
        {
            return true;
        }

        var position = PositionAt(start);
        var busy = (position > 0 && start < flown[position - 1].EndSeconds + satellite.SettleSeconds)
            || (position < starts.Length && starts[position] < start + target.DurationSeconds + satellite.SettleSeconds);
        return !busy && (nearestSoFar > Obstacle.Memory || Headroom.MegabytesLacking(target, position, position) <= Slack.Megabytes);
    }

    private Obstacle? Barred(Target target, double start)
    {
        bool Meets(DateTimeOffset? from, DateTimeOffset? to) =>
            Period.Of(mission.Horizon, from, to).Meets(start, start + target.DurationSeconds);
        return start < frozenSeconds ? Obstacle.Frozen
            : failedImages.Any(failed => failed.Target == target.Id && failed.Start == mission.Horizon.At(start)) ? Obstacle.Failed
            : bans.Any(rule => rule.Names(satellite, target) && Meets(rule.Start, rule.End)) ? Obstacle.Forbidden
            : satellite.Outages.Any(outage => Meets(outage.Start, outage.End)) ? Obstacle.Outage
            : null;
    }

    private Slot Try(Target target, SiteView view, double start)
    {
        var end = start + target.DurationSeconds;
        var startPointing = Pointing(view, start);
        if (Follow(view, start, end, startPointing) is not { } endPointing)
        {
            return new(index, start, Obstacle.Tracking);
        }

        var first = PositionAt(start);
        var last = first;
        Slew into;
        while (!Fits(into = SlewInto(first, startPointing, start)))
        {
            if (first == 0 || flown[first - 1].StartSeconds < frozenSeconds)
            {
                return new(index, start, first == 0 ? Obstacle.FirstSlew : Obstacle.Frozen);
            }

            first--;
        }

        if (start - flight.BackInServiceSeconds(start) < into.DurationSeconds)
        {
            return new(index, start, Obstacle.Outage);
        }

        Slew onward = default;
        while (last < flown.Count && !Fits(onward = Turn(endPointing, flown[last].StartPointing, flown[last].StartSeconds - end)))
        {
            (last, onward) = (last + 1, default);
        }

        return Weigh(target, start, first, last, into, onward);
    }

    private Slot Weigh(Target target, double start, int first, int last, Slew into, Slew onward)
    {
        var rivals = new FlownActivity[last - first];
        var (earned, slewRate) = (0.0, into.MeanDegPerSec + onward.MeanDegPerSec);
        for (var each = first; each <= last && each < flown.Count; each++)
        {
            slewRate -= flown[each].Slew.MeanDegPerSec;
            if (each < last)
            {
                var rival = rivals[each - first] = flown[each];
                earned += FlightTotals.ScoreOf(rival);
            }
        }

        var megabytes = Math.Max(0, Headroom.MegabytesLacking(target, first, last) - Slack.Megabytes);
        var wattHours = satellite.Power is null ? 0 : Headroom.WattHoursLacking(Draws(target, start, first, last, into, onward));
        wattHours = Math.Max(0, wattHours - (Slack.ShareOfBattery * (satellite.Power?.CapacityWattHours ?? 0)));
        var obstacle = (rivals.Length > 0, megabytes > 0, wattHours > 0) switch
        {
            (false, false, false) => Obstacle.None,
            (false, true, false) => Obstacle.Memory,
            (false, false, true) => Obstacle.Battery,
            (true, false, false) => Obstacle.Activities,
            _ => Obstacle.Resources,
        };
        return new(index, start, obstacle)
        {
            Position = first,
            Rivals = rivals,
            MegabytesLacking = megabytes,
            WattHoursLacking = wattHours,
            Cost = earned + (mission.Planning.SlewWeight * slewRate) + LatencyPenalty(target, start, last),
        };
    }

    /// <summary>
    /// The energy that the image and its slews take, by their ends, and that what they replace gives back, from its start.
    /// </summary>
    private List<(double Seconds, double WattHours)> Draws(Target target, double start, int first, int last, Slew into, Slew onward)
    {
        var (power, draws) = (satellite.Power!, new List<(double, double)>());
        void Add(double moment, double watts, double seconds) => draws.Add((moment, watts * seconds / 3600));

        Add(start, power.SlewWatts, into.DurationSeconds);
        Add(start + target.DurationSeconds, power.ImagingWatts, target.DurationSeconds);
        for (var each = first; each <= last && each < flown.Count; each++)
        {
            var old = flown[each];
            Add(old.StartSeconds - old.Slew.DurationSeconds, -power.SlewWatts, old.Slew.DurationSeconds);
            if (each < last)
            {
                Add(old.StartSeconds, old.Site is Target ? -power.ImagingWatts : -power.DownlinkWatts, old.DurationSeconds);
            }
            else
            {
                Add(old.StartSeconds, power.SlewWatts, onward.DurationSeconds);
            }
        }

        return draws;
    }

    /// <summary>For waiting on board until the end of the next contact.</summary>
    private double LatencyPenalty(Target target, double start, int position)
    {
        if (mission.Planning.LatencyWeight == 0)
        {
            return 0;
        }

        var contact = flown.Skip(position).FirstOrDefault(activity => activity.Site is Station);
        var hours = ((contact?.EndSeconds ?? mission.Horizon.DurationSeconds) - start) / 3600;
        return mission.Planning.LatencyWeight * hours * target.SizeMegabytes / 1000;
    }

    private static bool Fits(Slew slew) => slew.GapSeconds >= slew.DurationSeconds;

    private Slew SlewInto(int position, Vec3 pointing, double start) => position > 0
        ? Turn(flown[position - 1].EndPointing, pointing, start - flown[position - 1].EndSeconds)
        : Turn(initialPointing ?? pointing, pointing, start - mission.Horizon.SecondsTo(satellite.ReadyAt ?? mission.Horizon.Start));

    private Slew Turn(Vec3 from, Vec3 to, double gapSeconds)
    {
        var degrees = from.AngleDegTo(to);
        return new(from, degrees, Slew.SecondsToTurn(satellite, degrees), gapSeconds);
    }

    private Vec3 Pointing(SiteView view, double seconds) => view.PointingFrom(track.PositionKmAt(seconds), seconds);

    /// <summary>The pointing at the image's end, or null if the satellite cannot keep up with the target.</summary>
    private Vec3? Follow(SiteView view, double start, double end, Vec3 pointing)
    {
        var steps = (int)Math.Ceiling((end - start) / mission.Planning.StepSeconds);
        var mostDegrees = (satellite.MaxTrackDegPerSec ?? satellite.MaxSlewDegPerSec) * (end - start) / steps;
        for (var step = 1; step <= steps; step++)
        {
            var next = Pointing(view, double.Lerp(start, end, (double)step / steps));
            if (pointing.AngleDegTo(next) > mostDegrees)
            {
                return null;
            }

            pointing = next;
        }

        return pointing;
    }
}
