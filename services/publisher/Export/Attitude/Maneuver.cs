using System.Numerics;
using Orbitflow.Contracts;
using Orbitflow.Orbits;

namespace Orbitflow.Publisher;

/// <summary>A boresight at one moment: a TEME unit vector, and how fast that changes.</summary>
internal readonly record struct Sighting(double Seconds, Vec3 Pointing, Vec3 PerSec = default);

/// <summary>
/// A turn from one moving boresight to another: a change of rate at full acceleration, a steady rate, and another change. It is worked
/// in longitude and latitude about the great circle between the two, as a complex number of radians.
/// </summary>
internal sealed class Maneuver
{
    /// <summary>Leaves room for the curvature of the sphere, which the plane does not have.</summary>
    private const double AccelerationShare = 0.99;
    private const int MostIterations = 300;

    private readonly Sighting from;
    private readonly Vec3 ahead, pole;
    private readonly Complex firstRate, lastRate, rate, whole;
    private readonly double seconds, acceleration;

    private Maneuver(Satellite satellite, Sighting from, Sighting to)
    {
        this.from = from;
        seconds = to.Seconds - from.Seconds;
        var isFromRestToRest = from.PerSec == default && to.PerSec == default;
        acceleration =
            double.DegreesToRadians(satellite.SlewAccelDegPerSec2 ?? double.PositiveInfinity) * (isFromRestToRest ? 1 : AccelerationShare);
        var normal = from.Pointing.Cross(to.Pointing);
        pole = (normal.Length > 1e-9 ? normal : from.Pointing.Cross(Math.Abs(from.Pointing.X) < 0.9 ? new(1, 0, 0) : new(0, 1, 0))).Unit();
        ahead = pole.Cross(from.Pointing);
        whole = double.DegreesToRadians(from.Pointing.AngleDegTo(to.Pointing));
        firstRate = new(from.PerSec.Dot(ahead), from.PerSec.Dot(pole));
        lastRate = new(to.PerSec.Dot(pole.Cross(to.Pointing)), to.PerSec.Dot(pole));
        rate = whole / seconds;
        for (var iteration = 0; iteration < MostIterations && RampSeconds(firstRate) + RampSeconds(lastRate) <= 2 * seconds; iteration++)
        {
            rate += (whole - Offset(seconds)) / seconds;
        }

        var mostRate = Math.Max(double.DegreesToRadians(satellite.MaxSlewDegPerSec), Math.Max(firstRate.Magnitude, lastRate.Magnitude));
        IsPossible = seconds > 0 && (whole - Offset(seconds)).Magnitude < 1e-7
            && RampSeconds(firstRate) + RampSeconds(lastRate) <= seconds && rate.Magnitude <= mostRate * (1 + 1e-9);
    }

    public double StartSeconds => from.Seconds;

    public double EndSeconds => from.Seconds + seconds;

    private bool IsPossible { get; }

    /// <summary>Null if the satellite's rate and acceleration do not allow it.</summary>
    public static Maneuver? Between(Satellite satellite, Sighting from, Sighting to) =>
        new Maneuver(satellite, from, to) is { IsPossible: true } maneuver ? maneuver : null;

    /// <summary>Where a moving boresight comes to rest soonest.</summary>
    public static Sighting Stop(Satellite satellite, Sighting from)
    {
        const double Leisure = 1.25;
        var seconds = Leisure * double.RadiansToDegrees(from.PerSec.Length) / (satellite.SlewAccelDegPerSec2 ?? double.PositiveInfinity);
        return new(from.Seconds + seconds, (from.Pointing + (from.PerSec * (seconds / 2))).Unit());
    }

    public Vec3 PointingAt(double moment)
    {
        var offset = Offset(Math.Clamp(moment - from.Seconds, 0, seconds));
        var level = (from.Pointing * Math.Cos(offset.Real)) + (ahead * Math.Sin(offset.Real));
        return (level * Math.Cos(offset.Imaginary)) + (pole * Math.Sin(offset.Imaginary));
    }

    private double RampSeconds(Complex endRate) => (rate - endRate).Magnitude / acceleration;

    private Complex Offset(double elapsed)
    {
        var (first, last) = (RampSeconds(firstRate), RampSeconds(lastRate));
        var inFirst = elapsed == seconds ? first : Math.Min(elapsed, first);
        var inLast = elapsed == seconds ? last : Math.Max(0, elapsed - (seconds - last));
        return (rate * elapsed)
            + (inFirst > 0 ? (firstRate - rate) * (inFirst - (inFirst * inFirst / (2 * first))) : 0)
            + (inLast > 0 ? (lastRate - rate) * (inLast * inLast / (2 * last)) : 0);
    }
}
