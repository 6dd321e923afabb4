using Orbitflow.Flight;
using Orbitflow.Orbits;

namespace Orbitflow.Publisher;

/// <summary>The Earth-fixed space that a site sees at or above its minimum elevation.</summary>
internal sealed class ElevationCone(SiteView view, double minElevationDeg)
{
    private const double MostGeodeticTiltDeg = 0.2;

    private readonly (double Sin, double Cos) slope = Math.SinCos(double.DegreesToRadians(minElevationDeg));

    /// <summary>Geocentric, of the site.</summary>
    public double LatitudeRadians => Math.Asin(view.FixedPositionKm.Unit().Z);

    /// <summary>The distance to the cone; zero or less inside it.</summary>
    public double KmOutside(Vec3 fixedKm)
    {
        var sight = fixedKm - view.FixedPositionKm;
        var (up, level) = (sight.Dot(view.FixedUp), sight.Cross(view.FixedUp).Length);
        var apexIsNearest = slope.Sin > 0 && (level * slope.Cos) + (up * slope.Sin) < 0;
        return apexIsNearest ? sight.Length : (level * slope.Sin) - (up * slope.Cos);
    }

    /// <summary>The widest angle at the Earth's centre between the site and a point of the cone within that radius.</summary>
    public double ReachRadians(double radiusKm)
    {
        var elevation = double.DegreesToRadians(minElevationDeg - MostGeodeticTiltDeg);
        return Math.Acos(Math.Min(1, view.FixedPositionKm.Length * Math.Cos(elevation) / radiusKm)) - elevation;
    }
}
