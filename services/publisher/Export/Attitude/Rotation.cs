using Orbitflow.Orbits;

namespace Orbitflow.Publisher;

/// <summary>A unit quaternion in double precision, which the framework's is not.</summary>
internal readonly record struct Rotation(Vec3 Vector, double Scalar)
{
    /// <summary>The least turn that takes one unit vector to another.</summary>
    public static Rotation Between(Vec3 from, Vec3 to) => 1 + from.Dot(to) < 1e-12
        ? new(from.Cross(Math.Abs(from.X) < 0.9 ? new(1, 0, 0) : new(0, 1, 0)).Unit(), 0)
        : new Rotation(from.Cross(to), 1 + from.Dot(to)).Unit();

    /// <summary>This turn, made after another.</summary>
    public Rotation After(Rotation first) => new Rotation(
        (first.Vector * Scalar) + (Vector * first.Scalar) + Vector.Cross(first.Vector),
        (Scalar * first.Scalar) - Vector.Dot(first.Vector)).Unit();

    private Rotation Unit() => 1 / double.Hypot(Vector.Length, Scalar) is var factor ? new(Vector * factor, Scalar * factor) : this;
}
