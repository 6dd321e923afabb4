using Orbitflow.Contracts;
using Orbitflow.Orders;

namespace Orbitflow.Flight;

/// <summary>The sweeps of one period of an area. Each lattice point earns by the best of them.</summary>
public sealed class AreaPeriod : OrderPeriod
{
    private const double CloudSlackPercent = 0.01;

    private readonly Lattice lattice;
    private readonly Dictionary<FlownActivity, List<(int Point, double Kept)>> covered = [];
    private readonly Dictionary<FlownActivity, double> shares = [];

    internal AreaPeriod(Target order, long number, IReadOnlyList<FlownActivity> sweeps, CloudCover clouds, Horizon horizon)
        : base(order, number, sweeps)
    {
        lattice = Lattice.Of(order);
        var forecastPoints = order.MindsCloud() ? Array.ConvertAll(lattice.Ups, clouds.PointNearest) : null;
        var (sure, best, possible) = (new double[lattice.Count], new double[lattice.Count], new double[lattice.Count]);
        var bestSweeps = new FlownActivity?[lattice.Count];
        foreach (var sweep in sweeps)
        {
            covered[sweep] = [];
            var (asOrdered, cloud, share) = ((Target)sweep.Site, clouds.At(sweep.Activity.Start), sweep.KeptShare);
            foreach (var (point, isCovered, isOnEdge) in share > 0 ? new Swath(sweep, horizon).PointsOf(lattice) : [])
            {
                var percent = cloud.PercentAt(forecastPoints?[point] ?? CloudCover.NoPoint);
                var (kept, sparePercent) = (share * asOrdered.Clear(percent), (asOrdered.MaxCloudPercent - percent) ?? 100);
                sure[point] = Math.Max(sure[point], isCovered && !isOnEdge && sparePercent > CloudSlackPercent ? kept : 0);
                possible[point] = Math.Max(possible[point], sparePercent >= -CloudSlackPercent ? kept : 0);
                if (isCovered && sparePercent >= 0)
                {
                    covered[sweep].Add((point, kept));
                    (best[point], bestSweeps[point]) = kept > best[point] ? (kept, sweep) : (best[point], bestSweeps[point]);
                }
            }
        }

        var pointScore = order.Score / Math.Max(1, lattice.Count);
        Earned = pointScore * best.Sum();
        Doubt = pointScore * (possible.Sum() - sure.Sum());
        foreach (var (sweep, kept) in bestSweeps.Zip(best).Where(point => point.First is not null))
        {
            shares[sweep!] = shares.GetValueOrDefault(sweep!) + (pointScore * kept);
        }
    }

    /// <summary>By the sweeps in the horizon alone, so that the objective stays a function of the schedule.</summary>
    public override double Earned { get; }

    /// <summary>What points on the very edge of a swath could add or take away.</summary>
    public double Doubt { get; }

    /// <summary>Of the lattice points, by these sweeps and by those from before the horizon.</summary>
    public double CoveredShare => ShareCovered(Order, Earlier, covered.Values.SelectMany(points => points.Select(each => each.Point)));

    /// <summary>The share of an area's lattice points that earlier sweeps cover.</summary>
    public static double ShareCovered(Target area, IEnumerable<EarlierImage> earlier) => ShareCovered(area, earlier, []);

    /// <summary>What the points earn for which this sweep is the best.</summary>
    public double EarnedBy(FlownActivity sweep) => shares.GetValueOrDefault(sweep);

    public override EarlierImage Seen(FlownActivity image) =>
        image.Command?.Seen ?? new(image.Activity with { DeliveredAt = null }) { Ground = lattice.AsGround(covered[image]) };

    private static double ShareCovered(Target area, IEnumerable<EarlierImage> earlier, IEnumerable<int> points)
    {
        var kept = Lattice.Of(area).KeptBy(earlier.Select(image => image.Ground).OfType<SweptGround>());
        foreach (var point in points)
        {
            kept[point] = 1;
        }

        return kept.Count(share => share >= 0) / (double)Math.Max(1, kept.Length);
    }
}
