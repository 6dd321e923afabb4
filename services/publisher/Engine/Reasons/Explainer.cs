using Orbitflow.Artifacts;
using Orbitflow.Contracts;
using Orbitflow.Flight;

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

    /// <summary>In the mission's order.</summary>
    public IReadOnlyList<UnscheduledTarget> Unscheduled()
    {
        var imaged = fleet.Activities.Where(fleet.ServesPresentOrder).Select(image => image.Activity.Target).ToHashSet();
        var chances = ChancesOf(target => !imaged.Contains(target.Id));
        var unscheduled = new List<UnscheduledTarget>();
        foreach (var (target, own) in mission.Targets.Zip(chances))
        {
            if (own is not null)
            {
                var (reason, detail) = WhyLeftOut(target, own);
                unscheduled.Add(new(target.Id, reason, detail));
            }
        }

        return unscheduled;
    }

    public TargetExplanation Explain(string targetId)
    {
        var target = mission.Targets.First(each => each.Id == targetId);
        var chances = ChancesOf(each => each.Id == targetId).OfType<List<Chance>>().Single();
        var image = fleet.Activities.FirstOrDefault(activity => activity.Activity.Target == targetId && fleet.ServesPresentOrder(activity));
        var finding = image is null ? WhyLeftOut(target, chances) : null;
        var outcomes = chances.OrderBy(chance => chance.Window.StartSeconds).Select(chance => Outcome(target, image, chance)).ToList();
        return new()
        {
            Target = target.Id,
            Name = target.Name,
            Score = target.Score,
            Image = image?.Activity,
            Reason = finding?.Reason,
            Detail = finding?.Detail,
            ScoreToGetIn = outcomes.Min(outcome => outcome.ScoreToGetIn),
            Windows = outcomes,
        };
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
        if (target.CancelledAt is { } cancelled)
        {
            return new(Reason.Cancelled, $"It was cancelled at {OrbitflowJson.FormatTime(cancelled)}.");
        }

        var view = new SiteView(target, mission.Horizon);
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

        return nearest?.Describe(mission, target) ?? overflights.WhyNoWindow(target);
    }

    private WindowOutcome Outcome(Target target, FlownActivity? image, Chance chance)
    {
        var (window, flight, trial) = (chance.Window, fleet.Satellites[chance.Satellite], Trial(chance.Satellite));
        var slots = trial.In(window, new(target, mission.Horizon)).ToList();
        var nearest = slots.Aggregate((best, slot) => slot.IsNearerThan(best) ? slot : best);
        var (finding, wonBy) = (nearest.Describe(mission, target), nearest.Rivals);
        if (image?.Satellite.Id == flight.Satellite.Id
            && Math.Abs(image.StartSeconds - Math.Clamp(image.StartSeconds, window.StartSeconds, window.EndSeconds)) < 1)
        {
            (finding, wonBy) = (new("imaged", $"It is imaged at {OrbitflowJson.FormatTime(image.Activity.Start)}."), [image]);
        }
        else if (image is not null && nearest.Obstacle == Obstacle.None)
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
            image is null && target.CancelledAt is null
                ? slots.Min(slot => EntryScore.Of(slot, flight, trial.Headroom, FrozenSeconds(flight)))
                : null);
    }

    /// <summary>
    /// Until when the satellite's plan cannot change: the end of the freeze, or of the contact that tells it of a change.
    /// </summary>
    private double FrozenSeconds(SatelliteFlight flight)
    {
        if (frozenUntil is not { } until)
        {
            return double.NegativeInfinity;
        }

        if (flight is not { Record: { } record, Satellite.Uplink: { } uplink })
        {
            return mission.Horizon.SecondsTo(until);
        }

        var carrier = flight.Activities.FirstOrDefault(
            flown => flown.Activity.Start >= until && flown.Activity.CanCarry(uplink, flown.Site as Station));
        return carrier?.EndSeconds ?? mission.Horizon.SecondsTo(record.SettledUntil > until ? record.SettledUntil : until);
    }

    private SlotTrial Trial(int satellite) =>
        trials[satellite] ??= new(
            satellite, fleet.Satellites[satellite], windows[satellite].Track, FrozenSeconds(fleet.Satellites[satellite]));

    private sealed record Chance(int Satellite, AccessWindow Window);
}
