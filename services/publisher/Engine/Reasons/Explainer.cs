using System.Diagnostics.CodeAnalysis;
using Orbitflow.Artifacts;
using Orbitflow.Contracts;
using Orbitflow.Desk;
using Orbitflow.Flight;
using Orbitflow.Orders;

namespace Orbitflow.Publisher;

/// <summary>
/// Says why targets are left out. A reason is local: it names the one thing whose removal would give the target a window, or
/// let it fit with the rest of the schedule as it stands.
/// </summary>
public sealed class Explainer(FleetFlight fleet, IReadOnlyList<SatelliteWindows> windows, DateTimeOffset? frozenUntil)
{
    private readonly Mission mission = fleet.Mission;
    private readonly SlotTrial?[] trials = new SlotTrial?[windows.Count];
    private readonly Overflights overflights = new(fleet.Mission, windows);
    private readonly CloudCover clouds = new(fleet.Mission.Clouds);
    private readonly ZoneMap zones = new(fleet.Mission);
    private readonly Quotas quotas = new(fleet.Mission, fleet.Scheduled);
    private readonly SparePasses sparePasses = new(fleet, windows);
    private readonly Attempts attempts = new(fleet.Mission.Rejected);

    /// <summary>The schedule's. Their orders are kept for them.</summary>
    public IReadOnlyList<SuspendedPin>? SuspendedPins { get; init; }

    /// <summary>In the mission's order.</summary>
    public IReadOnlyList<UnscheduledTarget> Unscheduled()
    {
        var imaged = fleet.Activities.Where(fleet.Fulfils).Select(image => image.Activity.Target).ToHashSet();
        var chances = ChancesOf(target => !imaged.Contains(target.Id));
        var unscheduled = new List<UnscheduledTarget>();
        foreach (var (target, own) in mission.Targets.Zip(chances))
        {
            if (own is not null)
            {
                var finding = WhyLeftOut(target, own);
                unscheduled.Add(new(target.Id, finding.Reason, finding.Detail) { ChanceAt = finding.ChanceAt });
            }
        }

        return unscheduled;
    }

    public TargetExplanation Explain(string targetId)
    {
        var target = mission.Targets.First(each => each.Id == targetId);
        var chances = ChancesOf(each => each.Id == targetId).OfType<List<Chance>>().Single();
        var images = fleet.Activities.Where(activity => activity.Activity.Target == targetId && fleet.Fulfils(activity)).ToList();
        var finding = images.Count == 0 ? WhyLeftOut(target, chances) : null;
        var sweeps = target.Area is null ? null : Sweeps(target).SelectMany(trial => trial.Slots).ToList();
        IEnumerable<Slot> SlotsOf(Chance chance) =>
            sweeps?.Where(slot => slot.Satellite == chance.Satellite && chance.Holds(slot.StartSeconds))
            ?? Trial(chance.Satellite).In(chance.Window, new(target, mission.Horizon));
        var outcomes = chances.OrderBy(chance => chance.Window.StartSeconds)
            .Select(chance => Outcome(target, images, chance, [.. SlotsOf(chance)])).ToList();
        return new()
        {
            Target = target.Id,
            Name = target.Name,
            Score = target.Score,
            Guarantee = fleet.Guarantees.FirstOrDefault(each => each.Target == targetId)?.State,
            Image = images.FirstOrDefault()?.Activity,
            Images = target.IsOneImage() || images.Count == 0 ? null : images.ConvertAll(image => image.Activity),
            Coverage = target.Area is null ? null : [.. AreaCoverages.Of(fleet).Where(coverage => coverage.Target == targetId)],
            Reason = finding?.Reason,
            Detail = finding?.Detail,
            ScoreToGetIn = outcomes.Min(outcome => outcome.ScoreToGetIn),
            Windows = outcomes,
        };
    }

    private static Slot? Nearest(IEnumerable<Slot> slots) =>
        slots.Aggregate((Slot?)null, (best, slot) => slot.IsNearerThan(best) ? slot : best);

    private List<SweepTrial> Sweeps(Target area) =>
        [
            .. windows.SelectMany((found, satellite) => ModeView.AllOf(mission.Satellites[satellite], area)
                .Where(mode => Overflights.Admits(area, mode.Satellite))
                .Select(mode => new SweepTrial(mission, mode, found.Track, Trial(satellite), overflights))),
    ];

