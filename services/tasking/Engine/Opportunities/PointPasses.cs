using Orbitflow.Artifacts;
using Orbitflow.Contracts;
using Orbitflow.Flight;
using Orbitflow.Orbits;
using Orbitflow.Orders;

namespace Orbitflow.Tasking;

/// <param name="Leg">Whose pass it is.</param>
/// <param name="Summary">As it is shown.</param>
/// <param name="Middles">The middle look of each image that could start on the grid.</param>
internal sealed record PointPass(SearchLeg Leg, Opportunity Summary, IReadOnlyList<Look> Middles);

/// <summary>Follows one satellite past one place: in long strides while it is far away, and look by look when it is near.</summary>
internal sealed class PointPasses(SearchLeg leg, CloudCover clouds)
{
    private const double LongestStrideSeconds = 120;

    /// <summary>Covers the Earth's spin and flattening, and an orbit that speeds up within a stride.</summary>
    private const double SpeedMargin = 1.5;
    private const double ReachMarginDeg = 1;

    private readonly SiteView view = new(leg.Order, leg.Horizon);
    private readonly IPropagator orbit = Propagators.For(leg.Satellite, leg.Horizon.Start);
    private readonly PlanningGrid grid = PlanningGrid.Of(leg.Mission);
    private readonly int cloudPoint = clouds.PointNearest(Earth.FixedUp(leg.Order));

    public IEnumerable<PointPass> Find()
    {
        List<Look> run = [];
        for (var seconds = Math.Ceiling(leg.FromSeconds); seconds <= leg.UntilSeconds || run.Count > 0;)
        {
            var (look, strideSeconds) = seconds <= leg.UntilSeconds ? LookAt(seconds) : (null, 1);
            if (look is { } allowed && CanTrack(run, allowed))
            {
                run.Add(allowed);
            }
            else if (run.Count > 0)
            {
                if (Middles(run[0].Seconds, run[^1].Seconds) is [_, ..] middles)
                {
                    yield return new(leg, Summarize(run), middles);
                }

                run.Clear();
            }

            seconds += strideSeconds;
        }
    }

    /// <returns>The look if it keeps every limit, and the whole seconds until the next that is worth trying.</returns>
    private (Look? Look, double StrideSeconds) LookAt(double seconds)
    {
        if (!orbit.TryStateAt(seconds, out var state))
        {
            return (null, LongestStrideSeconds);
        }

        var radiusKm = state.PositionKm.Length;
        var degPerSec = double.RadiansToDegrees(state.VelocityKmPerSec.Length / radiusKm);
        var apartDeg = state.PositionKm.AngleDegTo(view.FixedPositionKm.TurnedAboutZ(Earth.GmstRadians(leg.Horizon.Start, seconds)));
        var sinOffNadir = Math.Min(1, view.FixedPositionKm.Length / radiusKm * double.CosPi(leg.Order.MinElevationDeg / 180));
        var reachDeg = 90 - leg.Order.MinElevationDeg - double.RadiansToDegrees(Math.Asin(sinOffNadir)) + ReachMarginDeg;
        if (apartDeg > reachDeg)
        {
            return (null, Math.Clamp(Math.Floor((apartDeg - reachDeg) / (degPerSec * SpeedMargin)), 1, LongestStrideSeconds));
        }

        // A low satellite gets a look a second, and a slower one as many for each degree.
        var look = view.LookFrom(state, seconds)!.Value;
        return (Allows(look) ? look : null, Math.Clamp(Math.Floor(0.1 / degPerSec), 1, LongestStrideSeconds));
    }

    private bool Allows(Look look)
    {
        var moment = leg.Horizon.At(look.Seconds);
        // The rules forgive a few hundredths of a degree, but a client compares the angle that it is shown with its own filter.
        return ViewingLimits.Allow(leg.Satellite, leg.Order, look, view)
            && !(look.OffNadirDeg < leg.Order.MinOffNadirDeg || look.OffNadirDeg > leg.Order.MaxOffNadirDeg)
            && !leg.IsDownAt(moment)
            && !leg.IsBannedAt(moment, (leg.Order.Lat, leg.Order.Lon))
            && !(clouds.At(moment).PercentAt(cloudPoint) > leg.Order.MaxCloudPercent);
    }

    private bool CanTrack(List<Look> run, Look next)
    {
        var limitDegPerSec = leg.Satellite.MaxTrackDegPerSec ?? leg.Satellite.MaxSlewDegPerSec;
        return leg.Order.DurationSeconds == 0
            || run is not [.., var last]
            || last.Pointing.AngleDegTo(next.Pointing) <= limitDegPerSec * (next.Seconds - last.Seconds);
    }

    private List<Look> Middles(double firstSeconds, double lastSeconds)
    {
        List<Look> middles = [];
        for (var step = grid.StepAtOrAfter(firstSeconds); step <= grid.StepAtOrBefore(lastSeconds - leg.Order.DurationSeconds); step++)
        {
            var seconds = grid.SecondsAt(step) + (leg.Order.DurationSeconds / 2);
            if (orbit.TryStateAt(seconds, out var state))
            {
                middles.Add(view.LookFrom(state, seconds)!.Value);
            }

            if (middles.Count > 0 && leg.Order.Stereo is null)
            {
                break;
            }
        }

        return middles;
    }

    private Opportunity Summarize(List<Look> run)
    {
        var best = run.MaxBy(look => look.ElevationDeg);
        return new(
            [leg.Satellite.Id],
            leg.Horizon.At(run[0].Seconds),
            leg.Horizon.At(run[^1].Seconds),
            run.Min(look => look.OffNadirDeg),
            best.ElevationDeg,
            view.SunElevationDeg(best))
        {
            Mode = leg.Mode,
        };
    }
}
