using MemoryPack;
using Orbitflow.Orbits;

namespace Orbitflow.Artifacts;

/// <summary>TEME positions and velocities at equal steps from <paramref name="StartSeconds"/>. Empty if the orbit never holds.</summary>
[MemoryPackable]
public sealed partial record SampledTrack(double StartSeconds, double StepSeconds, Vec3[] PositionsKm, Vec3[] VelocitiesKmPerSec)
{
    /// <summary>The track after each seam or hole of an ephemeris, in order. <see cref="SatelliteWindows"/> stores these.</summary>
    [MemoryPackIgnore]
    public IReadOnlyList<SampledTrack> Later { get; init; } = [];

    /// <summary>The first piece and the later ones, each by itself.</summary>
    public IReadOnlyList<SampledTrack> Pieces() => Later.Count == 0 ? [this] : [this with { Later = [] }, .. Later];

    /// <summary>Cubic Hermite interpolation between the two nearest samples of the last piece that has begun.</summary>
    public Vec3 PositionKmAt(double seconds)
    {
        for (var index = Later.Count - 1; index >= 0; index--)
        {
            if (Later[index].StartSeconds <= seconds + PlanningGrid.ToleranceSeconds)
            {
                return Later[index].PositionKmAt(seconds);
            }
        }

        var steps = (seconds - StartSeconds) / StepSeconds;
        var before = Math.Clamp((int)steps, 0, PositionsKm.Length - 2);
        var u = steps - before;
        var chord = PositionsKm[before + 1] - PositionsKm[before];
        var tangents = (VelocitiesKmPerSec[before] * (1 - u)) - (VelocitiesKmPerSec[before + 1] * u);
        return PositionsKm[before] + (chord * (u * u * (3 - (2 * u)))) + (tangents * (StepSeconds * u * (1 - u)));
    }

    /// <summary>The position, and how fast that changes.</summary>
    public OrbitState StateAt(double seconds)
    {
        const double HalfSpanSeconds = 0.05;
        var piece = Later.LastOrDefault(later => later.StartSeconds <= seconds + PlanningGrid.ToleranceSeconds) ?? this;
        piece = piece.Later.Count > 0 ? piece with { Later = [] } : piece;
        var travelKm = piece.PositionKmAt(seconds + HalfSpanSeconds) - piece.PositionKmAt(seconds - HalfSpanSeconds);
        return new(piece.PositionKmAt(seconds), travelKm * (0.5 / HalfSpanSeconds));
    }
}
