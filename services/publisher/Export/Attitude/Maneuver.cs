using Orbitflow.Contracts;
using Orbitflow.Flight;
using Orbitflow.Orbits;
using Orbitflow.Orders;

namespace Orbitflow.Publisher;

/// <summary>
/// A turn from one moving attitude to another: a change of rate at full acceleration, a steady rate, and another change. It is worked in
/// rotation vectors, in degrees, from the attitude halfway between the two.
/// </summary>
internal sealed class Maneuver
{
    /// <summary>Leaves room for the curvature of rotations, which their vectors do not have.</summary>
    private const double AccelerationShare = 0.97;

    private const double SearchStepSeconds = 0.25;
    private const double MostMissDeg = 1e-6;
    private const int MostIterations = 300;

    private readonly Orientation middle;
    private readonly Vec3 firstRate, lastRate, rate, whole;
    private readonly double startSeconds, seconds, acceleration;
    private readonly bool isPossible;

    private Maneuver(Satellite satellite, Pose from, Pose to)
    {
        (startSeconds, seconds) = (from.Seconds, to.Seconds - from.Seconds);
        var isFromStillToStill = from.DegPerSec == default && to.DegPerSec == default;
        acceleration = (satellite.SlewAccelDegPerSec2 ?? double.PositiveInfinity) * (isFromStillToStill ? 1 : AccelerationShare);
        var goal = Goal(satellite, from.Attitude, to.Attitude);
        whole = from.Attitude.AxisTo(goal) * from.Attitude.AngleDegTo(goal);
        middle = Turned(from.Attitude, whole * 0.5);
        (firstRate, lastRate) = (RateOfVector(whole * -0.5, from.DegPerSec), RateOfVector(whole * 0.5, to.DegPerSec));
        rate = whole * (1 / seconds);
        for (var tries = 0; tries < MostIterations && BothRampsSeconds <= 2 * seconds && Miss.Length > MostMissDeg / 100; tries++)
        {
            rate += Miss * (1 / seconds);
        }

        var mostRate = Math.Max(satellite.MaxSlewDegPerSec, Math.Max(from.DegPerSec.Length, to.DegPerSec.Length));
        isPossible = seconds > 0 && Miss.Length < MostMissDeg && BothRampsSeconds <= seconds && rate.Length <= mostRate * (1 + 1e-9);
    }

    private double BothRampsSeconds => RampSeconds(firstRate) + RampSeconds(lastRate);

    private Vec3 Miss => whole - Offset(seconds);

    /// <summary>Null if the satellite's rate and acceleration do not allow it.</summary>
    public static PathPiece? Between(Satellite satellite, Pose from, Pose to) =>
        new Maneuver(satellite, from, to) is { isPossible: true } maneuver ? new(from.Seconds, to.Seconds, maneuver.AttitudeAt) : null;

    /// <summary>The turn that meets a moving attitude first. Null if none does by the given moment.</summary>
    public static PathPiece? Soonest(Satellite satellite, Pose from, Func<double, Pose> toAt, double untilSeconds) =>
        Durations(satellite, from, toAt(from.Seconds), untilSeconds - from.Seconds)
            .Select(seconds => Between(satellite, from, toAt(from.Seconds + seconds))).FirstOrDefault(turn => turn is not null);

    /// <summary>The turn that leaves a moving attitude last. Null if it would have to leave before the given moment.</summary>
    public static PathPiece? Latest(Satellite satellite, Func<double, Pose> fromAt, Pose to, double sinceSeconds) =>
        Durations(satellite, fromAt(to.Seconds), to, to.Seconds - sinceSeconds)
            .Select(seconds => Between(satellite, fromAt(to.Seconds - seconds), to)).FirstOrDefault(turn => turn is not null);

    /// <summary>Where a moving body comes to a stand soonest.</summary>
    public static Pose Stop(Satellite satellite, Pose from)
    {
        const double Leisure = 1.25;
        var seconds = Leisure * from.DegPerSec.Length / (satellite.SlewAccelDegPerSec2 ?? double.PositiveInfinity);
        return new(from.Seconds + seconds, Turned(from.Attitude, from.DegPerSec * (seconds / 2)));
    }

    /// <summary>A satellite with only a line of sight takes the least turn to it.</summary>
    private static Orientation Goal(Satellite satellite, Orientation from, Orientation to) =>
        satellite.Attitude is null ? Orientation.Least(from.Boresight, to.Boresight).After(from) : to;

    private static IEnumerable<double> Durations(Satellite satellite, Pose from, Pose to, double mostSeconds)
    {
        var degrees = from.Attitude.AngleDegTo(Goal(satellite, from.Attitude, to.Attitude));
        var fromStillSeconds = Slew.SecondsToTurn(satellite, degrees) - satellite.SettleSeconds;
        for (var seconds = fromStillSeconds + (SearchStepSeconds / 5); seconds < mostSeconds; seconds += SearchStepSeconds)
        {
            yield return seconds;
        }

        if (mostSeconds > 0)
        {
            yield return mostSeconds;
        }
    }

    private static Orientation Turned(Orientation attitude, Vec3 degrees) =>
        degrees.Length > 0 ? attitude.Turned(degrees.Unit(), degrees.Length) : attitude;

    /// <summary>How fast a rotation vector changes while the body turns at a rate: the inverse of the rotations' Jacobian.</summary>
    private static Vec3 RateOfVector(Vec3 vectorDeg, Vec3 degPerSec)
    {
        if (double.DegreesToRadians(vectorDeg.Length / 2) is not (> 1e-9 and var halfRadians))
        {
            return degPerSec;
        }

        var axis = vectorDeg.Unit();
        var along = axis * degPerSec.Dot(axis);
        return along + ((degPerSec - along) * (halfRadians / Math.Tan(halfRadians))) - (axis.Cross(degPerSec) * halfRadians);
    }

    private Orientation AttitudeAt(double moment) => Turned(middle, Offset(Math.Clamp(moment - startSeconds, 0, seconds)) - (whole * 0.5));

    private double RampSeconds(Vec3 endRate) => (rate - endRate).Length / acceleration;

    private Vec3 Offset(double elapsed)
    {
        var (first, last) = (RampSeconds(firstRate), RampSeconds(lastRate));
        var inFirst = elapsed == seconds ? first : Math.Min(elapsed, first);
        var inLast = elapsed == seconds ? last : Math.Max(0, elapsed - (seconds - last));
        return (rate * elapsed)
            + ((firstRate - rate) * (inFirst > 0 ? inFirst - (inFirst * inFirst / (2 * first)) : 0))
            + ((lastRate - rate) * (inLast > 0 ? inLast * inLast / (2 * last) : 0));
    }
}
