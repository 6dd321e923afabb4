using Orbitflow.Contracts;
using Orbitflow.Flight;
using Orbitflow.Orders;

namespace Orbitflow.Publisher;

/// <summary>One way through a gap.</summary>
/// <param name="Pieces">In time order. The first and the last may reach into the activities.</param>
/// <param name="SunDepthDeg">How far inside the keep-out it brings the boresight.</param>
/// <param name="HasRateJump">Whether it begins or ends with a jump in the rate, for want of any other way.</param>
internal sealed record Way(List<PathPiece> Pieces, double SunDepthDeg, bool HasRateJump = false);

/// <summary>
/// Finds how the body gets from one activity to the next. The rules count a slew from a stand to a stand, so the time to take up a site's
/// motion comes out of the gap, then out of the settling and, if that is too short, out of the activities.
/// </summary>
/// <param name="flight">The satellite's.</param>
/// <param name="opening">How it stands at first.</param>
/// <param name="last">Null before the first activity.</param>
/// <param name="next">Null after the last.</param>
internal sealed class GapPath(SatelliteFlight flight, Pose opening, Tracking? last, Tracking? next)
{
    /// <summary>The steps by which a tight turn takes more time.</summary>
    private const double StretchSeconds = 0.05;

    private readonly Satellite satellite = (next ?? last)?.Activity.Satellite ?? flight.Satellite;

    private FlownActivity? Neighbour => (next ?? last)?.Activity;

    private bool StartsAtRest => last is null && flight.Body?.Opening?.IsAtRest == true;

    private bool Rests => flight.Body is not null && (next is null || next.Activity.CommandedSlew.Turn?.IsFromRest == true);

    private double BackInServiceSeconds => flight.BackInServiceSeconds(next!.Activity.StartSeconds) ?? double.NegativeInfinity;

    /// <summary>A task may point at the Sun, and so may an attitude that is carried over from one.</summary>
    private Pose[] ExemptAtStart => last?.Activity.Site is null or TaskSite ? [Left(0)] : [];

    private Pose[] ExemptAtEnd => next?.Activity.Site is TaskSite ? [Arriving(0)] : [];

    public Way Find() => Safest(Ways()) ?? new([], SunDepthDeg: 0);

    /// <summary>The first that keeps the Sun out, or else the one that does best.</summary>
    private static Way? Safest(IEnumerable<Way> ways)
    {
        Way? best = null;
        foreach (var way in ways)
        {
            best = way.SunDepthDeg >= best?.SunDepthDeg ? best : way;
            if (best.SunDepthDeg == 0)
            {
                break;
            }
        }

        return best;
    }

    private IEnumerable<Way> Ways()
    {
        if (Rests && ByWayOfRest() is { } rested)
        {
            yield return rested;
        }

        if (next is null)
        {
            if (!Rests)
            {
                yield return new(Stopping(Left(0)), SunDepthDeg: 0);
            }

            yield break;
        }

        var cone = SunCone.Near(Neighbour, [.. ExemptAtStart, .. ExemptAtEnd]);
        var unhurried =
            from exit in Exits()
            let stand = Maneuver.Stop(satellite, exit.Pose)
            from entry in Entries()
            from route in cone.Routes(stand.Attitude, entry.Pose.Attitude, entry.Pose.Seconds)
            let since = Math.Max(stand.Seconds, BackInServiceSeconds)
            select Inbound(seconds => stand with { Seconds = seconds }, route, entry.Pose, since) is { } legs
                ? (List<PathPiece>)[.. exit.Inside, .. Stopping(exit.Pose), .. legs, .. entry.Inside]
                : null;
        var hasAny = false;
        foreach (var pieces in unhurried.Take(1).Concat(Tight()).Concat(unhurried.Skip(1)).OfType<List<PathPiece>>())
        {
            hasAny = true;
            yield return new(pieces, cone.DepthDeg(pieces));
        }

        if (!hasAny && Abrupt() is { } abrupt)
        {
            yield return new([abrupt], cone.DepthDeg([abrupt]), next.Activity.DurationSeconds > 0 || last?.Activity.DurationSeconds > 0);
        }
    }

    private Way? ByWayOfRest()
    {
        var (leaving, arriving) = (SunCone.Near(Neighbour, ExemptAtStart), SunCone.Near(Neighbour, ExemptAtEnd));
        var untilSeconds = next?.Activity.StartSeconds ?? Left(0).Seconds + (4 * Slew.MostSecondsCommitted(satellite));
        var toRest = StartsAtRest ? new([], SunDepthDeg: 0) : Safest(
            from exit in Exits()
            from route in leaving.Routes(exit.Pose.Attitude, RestAt(exit.Pose.Seconds), exit.Pose.Seconds)
            let legs = Outbound(exit.Pose, route, untilSeconds)
            where legs is not null
            let pieces = (List<PathPiece>)[.. exit.Inside, .. legs]
            select new Way(pieces, leaving.DepthDeg(pieces)));
        if (toRest is null)
        {
            return null;
        }

        var restedSeconds = toRest.Pieces.LastOrDefault()?.EndSeconds ?? opening.Seconds;
        var fromRest = next is null ? new([], SunDepthDeg: 0) : Safest(
            from entry in Entries()
            from route in arriving.Routes(RestAt(entry.Pose.Seconds), entry.Pose.Attitude, entry.Pose.Seconds)
            let legs = Inbound(RestPoseAt, route, entry.Pose, Math.Max(restedSeconds, BackInServiceSeconds))
            where legs is not null
            let pieces = (List<PathPiece>)[.. legs, .. entry.Inside]
            select new Way(pieces, arriving.DepthDeg(pieces)));
        if (fromRest is null)
        {
            return null;
        }

        var leavesSeconds = fromRest.Pieces.FirstOrDefault()?.StartSeconds ?? flight.Mission.Horizon.DurationSeconds;
        var rest = new PathPiece(restedSeconds, Math.Max(restedSeconds, leavesSeconds), RestAt, IsRest: true);
        return new([.. toRest.Pieces, rest, .. fromRest.Pieces], Math.Max(toRest.SunDepthDeg, fromRest.SunDepthDeg));
    }