    private Finding WhyNotSwept(Target area)
    {
        var sweeps = Sweeps(area);
        return mission.Satellites.SelectMany(satellite => ModeView.AllOf(satellite, area))
            .All(mode => SweepLimits.Of(mode.Satellite, mission.Planning) is null)
            ? new(
                area.Modes is null ? Reason.ViewingLimits : Reason.Mode,
                "No satellite's camera states the fieldOfViewDeg and megabytesPerSecond that a sweep takes"
                + (area.Modes is null ? "." : ", in a mode that the order takes."))
            : FindingOf(Nearest(sweeps.SelectMany(trial => trial.Slots)), area)
                ?? overflights.Summed(
                    sweeps.SelectMany(trial => trial.Misses).MinBy(limits => limits.Count == 0 ? int.MaxValue : limits.Count), area);
    }

    /// <summary>By target; null for those not wanted.</summary>
    private List<Chance>?[] ChancesOf(Func<Target, bool> wanted)
    {
        var chances = mission.Targets.Select(target => wanted(target) ? new List<Chance>() : null).ToArray();
        for (var satellite = 0; satellite < windows.Count; satellite++)
        {
            foreach (var window in windows[satellite].Targets)
            {
                chances[window.Site]?.Add(new(satellite, window));
            }
        }

        return chances;
    }

    private Finding WhyLeftOut(Target target, List<Chance> chances)
    {
        var finding = WhyNoRoom(target, chances);
        var holder = SuspendedPins?.FirstOrDefault(
            each => each.Pin.Target == target.Id && Reservations.For(each.Pin, mission, frozenUntil) is not null);
        return ReasonCode.IsWantOfRoom(finding.Reason) && holder is not null
            ? new(Reason.Forbidden, $"It is kept for its pin, which is suspended: {holder.Reason}. Release the pin to let it be imaged.")
            : finding;
    }

    private Finding WhyNoRoom(Target target, List<Chance> chances)
    {
        if (target.CancelledAt is { } cancelled)
        {
            return new(Reason.Cancelled, $"It was cancelled at {OrbitflowJson.FormatTime(cancelled)}.");
        }

        var open = chances.FindAll(chance => !attempts.AreUsedUp(target, target.PeriodAt(mission.Horizon.At(chance.Window.StartSeconds))));
        if (attempts.HaveEnded(target) || (open.Count == 0 && chances.Count > 0))
        {
            return new(Reason.Rejected, $"It was given up, because its maxAttempts of {target.MaxAttempts} have all been rejected.");
        }

        chances = open;

        if (target.Area is not null)
        {
            return WhyNotSwept(target);
        }

        var view = new SiteView(target, mission.Horizon);
        if (target.Stereo is not null && chances.Count > 0)
        {
            var stereo = new StereoTrial(mission, target, view, Trial);
            var slots = chances.SelectMany(chance => Trial(chance.Satellite).In(chance.Window, view)).ToList();
            var best = slots.TrueForAll(slot => slot.Obstacle >= Obstacle.Tracking) ? Nearest(slots) : stereo.Nearest(slots);
            return FindingOf(best, target) ?? stereo.WhyNoSet();
        }

        Slot? nearest = null;
        IEnumerable<Slot> SlotsIn(Chance chance) => Trial(chance.Satellite).In(chance.Window, view, nearest?.Obstacle ?? Obstacle.Grid);
        foreach (var slot in chances.SelectMany(SlotsIn))
        {
            nearest = slot.IsNearerThan(nearest) ? slot : nearest;
            if (slot.Obstacle == Obstacle.None)
            {
                break;
            }
        }

        return FindingOf(nearest, target) ?? overflights.WhyNoWindow(target);
    }

