using Orbitflow.Flight;
using Orbitflow.Orbits;

namespace Orbitflow.Publisher;

/// <summary>A time in which the boresight follows one rule.</summary>
/// <param name="StartSeconds">From the horizon's start.</param>
/// <param name="EndSeconds">Likewise.</param>
/// <param name="PointingAt">Gives the TEME unit vector.</param>
internal sealed record PathPiece(double StartSeconds, double EndSeconds, Func<double, Vec3> PointingAt);

/// <summary>
/// Where one satellite's boresight is at every moment, with no jump in its rate. Between the pieces it stands still. The rules count
/// slews from rest to rest, so the time to take up a target's motion comes out of the settling and, if that is too short, the activities.
/// </summary>
internal sealed class BoresightPath
{
    private const double DifferenceSeconds = 0.01;

    /// <summary>The steps by which a maneuver takes more time.</summary>
    private const double StretchSeconds = 0.05;

    private readonly SatelliteFlight flight;

    public BoresightPath(SatelliteFlight flight)
    {
        this.flight = flight;
        var activities = flight.Activities.Where(activity => activity.TurnsBody && activity.Looks.Length > 0).ToList();
        FirstPointing = flight.PointingAt(double.NegativeInfinity) ?? activities.FirstOrDefault()?.StartPointing;
        FlownActivity? last = null;
        var trackedFrom = 0.0;
        foreach (var next in activities)
        {
            var maneuvers = Join(last, next);
            Track(last, trackedFrom, Math.Min(last?.EndSeconds ?? 0, maneuvers.FirstOrDefault()?.StartSeconds ?? double.MaxValue));
            Pieces.AddRange(maneuvers.Select(each => new PathPiece(each.StartSeconds, each.EndSeconds, each.PointingAt)));
            trackedFrom = maneuvers.LastOrDefault()?.EndSeconds ?? next.StartSeconds;
            last = next;
        }

        if (last is not null && Leaving(last, 0) is var end)
        {
            Track(last, trackedFrom, end.Seconds);
            var stop = Maneuver.Between(last.Satellite, end, Maneuver.Stop(last.Satellite, end));
            Pieces.AddRange(stop is null ? [] : [new(stop.StartSeconds, stop.EndSeconds, stop.PointingAt)]);
        }
    }

    /// <summary>Null if the satellite's orbit never holds.</summary>
    public Vec3? FirstPointing { get; }

    public List<PathPiece> Pieces { get; } = [];

    /// <summary>How far from its site a maneuver leaves the boresight, at the start or the end of an activity.</summary>
    public double MostErrorDeg { get; private set; }

    /// <summary>How many maneuvers go from rest to rest, with a jump in the rate, for want of any other way.</summary>
    public int RateJumps { get; private set; }

    private void Track(FlownActivity? activity, double fromSeconds, double toSeconds)
    {
        if (activity is not null && toSeconds > fromSeconds)
        {
            Pieces.Add(new(fromSeconds, toSeconds, seconds => PointingOf(activity, seconds)));
        }
    }

    private List<Maneuver> Join(FlownActivity? last, FlownActivity next)
    {
        var satellite = next.Satellite;
        var readySeconds = satellite.ReadyAt is { } ready ? flight.Mission.Horizon.SecondsTo(ready) : 0;
        Sighting Left(double early) => last is null
            ? new(Math.Min(readySeconds, next.SlewStartSeconds), FirstPointing!.Value)
            : Leaving(last, early);
        if (AfterARest(Left(0), next) is { } unhurried)
        {
            return unhurried;
        }

        var mostSeconds = satellite.SettleSeconds + (Math.Max(next.DurationSeconds, last?.DurationSeconds ?? 0) / 2);
        for (var stretch = 0.0; stretch <= mostSeconds + StretchSeconds; stretch += StretchSeconds)
        {
            var borrowed = stretch - satellite.SettleSeconds;
            var early = Math.Clamp(borrowed, 0, (last?.DurationSeconds ?? 0) / 2);
            if (Maneuver.Between(satellite, Left(early), Arriving(next, Math.Min(borrowed, next.DurationSeconds / 2))) is { } tight)
            {
                var errorAtEndDeg = early > 0 ? tight.PointingAt(last!.EndSeconds).AngleDegTo(last.EndPointing) : 0;
                var errorAtStartDeg = borrowed > 0 ? tight.PointingAt(next.StartSeconds).AngleDegTo(next.StartPointing) : 0;
                MostErrorDeg = Math.Max(MostErrorDeg, Math.Max(errorAtStartDeg, errorAtEndDeg));
                return [tight];
            }
        }

        // Within the checker's slack, a slew may be a hair too quick even from rest to rest.
        var (from, to) = (Left(0) with { PerSec = default }, new Sighting(next.StartSeconds, next.StartPointing));
        RateJumps += next.DurationSeconds > 0 || last?.DurationSeconds > 0 ? 1 : 0;
        var unbounded = satellite with { SlewAccelDegPerSec2 = null, MaxSlewDegPerSec = double.MaxValue };
        return (Maneuver.Between(satellite, from, to) ?? Maneuver.Between(unbounded, from, to)) is { } abrupt ? [abrupt] : [];
    }

    /// <summary>Stops, waits, and turns as late as it can and still settle on its site. Null if there is not the time for that.</summary>
    private List<Maneuver>? AfterARest(Sighting left, FlownActivity next)
    {
        var satellite = next.Satellite;
        var (rest, arrival) = (Maneuver.Stop(satellite, left), Arriving(next, -satellite.SettleSeconds));
        var stop = Maneuver.Between(satellite, left, rest);
        var earliestSeconds = Math.Max(rest.Seconds, flight.BackInServiceSeconds(next.StartSeconds) ?? rest.Seconds);
        var slewSeconds = Slew.SecondsToTurn(satellite, rest.Pointing.AngleDegTo(arrival.Pointing)) - satellite.SettleSeconds;
        for (var start = arrival.Seconds - slewSeconds - StretchSeconds; start >= earliestSeconds; start -= 5 * StretchSeconds)
        {
            if (Maneuver.Between(satellite, rest with { Seconds = start }, arrival) is { } turn)
            {
                return stop is not null ? [stop, turn] : rest.Seconds > left.Seconds ? null : [turn];
            }
        }

        return null;
    }

    private Sighting Leaving(FlownActivity activity, double earlySeconds) => SightingOf(activity, activity.EndSeconds - earlySeconds);

    private Sighting Arriving(FlownActivity activity, double lateSeconds) => SightingOf(activity, activity.StartSeconds + lateSeconds);

    /// <summary>An image that takes no time needs no tracking, and is taken at rest.</summary>
    private Sighting SightingOf(FlownActivity activity, double seconds) => activity.DurationSeconds == 0
        ? new(seconds, activity.StartPointing)
        : new(
            seconds,
            PointingOf(activity, seconds),
            (PointingOf(activity, seconds + DifferenceSeconds) - PointingOf(activity, seconds - DifferenceSeconds))
                * (0.5 / DifferenceSeconds));

    private Vec3 PointingOf(FlownActivity activity, double seconds) =>
        activity.DurationSeconds > 0 && flight.Orbit.TryStateAt(seconds, out var state)
            && activity.View.LookFrom(state, seconds) is { } look
            ? look.Pointing
            : seconds <= activity.StartSeconds ? activity.StartPointing : activity.EndPointing;
}
