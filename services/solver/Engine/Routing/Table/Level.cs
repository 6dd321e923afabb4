using System.Runtime.CompilerServices;

namespace Orbitflow.Solver.Routing;

/// <summary>An amount of memory, as a whole number of levels and a share of the next.</summary>
internal readonly record struct Level(int Below, float Share)
{
    public const double Tolerance = 1e-6;

    public int Above => Share > 0 ? Below + 1 : Below;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Level Of(double levels)
    {
        var below = (int)(levels + Tolerance);
        return new(below, levels - below < Tolerance ? 0 : (float)(levels - below));
    }

    /// <summary>A value between those of the two levels. What is possible at the lower one counts as possible.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float Blend(float below, float above) =>
        above == Levels.Impossible || below == Levels.Impossible ? below : below + (Share * (above - below));
}
