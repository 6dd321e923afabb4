using Orbitflow.Contracts;
using Orbitflow.Orbits;
using Orbitflow.Orders;

namespace Orbitflow.Flight;

/// <summary>How a satellite and a site stand to each other at one moment.</summary>
/// <param name="Seconds">From the horizon's start.</param>
/// <param name="Pointing">The TEME unit vector from the satellite to the site.</param>
/// <param name="ElevationDeg">Of the satellite, from the site's geodetic horizon.</param>
/// <param name="AzimuthDeg">Of the satellite, clockwise from north.</param>
/// <param name="OffNadirDeg">Of the site, from the satellite's geocentric nadir.</param>
public readonly record struct Look(double Seconds, Vec3 Pointing, double ElevationDeg, double AzimuthDeg, double OffNadirDeg)
{
    /// <summary>The satellite's. Set in the looks of an activity.</summary>
    public SatelliteAxes Axes { get; init; }

    /// <summary>Earth-fixed: the site, the relay, or the ground under a sweep's boresight.</summary>
    public Vec3 PlaceKm { get; init; }

    /// <summary>The geodetic vertical there.</summary>
    public Vec3 Up { get; init; }

    public double RangeKm => (PlaceKm - Axes.PositionKm).Length;

    public Vec3 FixedSight => (PlaceKm - Axes.PositionKm).Unit();

    public double SinElevation => double.SinPi(ElevationDeg / 180);

    /// <summary>This look as the middle of a stereo view.</summary>
    internal ViewGeometry AsViewBy(Satellite satellite) => new(Seconds, FixedSight, RangeKm * satellite.Camera?.PixelMicroradians / 1000);
}