    /// <summary>On the move. Or, with three axes, standing on the last attitude, which keeps the braking out of the cone.</summary>
    private IEnumerable<End> Exits()
    {
        yield return new(Left(0), []);
        var stand = Left(0) with { DegPerSec = default };
        if (flight.Body is not null && last?.Activity is { DurationSeconds: > 0 } activity
            && Maneuver.Latest(satellite, last.PoseAt, stand, stand.Seconds - (activity.DurationSeconds / 2)) is { } braking)
        {
            yield return new(stand, [braking]);
        }
    }

    /// <summary>Settled on the move. Or, with three axes, just in time, or settled on the first attitude to catch up from there.</summary>
    private IEnumerable<End> Entries()
    {
        yield return new(Arriving(-satellite.SettleSeconds), []);
        if (flight.Body is null)
        {
            yield break;
        }

        yield return new(Arriving(0), []);
        var stand = Arriving(0) with { DegPerSec = default };
        if (next!.Activity.DurationSeconds > 0
            && Maneuver.Soonest(satellite, stand, next.PoseAt, stand.Seconds + (next.Activity.DurationSeconds / 2)) is { } catchingUp)
        {
            yield return new(stand with { Seconds = stand.Seconds - satellite.SettleSeconds }, [catchingUp]);
            yield return new(stand, [catchingUp]);
        }
    }

    /// <summary>To the rest, as soon as it can.</summary>
    private List<PathPiece>? Outbound(Pose from, Orientation[] route, double untilSeconds) =>
        Maneuver.Soonest(satellite, from, route is [var stop, ..] ? seconds => new(seconds, stop) : RestPoseAt, untilSeconds) switch
        {
            null => null,
            var leg when route.Length == 0 => [leg],
            var leg => Outbound(new(leg.EndSeconds, route[0]), route[1..], untilSeconds) is { } later ? [leg, .. later] : null,
        };

    /// <summary>To the next activity, as late as it can.</summary>
    private List<PathPiece>? Inbound(Func<double, Pose> fromAt, Orientation[] route, Pose to, double sinceSeconds) =>
        Maneuver.Latest(satellite, route is [.., var stop] ? seconds => new(seconds, stop) : fromAt, to, sinceSeconds) switch
        {
            null => null,
            var leg when route.Length == 0 => [leg],
            var leg => Inbound(fromAt, route[..^1], new(leg.StartSeconds, route[^1]), sinceSeconds) is { } sooner ? [.. sooner, leg] : null,
        };

    /// <summary>One turn with no stop, that takes as little as it can of the settling and then of the activities.</summary>
    private IEnumerable<List<PathPiece>?> Tight()
    {
        var (lastSeconds, nextSeconds) = (last?.Activity.DurationSeconds ?? 0, next!.Activity.DurationSeconds);
        var mostSeconds = (Math.Max(lastSeconds, nextSeconds) / 2) + StretchSeconds;
        for (var borrowed = -satellite.SettleSeconds; borrowed <= mostSeconds; borrowed += StretchSeconds)
        {
            var (from, to) = (Left(Math.Clamp(borrowed, 0, lastSeconds / 2)), Arriving(Math.Min(borrowed, nextSeconds / 2)));
            if (Maneuver.Between(satellite, from, to) is { } turn)
            {
                yield return [turn];
                yield break;
            }
        }
    }

    /// <summary>Within the checker's slack, a slew may be a hair too quick even from a stand to a stand.</summary>
    private PathPiece? Abrupt()
    {
        var (from, to) = (Left(0) with { DegPerSec = default }, Arriving(0) with { DegPerSec = default });
        var unbounded = satellite with { SlewAccelDegPerSec2 = null, MaxSlewDegPerSec = double.MaxValue };
        return Maneuver.Between(satellite, from, to) ?? Maneuver.Between(unbounded, from, to);
    }

    private List<PathPiece> Stopping(Pose from) =>
        Maneuver.Between(satellite, from, Maneuver.Stop(satellite, from)) is { } stop ? [stop] : [];

    private Pose Left(double earlySeconds) => last?.PoseAt(last.Activity.EndSeconds - earlySeconds) ?? opening;

    private Pose Arriving(double lateSeconds) => next!.PoseAt(next.Activity.StartSeconds + lateSeconds);

    private Orientation RestAt(double seconds) => flight.Body!.RestAt(seconds) ?? Left(0).Attitude;

    private Pose RestPoseAt(double seconds) => Pose.Along(RestAt, seconds);

    /// <summary>Where a gap's turns begin or end, with what that asks inside the activity.</summary>
    private sealed record End(Pose Pose, PathPiece[] Inside);
}
