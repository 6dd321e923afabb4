using System.Numerics;
using System.Runtime.CompilerServices;
using static Orbitflow.Orbits.Sgp4.LaneTrigonometry;
using Lanes = System.Numerics.Vector<double>;

namespace Orbitflow.Orbits.Sgp4;

/// <summary>
/// Near-Earth SGP4 at several times at once, one in each lane of a vector register. It is the twin of <see cref="Drag.TryApply"/> and
/// <see cref="Osculation.TryState"/>, which explain the steps and use the same names; tests hold the two together.
/// </summary>
/// <remarks>Unoptimised vector code is slower than scalar code, so these methods skip the JIT's first tier.</remarks>
internal sealed class Sgp4Lanes(MeanElements epoch, MeanElements rates, Drag drag, Osculation osculation)
{
    private static readonly double KmPerSecPerUnit = Wgs72.RadiusKm * Wgs72.Ke / 60;

    /// <summary>As <see cref="IPropagator.Sample"/>, with times in minutes since the epoch.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Sample(double startMinutes, double stepMinutes, Span<Vec3> positionsKm, Span<Vec3> velocitiesKmPerSec)
    {
        for (var first = 0; first < positionsKm.Length; first += Lanes.Count)
        {
            var minutes = Of(startMinutes) + ((Lanes.Indices + Of(first)) * stepMinutes);
            var holds = ApplyDrift(minutes, out var mean) & Osculate(mean, out var position, out var velocity);
            for (var lane = 0; lane < Lanes.Count && first + lane < positionsKm.Length; lane++)
            {
                if (holds[lane] == 0)
                {
                    return first + lane;
                }

                positionsKm[first + lane] = new(position.X[lane], position.Y[lane], position.Z[lane]);
                velocitiesKmPerSec[first + lane] = new(velocity.X[lane], velocity.Y[lane], velocity.Z[lane]);
            }
        }

        return positionsKm.Length;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Vector<long> ApplyDrift(Lanes t, out Elements mean)
    {
        var anomaly = Of(epoch.Anomaly) + (t * rates.Anomaly);
        var swing = Lanes.One + (SinCos(anomaly).Cos * drag.Eta);
        var perigeeShift = (t * drag.PerigeeRate) + (((swing * swing * swing) - Of(drag.SwingAtEpoch)) * drag.PerigeeSwing);
        var shrink = Lanes.One - (t * Cubic(t, drag.C1, drag.D2, drag.D3, drag.D4));
        anomaly += perigeeShift;
        var eccentricity = Of(epoch.Eccentricity) - (t * drag.C4) - ((SinCos(anomaly).Sin - Of(drag.SinAnomalyAtEpoch)) * drag.C5);
        mean = new(
            SemiMajorAxis: shrink * shrink * epoch.SemiMajorAxis,
            Eccentricity: Vector.MaxNative(eccentricity, Of(Sgp4Propagator.EccentricityFloor)),
            Node: Of(epoch.Node) + (t * (Of(rates.Node) + (t * drag.NodeT2))),
            Perigee: Of(epoch.Perigee) + (t * rates.Perigee) - perigeeShift,
            Anomaly: anomaly + (t * t * Cubic(t, drag.AnomalyT2, drag.AnomalyT3, drag.AnomalyT4, drag.AnomalyT5)));
        return Vector.GreaterThan(shrink, Of(Drag.LeastShrink)) & Vector.LessThan(shrink, Of(Drag.GreatestShrink))
            & Vector.GreaterThanOrEqual(eccentricity, Of(Sgp4Propagator.LowestEccentricity)) & Vector.LessThan(eccentricity, Lanes.One);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Vector<long> Osculate(in Elements mean, out Triple positionKm, out Triple velocityKmPerSec)
    {
        var (a, one, sin, cos) = (mean.SemiMajorAxis, Lanes.One, osculation.Sin, osculation.Cos);
        var overMeanLatus = one / (a * (one - (mean.Eccentricity * mean.Eccentricity)));
        var (sinPerigee, cosPerigee) = SinCos(mean.Perigee);
        var ex = mean.Eccentricity * cosPerigee;
        var ey = (mean.Eccentricity * sinPerigee) + (overMeanLatus * osculation.PearEccentricity);
        var (sinE, cosE) = SolveKepler(mean.Anomaly + mean.Perigee + (overMeanLatus * ex * osculation.PearLongitude), ex, ey);

        var (eCos, eSin) = ((ex * cosE) + (ey * sinE), (ex * sinE) - (ey * cosE));
        var beta2 = one - (ex * ex) - (ey * ey);
        var (beta, rootA, r) = (Vector.SquareRoot(beta2), Vector.SquareRoot(a), a * (one - eCos));
        var (overR, lean) = (one / r, eSin / (one + beta));
        var (sinU, cosU) = (a * overR * (sinE - ey - (ex * lean)), a * overR * (cosE - ex + (ey * lean)));
        var (sin2U, cos2U) = (sinU * cosU * 2, one - (sinU * sinU * 2));

        var overLatus = one / (a * beta2);
        var first = overLatus * (0.5 * Wgs72.J2);
        var second = first * overLatus;
        var (legendre, sin2, wobble) = ((3 * cos * cos) - 1, sin * sin, first / (a * rootA));
        var radius = (r * (one - (second * beta * (1.5 * legendre)))) + (first * cos2U * (0.5 * sin2));
        var radialSpeed = ((rootA * eSin * overR) - (wobble * sin2U * sin2)) * KmPerSecPerUnit;
        var transverseSpeed = ((rootA * beta * overR) + (wobble * ((cos2U * sin2) + Of(1.5 * legendre)))) * KmPerSecPerUnit;
        var (sinLatitude, cosLatitude) = Nudge(sinU, cosU, second * sin2U * (-0.25 * ((7 * cos * cos) - 1)));
        var (sinInclination, cosInclination) = Nudge(Of(sin), Of(cos), second * cos2U * (1.5 * cos * sin));
        var (sinNode, cosNode) = SinCos(mean.Node + (second * sin2U * (1.5 * cos)));

        var toNode = new Triple(cosNode, sinNode, Lanes.Zero);
        var toApex = new Triple(-sinNode * cosInclination, cosNode * cosInclination, sinInclination);
        positionKm = Combine(toNode, radius * Wgs72.RadiusKm * cosLatitude, toApex, radius * Wgs72.RadiusKm * sinLatitude);
        velocityKmPerSec = Combine(
            toNode, (radialSpeed * cosLatitude) - (transverseSpeed * sinLatitude),
            toApex, (radialSpeed * sinLatitude) + (transverseSpeed * cosLatitude));
        return Vector.GreaterThan(beta2, Lanes.Zero) & Vector.GreaterThanOrEqual(radius, one);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (Lanes Sin, Lanes Cos) SolveKepler(Lanes meanLatitude, Lanes ex, Lanes ey)
    {
        meanLatitude -= Vector.Floor(meanLatitude * (1 / Math.Tau)) * Math.Tau;
        var angle = meanLatitude;
        for (var round = 1; ; round++)
        {
            var (sin, cos) = SinCos(angle);
            var step = (meanLatitude - (ey * cos) + (ex * sin) - angle) / (Lanes.One - (ex * cos) - (ey * sin));
            var settled = Vector.LessThan(Vector.Abs(step), Of(Osculation.KeplerTolerance));
            if (Vector.AllWhereAllBitsSet(settled) || round == Osculation.MostKeplerRounds)
            {
                return (sin, cos);
            }

            // A lane that has settled stands still, or its last bits would depend on its neighbours, and so on the register's width.
            step = Vector.ClampNative(step, Of(-Osculation.LongestKeplerStep), Of(Osculation.LongestKeplerStep));
            angle = Vector.ConditionalSelect(settled, angle, angle + step);
        }
    }

    /// <summary>Adds an angle of the order of J2, for which two terms of each series are exact to the last bit that matters.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (Lanes Sin, Lanes Cos) Nudge(Lanes sin, Lanes cos, Lanes small)
    {
        var (sinSmall, cosSmall) = (small - (small * small * small * (1.0 / 6)), Lanes.One - (small * small * 0.5));
        return ((sin * cosSmall) + (cos * sinSmall), (cos * cosSmall) - (sin * sinSmall));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Lanes Of(double value) => new(value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Lanes Cubic(Lanes x, double c0, double c1, double c2, double c3) => Of(c0) + (x * (Of(c1) + (x * (Of(c2) + (x * c3)))));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Triple Combine(in Triple a, Lanes ofA, in Triple b, Lanes ofB) =>
        new((a.X * ofA) + (b.X * ofB), (a.Y * ofA) + (b.Y * ofB), (a.Z * ofA) + (b.Z * ofB));

    private readonly record struct Elements(Lanes SemiMajorAxis, Lanes Eccentricity, Lanes Node, Lanes Perigee, Lanes Anomaly);

    private readonly record struct Triple(Lanes X, Lanes Y, Lanes Z);
}
