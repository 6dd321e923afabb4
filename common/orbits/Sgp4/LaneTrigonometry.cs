using System.Numerics;
using System.Runtime.CompilerServices;
using Lanes = System.Numerics.Vector<double>;

namespace Orbitflow.Orbits.Sgp4;

/// <summary>
/// Sines and cosines whose bits depend on nothing but the angle. Those of <see cref="Vector.SinCos(Lanes)"/> also depend on whether the
/// processor fuses a multiplication with an addition, so an audit on another machine would not find the hashes that a run stored.
/// </summary>
internal static class LaneTrigonometry
{
    // A quarter turn in three parts. The first two are short enough that their products with a count of quarters are exact.
    private const double QuarterHigh = (float)(Math.PI / 2);
    private const double QuarterMiddle = (Math.PI / 2) - QuarterHigh;
    private const double QuarterLow = 6.123233995736766e-17;

    /// <summary>Taylor's series stops at this power, where the next term is below 1e-17 for an eighth of a turn.</summary>
    private const int LastPower = 16;

    private static readonly double[] OverFactorial = ReciprocalFactorials();

    /// <summary>Compiled once rather than into each caller, which would cost a short run more than it saves.</summary>
    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    public static (Lanes Sin, Lanes Cos) SinCos(Lanes radians)
    {
        var quarters = Vector.Floor((radians * (2 / Math.PI)) + new Lanes(0.5));
        var rest = radians - (quarters * QuarterHigh) - (quarters * QuarterMiddle) - (quarters * QuarterLow);
        var square = rest * rest;
        var terms = OverFactorial;
        var sin = new Lanes(terms[LastPower + 1]);
        var cos = new Lanes(terms[LastPower]);
        for (var power = LastPower - 2; power >= 0; power -= 2)
        {
            sin = new Lanes(terms[power + 1]) - (square * sin);
            cos = new Lanes(terms[power]) - (square * cos);
        }

        sin *= rest;
        var halves = Vector.Floor(quarters * 0.5);
        var oddQuarter = Vector.GreaterThan(quarters, halves * 2);
        var sign = Lanes.One - ((halves - (Vector.Floor(halves * 0.5) * 2)) * 2);
        return (Vector.ConditionalSelect(oddQuarter, cos, sin) * sign, Vector.ConditionalSelect(oddQuarter, -sin, cos) * sign);
    }

    private static double[] ReciprocalFactorials()
    {
        var reciprocals = new double[LastPower + 2];
        var factorial = 1.0;
        for (var power = 0; power < reciprocals.Length; power++)
        {
            factorial *= Math.Max(1, power);
            reciprocals[power] = 1 / factorial;
        }

        return reciprocals;
    }
}
