namespace Orbitflow.Orbits;

/// <summary>
/// Bridges a gap in an ephemeris that is too wide for a polynomial, by flying into it from both ends under gravity with J2.
/// </summary>
internal static class Coast
{
    private const double LongestStepSeconds = 20;

    /// <summary>
    /// The state <paramref name="since"/> seconds after one TEME state and <paramref name="until"/> seconds before the next.
    /// </summary>
    public static OrbitState Between(OrbitState before, double since, OrbitState after, double until)
    {
        var forwards = Fly(before, since, LongestStepSeconds, Gravity);
        var backwards = Fly(after, -until, LongestStepSeconds, Gravity);
        var u = since / (since + until);
        var (weight, weightRate) = (u * u * (3 - (2 * u)), 6 * u * (1 - u) / (since + until));
        var miss = backwards.PositionKm - forwards.PositionKm;
        return new(
            forwards.PositionKm + (miss * weight),
            (forwards.VelocityKmPerSec * (1 - weight)) + (backwards.VelocityKmPerSec * weight) + (miss * weightRate));
    }

    /// <summary>Runge-Kutta-Nyström, of fourth order.</summary>
    public static OrbitState Fly(OrbitState start, double seconds, double longestStepSeconds, Func<Vec3, Vec3> gravity)
    {
        var (position, velocity) = start;
        var steps = Math.Ceiling(Math.Abs(seconds) / longestStepSeconds);
        var h = seconds / steps;
        for (var step = 0; step < steps; step++)
        {
            var first = gravity(position);
            var middle = gravity(position + (velocity * (h / 2)) + (first * (h * h / 8)));
            var last = gravity(position + (velocity * h) + (middle * (h * h / 2)));
            position += (velocity * h) + ((first + (middle * 2)) * (h * h / 6));
            velocity += (first + (middle * 4) + last) * (h / 6);
        }

        return new(position, velocity);
    }

    private static Vec3 Gravity(Vec3 position)
    {
        var r2 = position.Dot(position);
        var oblateness = 1.5 * Earth.J2 * Earth.EquatorialRadiusKm * Earth.EquatorialRadiusKm / r2;
        var radial = position * (1 + (oblateness * (1 - (5 * position.Z * position.Z / r2))));
        return (radial + new Vec3(0, 0, 2 * oblateness * position.Z)) * (-Earth.GravityKm3PerSec2 / (r2 * Math.Sqrt(r2)));
    }
}
