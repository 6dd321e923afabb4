using Orbitflow.Contracts;
using Orbitflow.Orbits;

namespace Orbitflow.Flight;

/// <summary>The sky as seen from one site.</summary>
public sealed class SiteView
{
    private readonly DateTimeOffset origin;
    private readonly Vec3 east;
    private readonly Vec3 north;

    public SiteView(Site site, Horizon horizon)
    {
        origin = horizon.Start;
        FixedPositionKm = Earth.FixedPositionKm(site);
        FixedUp = Earth.FixedUp(site);
        east = Earth.FixedEast(site);
        north = FixedUp.Cross(east);
    }

    public Vec3 FixedPositionKm { get; }

    /// <summary>The geodetic vertical, Earth-fixed.</summary>
    public Vec3 FixedUp { get; }

    public Look LookAt(Vec3 satelliteTemeKm, double seconds)
    {
        var spin = Earth.GmstRadians(origin, seconds);
        var satellite = satelliteTemeKm.TurnedAboutZ(-spin);
        var toSatellite = (satellite - FixedPositionKm).Unit();
        var azimuth = double.RadiansToDegrees(Math.Atan2(toSatellite.Dot(east), toSatellite.Dot(north)));
        return new(
            seconds,
            (-toSatellite).TurnedAboutZ(spin),
            90 - toSatellite.AngleDegTo(FixedUp),
            azimuth < 0 ? azimuth + 360 : azimuth,
            toSatellite.AngleDegTo(satellite));
    }

    /// <summary>The pointing of <see cref="LookAt"/>, without the angles.</summary>
    public Vec3 PointingFrom(Vec3 satelliteTemeKm, double seconds) =>
        (FixedPositionKm.TurnedAboutZ(Earth.GmstRadians(origin, seconds)) - satelliteTemeKm).Unit();

    public double SunElevationDeg(double seconds) =>
        90 - Sun.DirectionTeme(origin, seconds).AngleDegTo(FixedUp.TurnedAboutZ(Earth.GmstRadians(origin, seconds)));
}
