using System.Numerics;
using Orbitflow.Contracts;

namespace Orbitflow.Artifacts;

/// <summary>The slew rule as graph and solver apply it: accelerate, coast, brake, settle.</summary>
public readonly record struct Agility(double RateDegPerSec, double AccelDegPerSec2, double SettleSeconds)
{
    /// <summary>Covers the rounding of stored pointings, so that no slew that fits is lost to it.</summary>
    public const double ToleranceDeg = 0.001;

    public const double ToleranceSeconds = 1e-6;

    public double LongestSeconds => SecondsFor(180);

    public static Agility Of(Satellite satellite) =>
        new(satellite.MaxSlewDegPerSec, satellite.SlewAccelDegPerSec2 ?? double.PositiveInfinity, satellite.SettleSeconds);

    public static double AngleDeg(Vector3 from, Vector3 to) =>
        double.RadiansToDegrees(2 * Math.Atan2((from - to).Length(), (from + to).Length()));

    public double SecondsFor(double degrees) => MovingSecondsFor(degrees) + SettleSeconds;

    public double MovingSecondsFor(double degrees) =>
        degrees * AccelDegPerSec2 < RateDegPerSec * RateDegPerSec
            ? 2 * Math.Sqrt(degrees / AccelDegPerSec2)
            : (degrees / RateDegPerSec) + (RateDegPerSec / AccelDegPerSec2);

    public bool Fits(double degrees, double gapSeconds) => SecondsFor(Math.Max(0, degrees - ToleranceDeg)) <= gapSeconds + ToleranceSeconds;

    /// <summary>The widest turn that fits in a gap; negative if the gap is too short even to settle.</summary>
    public double ReachDeg(double gapSeconds)
    {
        var movingSeconds = gapSeconds + ToleranceSeconds - SettleSeconds;
        if (movingSeconds < 0)
        {
            return -1;
        }

        var rampSeconds = RateDegPerSec / AccelDegPerSec2;
        return movingSeconds < 2 * rampSeconds
            ? AccelDegPerSec2 * movingSeconds * movingSeconds / 4
            : (movingSeconds - rampSeconds) * RateDegPerSec;
    }
}
