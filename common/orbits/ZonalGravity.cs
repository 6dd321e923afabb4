namespace Orbitflow.Orbits;

/// <summary>The Earth's pull with the zonal terms J2, J3 and J4 of EGM96, in any frame whose z axis is the pole.</summary>
internal static class ZonalGravity
{
    private const double J3 = -2.53265649e-6;
    private const double J4 = -1.61962159e-6;
    private const double LongestStepSeconds = 10;

    public static OrbitState Fly(OrbitState start, double seconds) => Coast.Fly(start, seconds, LongestStepSeconds, AccelerationKmPerSec2);

    /// <summary>Term n pulls outwards by the slope of Legendre polynomial n + 1, and southwards by that of polynomial n.</summary>
    private static Vec3 AccelerationKmPerSec2(Vec3 positionKm)
    {
        var radiusKm = positionKm.Length;
        var sine = positionKm.Z / radiusKm;
        var square = sine * sine;
        var slope2 = 3 * sine;
        var slope3 = ((15 * square) - 3) / 2;
        var slope4 = sine * ((35 * square) - 15) / 2;
        var slope5 = ((((315 * square) - 210) * square) + 15) / 8;

        var ratio = Earth.EquatorialRadiusKm / radiusKm;
        var weight2 = Earth.J2 * ratio * ratio;
        var weight3 = J3 * ratio * ratio * ratio;
        var weight4 = J4 * ratio * ratio * ratio * ratio;
        var outwards = (weight2 * slope3) + (weight3 * slope4) + (weight4 * slope5) - 1;
        var southwards = (weight2 * slope2) + (weight3 * slope3) + (weight4 * slope4);
        return ((positionKm * (outwards / radiusKm)) - new Vec3(0, 0, southwards)) * (Earth.GravityKm3PerSec2 / (radiusKm * radiusKm));
    }
}
