using Orbitflow.Contracts;
using Orbitflow.Orbits;
using Orbitflow.Orders;

namespace Orbitflow.Flight;

/// <summary>A lattice point in or at the very edge of a sweep's swath.</summary>
/// <param name="Point">Indexes the lattice.</param>
/// <param name="IsCovered">By the rules, with no slack.</param>
/// <param name="IsOnEdge">So near the edge that another sound model of the sky may say otherwise.</param>
internal readonly record struct SwathPoint(int Point, bool IsCovered, bool IsOnEdge);

/// <summary>The ground that one sweep scans.</summary>
public sealed class Swath
{
    private const double SampleSeconds = 2;
    private const double EdgeDeg = 0.005;

    private readonly FlownActivity sweep;
    private readonly double halfViewDeg;

    /// <summary>From the sweep's start to its end. Empty if the orbit does not hold, or there is no camera.</summary>
    private readonly SatelliteAxes[] axes;

    public Swath(FlownActivity sweep, Horizon horizon)
    {
        this.sweep = sweep;
        halfViewDeg = (sweep.Satellite.Camera?.FieldOfViewDeg ?? 0) / 2;
        var seconds = Math.Clamp(sweep.DurationSeconds, 0, horizon.DurationSeconds);
        var steps = (int)Math.Ceiling(seconds / SampleSeconds);
        axes = new SatelliteAxes[sweep.Looks.Length > 0 && halfViewDeg > 0 && steps > 0 ? steps + 1 : 0];
        for (var step = 0; step < axes.Length; step++)
        {
            var moment = sweep.StartSeconds + (seconds * step / steps);
            sweep.Orbit!.TryStateAt(moment, out var state);
            axes[step] = SatelliteAxes.OfTeme(state, Earth.GmstRadians(horizon.Start, moment));
        }
    }

    private double RollDeg => sweep.Activity.RollDeg ?? 0;

    /// <summary>Its outline on the ground, anticlockwise and closed. Where its edge would miss the Earth, it ends at the limb.</summary>
    public IReadOnlyList<(double LatDeg, double LonDeg)> Outline()
    {
        const int PointsAcross = 4;
        if (axes.Length == 0)
        {
            return [];
        }

        var across = Enumerable.Range(1, PointsAcross - 1).Select(part => (2.0 * part / PointsAcross) - 1).ToList();
        List<(SatelliteAxes Axes, double Side)> corners =
        [
            .. axes.Select(moment => (moment, 1.0)),
            .. across.Select(side => (axes[^1], -side)),
            .. Enumerable.Reverse(axes).Select(moment => (moment, -1.0)),
            .. across.Select(side => (axes[0], side)),
            (axes[0], 1),
        ];
        return corners.ConvertAll(corner => Earth.PlaceOf(corner.Axes.GroundKm(RollDeg + (corner.Side * halfViewDeg))));
    }

    internal IEnumerable<SwathPoint> PointsOf(Lattice lattice)
    {
        if (axes.Length == 0)
        {
            yield break;
        }

        var (first, last) = (axes[0], axes[^1]);
        var slackKm = Slack.Seconds * (last.PositionKm - first.PositionKm).Length / sweep.DurationSeconds;
        bool MayCross(Vec3 placeKm, double radiusKm) =>
            first.KmAheadTo(placeKm) >= -radiusKm - slackKm && last.KmAheadTo(placeKm) < radiusKm + slackKm;

        // Over more than a quarter of an orbit the planes at the ends no longer hold what lies between them.
        var isLong = first.Along.Dot(last.Along) < 0 || sweep.DurationSeconds > 1200;
        var middleKm = axes[axes.Length / 2].PositionKm;
        var near = lattice.Patches.Where(patch => isLong || (patch.CentreKm.Dot(middleKm) > 0 && MayCross(patch.CentreKm, patch.RadiusKm)));
        foreach (var point in near.SelectMany(patch => patch.Points))
        {
            if ((isLong || MayCross(lattice.PositionsKm[point], 0)) && Judge(lattice, point, slackKm, isLong) is { } found)
            {
                yield return found;
            }
        }
    }

    private SwathPoint? Judge(Lattice lattice, int point, double slackKm, bool isLong)
    {
        var placeKm = lattice.PositionsKm[point];
        var step = isLong ? StepByScan(placeKm) : StepByHalving(placeKm);
        if (step < 0 || (axes[step].PositionKm - placeKm).Dot(lattice.Ups[point]) <= 0)
        {
            return null;
        }

        var (before, after) = (axes[step], axes[step + 1]);
        var (aheadKm, behindKm) = (before.KmAheadTo(placeKm), -after.KmAheadTo(placeKm));
        var rollDeg = double.Lerp(before.RollDegTo(placeKm), after.RollDegTo(placeKm), aheadKm / (aheadKm + behindKm));
        var insideDeg = halfViewDeg - Math.Abs(rollDeg - RollDeg);
        var insideKm = Math.Min(step == 0 ? aheadKm : double.MaxValue, step == axes.Length - 2 ? behindKm : double.MaxValue);
        return insideDeg < -EdgeDeg ? null : new(point, insideDeg >= 0 && insideKm >= 0, insideDeg < EdgeDeg || insideKm < slackKm);
    }

    private int StepByHalving(Vec3 placeKm)
    {
        var (ahead, behind) = (0, axes.Length - 1);
        while (behind - ahead > 1)
        {
            var middle = (ahead + behind) / 2;
            (ahead, behind) = axes[middle].KmAheadTo(placeKm) >= 0 ? (middle, behind) : (ahead, middle);
        }

        return ahead;
    }

    private int StepByScan(Vec3 placeKm) => Enumerable.Range(0, axes.Length - 1)
        .FirstOrDefault(step => axes[step].KmAheadTo(placeKm) >= 0 && axes[step + 1].KmAheadTo(placeKm) < 0, -1);
}
