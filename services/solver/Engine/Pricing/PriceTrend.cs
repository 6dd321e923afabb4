using System.Runtime.CompilerServices;

namespace Orbitflow.Solver;

/// <summary>
/// Moves one price by its own recent excess demand, scaled by how much that varies (as Adam does; Kingma and Ba 2015).
/// Targets, antenna steps and watt-hours differ by orders of magnitude, so no single step length suits them all.
/// </summary>
internal struct PriceTrend
{
    internal static float Memory = Tune.F("B1", 0.7);
    internal static float Spread = Tune.F("B2", 0.95);
    internal static float Floor = Tune.F("EPS", 0.3);

    private float mean;
    private float meanSquare;

    /// <summary>The move, about -1 to 1, given demand less supply in units of the supply.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Follow(float excessDemand)
    {
        mean += (1 - Memory) * (excessDemand - mean);
        meanSquare = Math.Max(meanSquare + ((1 - Spread) * ((excessDemand * excessDemand) - meanSquare)), mean * mean);
        return mean / (MathF.Sqrt(meanSquare) + Floor);
    }
}

internal static class Tune
{
    public static float F(string name, double fallback) => (float)(Environment.GetEnvironmentVariable("T_" + name) is { } s ? double.Parse(s, System.Globalization.CultureInfo.InvariantCulture) : fallback);
    public static int I(string name, int fallback) => (int)F(name, fallback);
    public static readonly bool Log = I("LOG", 0) > 0;
}
