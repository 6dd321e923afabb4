using Orbitflow.Contracts;
using Orbitflow.Orbits;
using Orbitflow.Orders;

namespace Orbitflow.Flight;

/// <summary>The sky as seen from one site.</summary>
public sealed class SiteView
{
    private readonly DateTimeOffset origin;
    private readonly Vec3 east;
    private readonly IPropagator? relay;
    private readonly double? rollDeg;
    private readonly TaskPointing? taskPointing;

    /// <summary>For a sweep, the site is wherever its boresight meets the ground.</summary>
    public SiteView(Site site, Horizon horizon, double? rollDeg)
        : this(site, horizon) => this.rollDeg = site is Target { Area: not null } ? rollDeg ?? 0 : null;

    public SiteView(Site site, Horizon horizon)
    {
        Horizon = horizon;
        origin = horizon.Start;
        FixedPositionKm = Earth.FixedPositionKm(site);
        FixedUp = Earth.FixedUp(site);
        east = Earth.FixedEast(site);
        relay = site is Station { IsRelay: true } station ? Propagators.ForRelay(station, origin) : null;
        taskPointing = (site as TaskSite)?.Task.Pointing;
    }

    public Horizon Horizon { get; }

    /// <summary>Null unless it is of a sweep.</summary>
    internal double? RollDeg => rollDeg;

    public Vec3 FixedPositionKm { get; }

    /// <summary>The geodetic vertical, Earth-fixed.</summary>
    public Vec3 FixedUp { get; }

    /// <summary>For a site that stays in one place.</summary>
    public Look LookAt(Vec3 satelliteTemeKm, double seconds)
    {
        var spin = Earth.GmstRadians(origin, seconds);
        return LookAt(satelliteTemeKm.TurnedAboutZ(-spin), FixedPositionKm, FixedUp, east, seconds, spin);
    }

    /// <summary>For any site. Null where a boresight misses the Earth, or a relay's orbit does not hold.</summary>
    public Look? LookFrom(OrbitState satelliteTeme, double seconds)
    {
        var spin = Earth.GmstRadians(origin, seconds);
        var axes = SatelliteAxes.OfTeme(satelliteTeme, spin);
        if (taskPointing is { } held)
        {
            var frame = LocalFrame.Of(satelliteTeme, origin, seconds);
            var boresight = frame.At(held).Boresight;
            return new(seconds, boresight, ElevationDeg: 90, AzimuthDeg: 0, boresight.AngleDegTo(frame.Down)) { Axes = axes };
        }

        if (relay is null && rollDeg is null)
        {
            return LookAt(axes.PositionKm, FixedPositionKm, FixedUp, east, seconds, spin) with { Axes = axes };
        }

        var found = relay is null ? Earth.SurfaceHitKm(axes.PositionKm, axes.Boresight(rollDeg!.Value))
            : relay.TryStateAt(seconds, out var state) ? state.PositionKm.TurnedAboutZ(-spin)
            : null;
        if (found is not { } placeKm)
        {
            return null;
        }

        var eastThere = new Vec3(0, 1, 0).TurnedAboutZ(Math.Atan2(placeKm.Y, placeKm.X));
        return LookAt(axes.PositionKm, placeKm, Earth.UpAt(placeKm), eastThere, seconds, spin) with { Axes = axes };
    }

    /// <summary>The pointing of <see cref="LookAt(Vec3, double)"/>, without the angles.</summary>
    public Vec3 PointingFrom(Vec3 satelliteTemeKm, double seconds) =>
        (FixedPositionKm.TurnedAboutZ(Earth.GmstRadians(origin, seconds)) - satelliteTemeKm).Unit();

    public double SunElevationDeg(double seconds) => SunElevationDeg(FixedUp, seconds);

    /// <summary>At the place that the look is of.</summary>
    public double SunElevationDeg(Look look) => SunElevationDeg(look.Up, look.Seconds);

    private static Look LookAt(Vec3 satelliteKm, Vec3 placeKm, Vec3 up, Vec3 east, double seconds, double spinRadians)
    {
        var toSatellite = (satelliteKm - placeKm).Unit();
        var azimuth = double.RadiansToDegrees(Math.Atan2(toSatellite.Dot(east), toSatellite.Dot(up.Cross(east))));
        var pointing = (-toSatellite).TurnedAboutZ(spinRadians);
        var elevationDeg = 90 - toSatellite.AngleDegTo(up);
        return new(seconds, pointing, elevationDeg, azimuth < 0 ? azimuth + 360 : azimuth, toSatellite.AngleDegTo(satelliteKm))
        {
            PlaceKm = placeKm,
            Up = up,
        };
    }

    private double SunElevationDeg(Vec3 up, double seconds) =>
        90 - Sun.DirectionTeme(origin, seconds).AngleDegTo(up.TurnedAboutZ(Earth.GmstRadians(origin, seconds)));
}