    /// <summary>Where data is in the way, and no pass could be had to send it in, the reason is what kept the passes away.</summary>
    [return: NotNullIfNotNull(nameof(slot))]
    private Finding? FindingOf(Slot? slot, Target target)
    {
        target = slot is null ? target : ModeView.Of(mission.Satellites[slot.Satellite], target, slot.Mode).Order;
        var finding = slot is null || slot.Obstacle == Obstacle.Frozen
            ? slot?.Describe(mission, target)
            : slot.Describe(mission, target) with { ChanceAt = mission.Horizon.At(slot.StartSeconds) };
        if (slot is null || finding is not { Reason: Reason.Memory or Reason.Deadline })
        {
            return finding;
        }

        var useful = finding.Reason == Reason.Memory ? Trial(slot.Satellite).Headroom.TimeToMakeRoom(slot, target)
            : new Period(slot.StartSeconds, slot.StartSeconds + target.DurationSeconds + target.DeliverWithinSeconds!.Value);
        var from = Math.Max(useful.StartSeconds, FrozenSeconds(fleet.Satellites[slot.Satellite]));
        return sparePasses.WhyNoneCanBeHad(slot.Satellite, useful with { StartSeconds = from }) is { } closed
            ? finding with { Reason = closed.Reason, Detail = $"{finding.Detail} {closed.Detail}" }
            : finding;
    }

    private WindowOutcome Outcome(Target target, List<FlownActivity> images, Chance chance, List<Slot> slots)
    {
        var (window, flight, trial) = (chance.Window, fleet.Satellites[chance.Satellite], Trial(chance.Satellite));
        var nearest = Nearest(slots) ?? new(chance.Satellite, window.StartSeconds, Obstacle.Grid);
        var (finding, wonBy) = (FindingOf(nearest, target), nearest.Rivals);
        var period = target.PeriodAt(mission.Horizon.At(nearest.StartSeconds));
        var isServed = images.Exists(image => target.PeriodAt(image.Activity.Start) == period);
        if (images.FindAll(
            image => image.Satellite.Id == flight.Satellite.Id && (chance.Holds(image.StartSeconds) || chance.Holds(image.EndSeconds)))
            is [var first, ..] taken)
        {
            (finding, wonBy) = (new("imaged", $"It is imaged at {OrbitflowJson.FormatTime(first.Activity.Start)}."), taken);
        }
        else if (isServed && nearest.Obstacle == Obstacle.None)
        {
            finding = new("free", "It would fit here too.");
        }

        return new(
            flight.Satellite.Id,
            mission.Horizon.At(Math.Round(window.StartSeconds, 1)),
            mission.Horizon.At(Math.Round(window.EndSeconds, 1)),
            finding.Reason,
            finding.Detail,
            [.. wonBy.Select(winner => winner.Activity)],
            !isServed && target is { CancelledAt: null, Stereo: null, Area: null }
                ? slots.Min(slot => EntryScore.Of(slot, fleet, trial.Headroom, FrozenSeconds(flight)))
                : null);
    }

    /// <summary>
    /// Until when the satellite's plan cannot change: the end of the freeze, or of the contact that tells it of a change.
    /// </summary>
    private double FrozenSeconds(SatelliteFlight flight) =>
        new[] { frozenUntil, flight.Record?.SettledUntil, flight.Record?.FrozenUntil }.Max() is { } until && frozenUntil is not null
            ? Math.Max(mission.Horizon.SecondsTo(until), HeardSeconds(flight))
            : double.NegativeInfinity;

    /// <summary>No new slew begins before the satellite has heard of it.</summary>
    private double HeardSeconds(SatelliteFlight flight)
    {
        if (fleet.Record?.Clock is not { } clock)
        {
            return double.NegativeInfinity;
        }

        var heardAt = fleet.Uplinks.FirstOrDefault(uplink => uplink.Satellite == flight.Satellite.Id) is { } stated
            ? stated.HeardAt
            : clock;
        return heardAt is { } moment ? mission.Horizon.SecondsTo(moment) : double.PositiveInfinity;
    }

    private SlotTrial Trial(int satellite) =>
        trials[satellite] ??= new(
            fleet, satellite, windows[satellite], FrozenSeconds(fleet.Satellites[satellite]), clouds)
        {
            HeardSeconds = HeardSeconds(fleet.Satellites[satellite]),
            UplinkWaitSeconds = frozenUntil is { } until && mission.Satellites[satellite].Uplink is not null
                ? mission.Horizon.SecondsTo(until)
                : double.PositiveInfinity,
            Zones = zones,
            Quotas = quotas,
        };

    private sealed record Chance(int Satellite, AccessWindow Window)
    {
        /// <summary>With a second to spare, for an image that was planned on an earlier orbit.</summary>
        public bool Holds(double seconds) => seconds > Window.StartSeconds - 1 && seconds < Window.EndSeconds + 1;
    }
}
