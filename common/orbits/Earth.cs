using Orbitflow.Contracts;

namespace Orbitflow.Orbits;

/// <summary>The WGS-84 ellipsoid and its rotation, with UT1 = UTC and no polar motion.</summary>
public static class Earth
{
    public const double EquatorialRadiusKm = 6378.137;
    public const double GravityKm3PerSec2 = 398600.4418;
    public const double RotationRadiansPerSec = 7.2921158553e-5;

    internal const double J2 = 1.08262668e-3;

    private const double Flattening = 1 / 298.257223563;
    private const double EccentricitySquared = Flattening * (2 - Flattening);

    /// <summary>Greenwich mean sidereal time (IAU 1982). An Earth-fixed vector turned about z by this angle is in TEME.</summary>
    public static double GmstRadians(DateTimeOffset origin, double seconds)
    {
        // Whole days are whole turns; dropping them first keeps the angle exact to the microsecond.
        var secondsOfDay = origin.UtcDateTime.TimeOfDay.TotalSeconds + seconds;
        var centuries = J2000.CenturiesTo(origin, seconds);
        var siderealSeconds = secondsOfDay + 24110.54841 + (centuries * (8640184.812866 + (centuries * (0.093104 - (centuries * 6.2e-6)))));
        var turns = siderealSeconds / TimeSpan.SecondsPerDay;
        return (turns - Math.Floor(turns)) * Math.Tau;
    }

    public static Vec3 FixedPositionKm(Site site) => FixedPositionKm(FixedUp(site), site.AltitudeMeters);

    /// <summary>The place that has this geodetic vertical.</summary>
    public static Vec3 FixedPositionKm(Vec3 up, double altitudeMeters)
    {
        var normalKm = EquatorialRadiusKm / Math.Sqrt(1 - (EccentricitySquared * up.Z * up.Z));
        return (up * (normalKm + (altitudeMeters / 1000))) - new Vec3(0, 0, EccentricitySquared * normalKm * up.Z);
    }

    /// <summary>The geodetic vertical, as an Earth-fixed unit vector.</summary>
    public static Vec3 FixedUp(Site site) => FixedUp(site.Lat, site.Lon);

    /// <inheritdoc cref="FixedUp(Site)"/>
    public static Vec3 FixedUp(double latDeg, double lonDeg)
    {
        var (sin, cos) = Math.SinCos(double.DegreesToRadians(latDeg));
        return new Vec3(cos, 0, sin).TurnedAboutZ(double.DegreesToRadians(lonDeg));
    }

    /// <summary>The geodetic vertical at a point on the ellipsoid.</summary>
    public static Vec3 UpAt(Vec3 surfaceKm) => (surfaceKm with { Z = surfaceKm.Z / (1 - EccentricitySquared) }).Unit();

    /// <summary>Of a point on the ellipsoid.</summary>
    public static (double LatDeg, double LonDeg) PlaceOf(Vec3 surfaceKm) =>
        (double.AsinPi(UpAt(surfaceKm).Z) * 180, double.Atan2Pi(surfaceKm.Y, surfaceKm.X) * 180);

    /// <summary>Where a ray first meets the ellipsoid. Null if it misses.</summary>
    public static Vec3? SurfaceHitKm(Vec3 fromKm, Vec3 direction)
    {
        // Stretched along its axis, the ellipsoid is a sphere.
        var start = fromKm with { Z = fromKm.Z / (1 - Flattening) };
        var ray = direction with { Z = direction.Z / (1 - Flattening) };
        var towards = -start.Dot(ray);
        var discriminant = (towards * towards) - (ray.Dot(ray) * (start.Dot(start) - (EquatorialRadiusKm * EquatorialRadiusKm)));
        return towards > 0 && discriminant >= 0 ? fromKm + (direction * ((towards - Math.Sqrt(discriminant)) / ray.Dot(ray))) : null;
    }

    /// <summary>An Earth-fixed unit vector. At a pole, it is east along the site's stated meridian.</summary>
    public static Vec3 FixedEast(Site site) => new Vec3(0, 1, 0).TurnedAboutZ(double.DegreesToRadians(site.Lon));

    /// <summary>The velocity that a point fixed to the Earth has in an inertial frame with the same axes.</summary>
    public static Vec3 SpinVelocityKmPerSec(Vec3 positionKm) => new Vec3(-positionKm.Y, positionKm.X, 0) * RotationRadiansPerSec;
}
