using Orbitflow.Orbits;

namespace Orbitflow.Flight;

/// <summary>How a satellite and a site stand to each other at one moment.</summary>
/// <param name="Seconds">From the horizon's start.</param>
/// <param name="Pointing">The TEME unit vector from the satellite to the site.</param>
/// <param name="ElevationDeg">Of the satellite, from the site's geodetic horizon.</param>
/// <param name="AzimuthDeg">Of the satellite, clockwise from north.</param>
/// <param name="OffNadirDeg">Of the site, from the satellite's geocentric nadir.</param>
public readonly record struct Look(double Seconds, Vec3 Pointing, double ElevationDeg, double AzimuthDeg, double OffNadirDeg);
