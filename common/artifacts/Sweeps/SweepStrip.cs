using System.Numerics;
using MemoryPack;

namespace Orbitflow.Artifacts;

/// <summary>Consecutive grid moments through which a satellite can hold one roll over an area. Its sweeps are the parts of it.</summary>
/// <param name="Target">Indexes the mission's targets.</param>
/// <param name="RollDeg">Positive to the right.</param>
/// <param name="FirstStep">The grid step of the first moment.</param>
/// <param name="Pointings">The boresight at each moment, in TEME.</param>
/// <param name="SinElevations">Of the satellite, from the ground under the boresight, at each moment.</param>
/// <param name="BackboneSteps">As in <see cref="ImageNodes"/>, for a sweep that ends at each moment.</param>
/// <param name="PointsBefore">How many of <paramref name="Points"/> have been crossed by each moment.</param>
/// <param name="Points">The lattice points that it covers, step by step.</param>
[MemoryPackable]
public sealed partial record SweepStrip(
    int Target,
    double RollDeg,
    int FirstStep,
    Vector3[] Pointings,
    float[] SinElevations,
    int[] BackboneSteps,
    int[] PointsBefore,
    int[] Points);
