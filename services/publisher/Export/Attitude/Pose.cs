using Orbitflow.Orbits;
using Orbitflow.Orders;

namespace Orbitflow.Publisher;

/// <summary>An attitude at one moment, and how fast it turns.</summary>
/// <param name="Seconds">From the horizon's start.</param>
/// <param name="Attitude">At that moment.</param>
/// <param name="DegPerSec">The rate, along its axis in TEME.</param>
internal readonly record struct Pose(double Seconds, Orientation Attitude, Vec3 DegPerSec = default)
{
    private const double DifferenceSeconds = 0.01;

    /// <summary>Of a body that follows a rule.</summary>
    public static Pose Along(Func<double, Orientation> attitudeAt, double seconds)
    {
        var (before, after) = (attitudeAt(seconds - DifferenceSeconds), attitudeAt(seconds + DifferenceSeconds));
        return new(seconds, attitudeAt(seconds), before.AxisTo(after) * (before.AngleDegTo(after) / (2 * DifferenceSeconds)));
    }

    /// <summary>With no turn about the boresight.</summary>
    public Pose WithoutSpin() => this with { DegPerSec = DegPerSec - (Attitude.Boresight * DegPerSec.Dot(Attitude.Boresight)) };
}
