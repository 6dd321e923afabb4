using System.Runtime.CompilerServices;
using Orbitflow.Artifacts;

namespace Orbitflow.Solver.Model;

/// <summary>Slews judged by the squared chord between two pointings, with no trigonometry. Every error is on the lenient side.</summary>
internal sealed class SlewTable
{
    private const int MostEntries = 8192;

    private readonly float[] chordsSquared;
    private readonly double entriesPerSecond;

    /// <param name="agility">The satellite's.</param>
    /// <param name="restDegPerSec">How fast its rest attitude can turn. A turn by way of the rest gains that much for nothing.</param>
    public SlewTable(Agility agility, double restDegPerSec = 0)
    {
        entriesPerSecond = Math.Min(20, MostEntries / agility.LongestSeconds);
        chordsSquared = new float[(int)Math.Ceiling(agility.LongestSeconds * entriesPerSecond) + 1];
        for (var n = 0; n < chordsSquared.Length; n++)
        {
            var seconds = (n / entriesPerSecond) + Agility.ToleranceSeconds;
            var byRestDeg = agility.ReachDeg(seconds - agility.SettleSeconds) is >= 0 and var turned
                ? turned + (restDegPerSec * seconds)
                : -1;
            var degrees = Math.Max(agility.ReachDeg(seconds), byRestDeg);
            var chord = 2 * Math.Sin(double.DegreesToRadians(Math.Min(180, degrees + (2 * Agility.ToleranceDeg))) / 2);
            chordsSquared[n] = degrees < 0 ? -1 : (float)(chord * chord * (1 + 1e-6));
        }
    }

    private SlewTable() => (chordsSquared, entriesPerSecond) = ([], 1);

    /// <summary>Passes any slew that has a gap at all.</summary>
    public static SlewTable Unlimited { get; } = new();

    /// <summary>The squared chord of the widest slew that fits in a gap. It is negative if no slew fits at all.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float WidestChordSquared(double gapSeconds)
    {
        var entry = Math.Ceiling((gapSeconds - Agility.ToleranceSeconds) * entriesPerSecond);
        return entry < 0 ? -1 : entry < chordsSquared.Length ? chordsSquared[(int)entry] : float.MaxValue;
    }

    /// <summary>Within 0.1 degrees of the angle, and never above it: Abramowitz and Stegun's arccosine, 4.4.45.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static float DegreesAtMost(float chordSquared)
    {
        var versine = Math.Min(chordSquared, 4 - chordSquared) / 2;
        var cos = 1 - versine;
        var radians = MathF.Sqrt(Math.Max(0, versine)) * (1.5707288f + (cos * (-0.2121144f + (cos * (0.0742610f - (0.0187293f * cos))))));
        return Math.Max(0, float.RadiansToDegrees(chordSquared <= 2 ? radians - 1e-4f : MathF.PI - radians - 1e-3f));
    }
}
