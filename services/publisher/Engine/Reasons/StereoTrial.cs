using Orbitflow.Contracts;
using Orbitflow.Flight;
using Orbitflow.Orders;

namespace Orbitflow.Publisher;

/// <summary>Finds the stereo set that comes nearest to fitting. A set is as far from that as the furthest of its views.</summary>
internal sealed class StereoTrial(Mission mission, Target order, SiteView view, Func<int, SlotTrial> trialOf)
{
    /// <summary>Bounds the search among the views of a fine grid, where a set is found early if there is one.</summary>
    private const int MostTries = 200_000;

    private readonly Stereo rule = order.Stereo!;
    private readonly StereoSetTest test = new(order.Stereo!);
    private int tries;

    /// <summary>
    /// The furthest view of the nearest set, with the costs of all. Null if the slots hold no set, whatever is in their way.
    /// </summary>
    public Slot? Nearest(IEnumerable<Slot> slots)
    {
        var views = slots.Where(slot => slot.Obstacle < Obstacle.Tracking).OrderBy(slot => slot.StartSeconds).Select(ViewOf).ToList();
        foreach (var furthest in views.Select(each => each.Slot.Obstacle).Distinct().Order())
        {
            tries = 0;
            if (Completed([], views.FindAll(each => each.Slot.Obstacle <= furthest), from: 0) is { } set)
            {
                return set.MaxBy(each => each.Slot.Obstacle)!.Slot with { Cost = set.Sum(each => each.Slot.Cost) };
            }
        }

        return null;
    }

    public Finding WhyNoSet() => new(
        Reason.Stereo,
        $"It is in view, but no {rule.Views} views converge at {rule.MinConvergenceDeg} to {rule.MaxConvergenceDeg} deg "
        + $"within {rule.MaxSecondsApart} s, with time to turn between them"
        + (rule.MaxScaleRatio is { } ratio ? $" and pixels within {ratio} times each other." : "."));

    private List<View>? Completed(List<View> chosen, List<View> views, int from)
    {
        if (chosen.Count == rule.Views)
        {
            return chosen;
        }

        var latestSeconds = chosen.Count == 0 ? double.PositiveInfinity : chosen[0].Slot.StartSeconds + rule.MaxSecondsApart;
        for (var next = from; next < views.Count && views[next].Slot.StartSeconds <= latestSeconds && tries++ < MostTries; next++)
        {
            if ((chosen.Count == 0 || CanFollow(chosen, views[next])) && Completed([.. chosen, views[next]], views, next + 1) is { } set)
            {
                return set;
            }
        }

        return null;
    }

    private bool CanFollow(List<View> chosen, View next)
    {
        var own = chosen.FindLast(each => each.Slot.Satellite == next.Slot.Satellite);
        return test.CanFollow([.. chosen.Select(each => each.Middle)], next.Middle)
            && PeriodOf(chosen[0]) == PeriodOf(next) && chosen[0].Slot.Mode == next.Slot.Mode
            && (own is null || next.Slot.StartSeconds - own.End.Seconds
                >= Slew.SecondsToTurn(mission.Satellites[next.Slot.Satellite], own.End.AngleDegTo(next.Start)));
    }

    private long PeriodOf(View taken) => order.PeriodAt(mission.Horizon.At(taken.Slot.StartSeconds));

    private View ViewOf(Slot slot)
    {
        var (trial, mode) = (trialOf(slot.Satellite), ModeView.Of(mission.Satellites[slot.Satellite], order, slot.Mode));
        var (startSeconds, endSeconds) = (slot.StartSeconds, slot.StartSeconds + mode.Order.DurationSeconds);
        var middle = trial.LookAt(view, (startSeconds + endSeconds) / 2)!.Value.AsViewBy(mode.Satellite);
        return new(slot, trial.AimAt(view, startSeconds), middle, trial.AimAt(view, endSeconds));
    }

    private sealed record View(Slot Slot, Aim Start, ViewGeometry Middle, Aim End);
}
