namespace Orbitflow.Orbits.Sgp4;

/// <summary>
/// The constants that element sets are fitted with. Throughout SGP4, lengths are in Earth radii, times in minutes and angles in radians.
/// </summary>
internal static class Wgs72
{
    public const double RadiusKm = 6378.135;
    public const double J2 = 0.001082616;
    public const double J3 = -0.00000253881;
    public const double J4 = -0.00000165597;

    /// <summary>The mean motion of an orbit of one Earth radius, which is the root of the gravitational parameter.</summary>
    public static readonly double Ke = 60 / Math.Sqrt(RadiusKm * RadiusKm * RadiusKm / 398600.8);

    public static double SemiMajorAxis(double meanMotion) => Math.Pow(Ke / meanMotion, 2.0 / 3);
}
