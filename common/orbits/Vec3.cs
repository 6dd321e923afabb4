namespace Orbitflow.Orbits;

/// <summary>A Cartesian vector. The member that holds or returns it names its frame and unit.</summary>
public readonly record struct Vec3(double X, double Y, double Z)
{
    public double Length => Math.Sqrt(Dot(this));

    public static Vec3 operator +(Vec3 a, Vec3 b) => new(a.X + b.X, a.Y + b.Y, a.Z + b.Z);

    public static Vec3 operator -(Vec3 a, Vec3 b) => new(a.X - b.X, a.Y - b.Y, a.Z - b.Z);

    public static Vec3 operator -(Vec3 a) => new(-a.X, -a.Y, -a.Z);

    public static Vec3 operator *(Vec3 a, double factor) => new(a.X * factor, a.Y * factor, a.Z * factor);

    public Vec3 Unit() => this * (1 / Length);

    public double Dot(Vec3 other) => (X * other.X) + (Y * other.Y) + (Z * other.Z);

    public Vec3 Cross(Vec3 other) => new((Y * other.Z) - (Z * other.Y), (Z * other.X) - (X * other.Z), (X * other.Y) - (Y * other.X));

    public double AngleDegTo(Vec3 other) => double.RadiansToDegrees(Math.Atan2(Cross(other).Length, Dot(other)));

    /// <summary>Turns the vector anticlockwise about the z axis.</summary>
    public Vec3 TurnedAboutZ(double radians)
    {
        var (sin, cos) = Math.SinCos(radians);
        return new((cos * X) - (sin * Y), (sin * X) + (cos * Y), Z);
    }

    /// <summary>Turns the vector anticlockwise about the x axis.</summary>
    public Vec3 TurnedAboutX(double radians)
    {
        var (sin, cos) = Math.SinCos(radians);
        return new(X, (cos * Y) - (sin * Z), (sin * Y) + (cos * Z));
    }
}
