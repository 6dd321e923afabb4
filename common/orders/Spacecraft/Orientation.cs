using Orbitflow.Orbits;

namespace Orbitflow.Orders;

/// <summary>An attitude: the unit quaternion that turns body axes into TEME. The framework's own has only single precision.</summary>
internal readonly record struct Orientation(Vec3 Vector, double Scalar)
{
    /// <summary>Body +Z.</summary>
    public Vec3 Boresight => Apply(new(0, 0, 1));

    /// <summary>The attitude with +Z along a boresight, and +X along a reference made square to that.</summary>
    public static Orientation Of(Vec3 boresight, Vec3 reference)
    {
        var z = boresight.Unit();
        var x = (reference - (z * reference.Dot(z))).Unit();
        var tilted = Least(new(0, 0, 1), z);
        var tiltedX = tilted.Apply(new(1, 0, 0));
        return tilted.Turned(z, double.RadiansToDegrees(Math.Atan2(tiltedX.Cross(x).Dot(z), tiltedX.Dot(x))));
    }

    /// <summary>From x, y, z and the scalar.</summary>
    public static Orientation Of(IReadOnlyList<double> parts) => new Orientation(new(parts[0], parts[1], parts[2]), parts[3]).Unit();

    /// <summary>The least turn that takes one unit vector to another.</summary>
    public static Orientation Least(Vec3 from, Vec3 to) => 1 + from.Dot(to) < 1e-12
        ? new(from.Cross(Math.Abs(from.X) < 0.9 ? new(1, 0, 0) : new(0, 1, 0)).Unit(), 0)
        : new Orientation(from.Cross(to), 1 + from.Dot(to)).Unit();

    public double[] ToParts() => [Vector.X, Vector.Y, Vector.Z, Scalar];

    public Vec3 Apply(Vec3 body) => body + (Vector.Cross(Vector.Cross(body) + (body * Scalar)) * 2);

    /// <summary>This turn, made after another.</summary>
    public Orientation After(Orientation first) => new Orientation(
        (first.Vector * Scalar) + (Vector * first.Scalar) + Vector.Cross(first.Vector),
        (Scalar * first.Scalar) - Vector.Dot(first.Vector)).Unit();

    /// <summary>The attitude after a turn about a TEME unit vector.</summary>
    public Orientation Turned(Vec3 axis, double degrees) =>
        new Orientation(axis * double.SinPi(degrees / 360), double.CosPi(degrees / 360)).After(this);

    /// <summary>The angle of the one rotation between the two.</summary>
    public double AngleDegTo(Orientation other) =>
        double.RadiansToDegrees(2 * Math.Atan2(SineAxisTo(other).Length, Math.Abs(HalfCosineTo(other))));

    /// <summary>The TEME axis of that rotation. Any will do if the two are the same.</summary>
    public Vec3 AxisTo(Orientation other) =>
        SineAxisTo(other) is { Length: > 1e-15 } axis ? axis.Unit() * (HalfCosineTo(other) < 0 ? -1 : 1) : Boresight;

    /// <summary>How near the boresight comes to a direction in that rotation.</summary>
    public double NearestDegOnTurnTo(Orientation other, Vec3 direction)
    {
        // The boresight runs round a cone about the axis, so its cosine to the direction is a constant plus a sine wave.
        var (axis, start) = (AxisTo(other), Boresight);
        var steady = start.Dot(axis) * direction.Dot(axis);
        var (inPhase, across) = (start.Dot(direction) - steady, axis.Cross(start).Dot(direction));
        var peakDeg = double.RadiansToDegrees(Math.Atan2(across, inPhase));
        var cosine = peakDeg > 0 && peakDeg < AngleDegTo(other) ? steady + double.Hypot(inPhase, across)
            : Math.Max(start.Dot(direction), other.Boresight.Dot(direction));
        return double.RadiansToDegrees(Math.Acos(Math.Clamp(cosine, -1, 1)));
    }

    private double HalfCosineTo(Orientation other) => (Scalar * other.Scalar) + Vector.Dot(other.Vector);

    private Vec3 SineAxisTo(Orientation other) => (other.Vector * Scalar) - (Vector * other.Scalar) + Vector.Cross(other.Vector);

    private Orientation Unit() => 1 / double.Hypot(Vector.Length, Scalar) is var factor ? new(Vector * factor, Scalar * factor) : this;
}
