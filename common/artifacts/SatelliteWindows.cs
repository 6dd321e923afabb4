using System.Runtime.InteropServices;
using MemoryPack;
using Orbitflow.Orbits;

namespace Orbitflow.Artifacts;

/// <summary>
/// What the access stage finds for one satellite. Times are seconds from the horizon's start.
/// Outages, forbidden entries and cancellations play no part, so those events leave it valid.
/// </summary>
/// <param name="Satellite">The satellite's id.</param>
/// <param name="Track">Where it is, so that later stages need not propagate it again.</param>
/// <param name="Targets">Ordered by site, then by start.</param>
/// <param name="Stations">Ordered by site, then by start.</param>
/// <param name="Eclipses">In time order; found only for a satellite with a battery.</param>
/// <param name="Warnings">Such as a decay, stale elements or an ephemeris that ends early.</param>
[MemoryPackable]
public sealed partial record SatelliteWindows(
    string Satellite, SampledTrack Track, AccessWindow[] Targets, AccessWindow[] Stations, Interval[] Eclipses, string[] Warnings);

/// <summary>A stretch in which every limit of a site holds. <paramref name="Site"/> indexes the mission's targets or stations.</summary>
[StructLayout(LayoutKind.Sequential, Pack = 4)] // Padding would be stored too, and equal windows would hash apart.
public readonly record struct AccessWindow(int Site, double StartSeconds, double EndSeconds);

public readonly record struct Interval(double StartSeconds, double EndSeconds);

/// <summary>TEME positions and velocities at equal steps from <paramref name="StartSeconds"/>. Empty if the orbit never holds.</summary>
[MemoryPackable]
public sealed partial record SampledTrack(double StartSeconds, double StepSeconds, Vec3[] PositionsKm, Vec3[] VelocitiesKmPerSec)
{
    /// <summary>Cubic Hermite interpolation between the two nearest samples.</summary>
    public Vec3 PositionKmAt(double seconds)
    {
        var steps = (seconds - StartSeconds) / StepSeconds;
        var before = Math.Clamp((int)steps, 0, PositionsKm.Length - 2);
        var u = steps - before;
        var chord = PositionsKm[before + 1] - PositionsKm[before];
        var tangents = (VelocitiesKmPerSec[before] * (1 - u)) - (VelocitiesKmPerSec[before + 1] * u);
        return PositionsKm[before] + (chord * (u * u * (3 - (2 * u)))) + (tangents * (StepSeconds * u * (1 - u)));
    }
}
