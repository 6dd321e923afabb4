using Orbitflow.Artifacts;
using Orbitflow.Contracts;
using Orbitflow.Flight;
using Orbitflow.Orbits;
using Orbitflow.Orders;

namespace Orbitflow.Tasking;

/// <summary>
/// Drops the frozen stereo views that can be part of no set. A view that some satellite could still match stays, and the solver must
/// then finish its set if it can. Each period is judged alone.
/// </summary>
internal static class FrozenViews
{
    public static List<FixedPart> WithoutUseless(IReadOnlyList<FixedPart> parts, FleetFlight fleet)
    {
        var useless = (
            from period in fleet.Orders.OfType<StereoPeriod>()
            from view in period.Images.Except(period.Paid)
            where !view.IsSettled && (period.IsServed || !CanBeMatched(view, period, parts, fleet.Mission))
            select (view.Activity.Id, Reason: period.IsServed ? LossReason.AlreadyServed : LossReason.SetBroken)).ToDictionary();
        return [.. parts.Select(part => part.Frozen.Where(view => useless.ContainsKey(view.Id))
            .Aggregate(part, (left, view) => left.Without(view, useless[view.Id])))];
    }

    private static bool CanBeMatched(FlownActivity view, StereoPeriod period, IReadOnlyList<FixedPart> parts, Mission mission)
    {
        if (period.Order is not { Stereo: { } rule, CancelledAt: null } order || view.Middle is not { } middle)
        {
            return false;
        }

        // With more than two views, another may come between this one and the next.
        var (test, seen) = (new StereoSetTest(rule), middle.AsViewBy(view.Satellite));
        bool Converges(Look other) => rule.Views > 2 || test.Converge(seen, other.AsViewBy(view.Satellite));
        return parts.Select(part => part.Timeline).OrderByDescending(timeline => timeline.Satellite.Id == view.Satellite.Id)
            .Where(timeline => order.Satellites?.Contains(timeline.Satellite.Id) != false && timeline.Satellite.RemovedAt is null)
            .Any(timeline => OpenViews(timeline, period, view, mission).Any(Converges));
    }

    /// <summary>The middles of the views that a satellite could still be told to take, near enough in time to another.</summary>
    private static IEnumerable<Look> OpenViews(Timeline timeline, StereoPeriod period, FlownActivity other, Mission mission)
    {
        if (ModeView.Of(timeline.Satellite, period.Order, other.Activity.Mode) is not (_, var satellite, var order, Share: not null))
        {
            yield break;
        }

        var (horizon, grid) = (mission.Horizon, PlanningGrid.Of(mission));
        var (orbit, view) = (Propagators.For(satellite, horizon.Start), new SiteView(order, horizon));
        var zones = new ZoneMap(mission);
        var alignedSeconds = other.Middle!.Value.Seconds - (order.DurationSeconds / 2);
        var firstSeconds = Math.Max(horizon.SecondsTo(timeline.OpenFrom), alignedSeconds - order.Stereo!.MaxSecondsApart);
        var lastSeconds = Math.Min(grid.HorizonSeconds - order.DurationSeconds, alignedSeconds + order.Stereo.MaxSecondsApart);
        var firstStep = grid.StepAtOrAfter(Math.Min(firstSeconds, grid.HorizonSeconds + grid.StepSeconds));
        for (var step = firstStep; step <= grid.StepAtOrBefore(lastSeconds); step++)
        {
            var (start, end) = (grid.SecondsAt(step), grid.SecondsAt(step) + order.DurationSeconds);
            bool Meets(DateTimeOffset? from, DateTimeOffset? to) => Period.Of(horizon, from, to).Meets(start, end);
            Look? LookAt(double seconds) =>
                orbit.TryStateAt(seconds, out var state) && view.LookFrom(state, seconds) is { } look
                    && ViewingLimits.Allow(satellite, order, look, view)
                    ? look
                    : null;
            var isAllowed = order.PeriodAt(horizon.At(start)) == period.Number
                && !(order.EndOfWindow(period.Number) < horizon.At(end)) && !(order.End < horizon.At(end))
                && !satellite.Outages.Any(outage => Meets(outage.Start, outage.End))
                && !mission.Forbidden.Any(rule => rule.Names(satellite, order) && Meets(rule.Start, rule.End))
                && zones.Banning(satellite, orbit, order, new(horizon.At(start), horizon.At(end)), rollDeg: null) is null;
            if (isAllowed && LookAt(start) is not null && LookAt(end) is not null && LookAt((start + end) / 2) is { } middle)
            {
                yield return middle;
            }
        }
    }
}
