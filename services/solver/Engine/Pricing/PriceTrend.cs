using System.Runtime.CompilerServices;

namespace Orbitflow.Solver.Pricing;

/// <summary>
/// Moves one price by its own recent excess demand, scaled by how much that varies (as Adam does; Kingma and Ba 2015).
/// Targets, antenna steps and watt-hours differ by orders of magnitude, so no single step length suits them all.
/// </summary>
internal struct PriceTrend
{
    private const float MeanRate = 0.3f;
    private const float SpreadRate = 0.05f;
    private const float LeastSpread = 0.3f;
    private const float StreakGrowth = 1.3f;
    private const float MostGain = 16f;

    private float mean;
    private float meanSquare;
    private float last;

    /// <summary>Grows while demand stays on one side of supply, so that a price far from its place gets there.</summary>
    private float gain;

    /// <summary>The move, about -1 to 1, given demand less supply in units of the supply.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Follow(float excessDemand)
    {
        mean += MeanRate * (excessDemand - mean);
        meanSquare = float.MaxNative(meanSquare + (SpreadRate * ((excessDemand * excessDemand) - meanSquare)), mean * mean);
        (gain, last) = (excessDemand * last > 0 ? float.MinNative(MostGain, gain * StreakGrowth) : 1 / StreakGrowth, excessDemand);
        return float.MaxNative(1, gain) * mean / (MathF.Sqrt(meanSquare) + LeastSpread);
    }
}
