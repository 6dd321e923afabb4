using Orbitflow.Orbits;

namespace Orbitflow.Access;

/// <summary>The Sun stands at least this high over a site. The margin is the difference of the sines.</summary>
internal readonly struct SunAbove(Sky sky, Vec3 up, double limitDeg) : ILimit
{
    private readonly double sinLimit = double.SinPi(limitDeg / 180);

    public double MostBend => 1.01 * Earth.RotationRadiansPerSec * Earth.RotationRadiansPerSec;

    public double MarginAt(double seconds) => sky.SunFixed(seconds).Dot(up) - sinLimit;
}
