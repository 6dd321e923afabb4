using System.Runtime.CompilerServices;
using Orbitflow.Contracts;
using Orbitflow.Orders;

namespace Orbitflow.Solver.Model;

/// <summary>The sweeps of one period of an area. Each lattice point earns by the best of them.</summary>
internal sealed class AreaRequest : OrderRequest
{
    private readonly Horizon horizon;
    private readonly Forecast forecast;
    private readonly int[]? forecastPoints;

    /// <summary>
    /// Indexed by point, the share of the score that flown and frozen sweeps give it: all of them, and those in the horizon.
    /// </summary>
    private readonly double[] kept, keptInHorizon;

    public AreaRequest(int index, Target order, long period, int firstPoint, Horizon horizon, Forecast forecast)
        : base(index, order, period)
    {
        this.horizon = horizon;
        this.forecast = forecast;
        FirstPoint = firstPoint;
        forecastPoints = forecast.PointsOver(order);
        kept = new double[Lattice.Of(order).Count];
        keptInHorizon = new double[kept.Length];
        PointScore = order.Score / Math.Max(1, kept.Length);
        SweepsLeft = order.MaxImages ?? int.MaxValue;
    }

    /// <summary>Where its points begin among those of all areas.</summary>
    public int FirstPoint { get; }

    public int PointCount => kept.Length;

    public double PointScore { get; }

    public int SweepsLeft { get; private set; }

    public override double MostImages => Order.MaxImages is null ? double.PositiveInfinity : Math.Max(1, SweepsLeft);

    public override bool HasOwner => false;

    /// <summary>
    /// What sweeping again the ground that was covered before the horizon could add to the stated objective, which knows nothing of it.
    /// </summary>
    public double EarlierWorth => PointScore * (kept.Sum() - keptInHorizon.Sum());

    /// <summary>Whether the same ground earns more or less with the moments at which its sweep starts and ends.</summary>
    public bool DependsOnTiming => forecastPoints is not null || Order.HalfLifeSeconds is not null || Order.QualityWeight > 0;

    public override int UsualImages(double typicalScore) => (int)Math.Clamp(Order.Score / typicalScore, 1, 10_000);

    /// <summary>Counts sweeps that have been flown.</summary>
    public void Take(IReadOnlyList<EarlierImage> sweeps, bool areInHorizon)
    {
        var shares = Lattice.Of(Order).KeptBy(sweeps.Select(sweep => sweep.Ground).OfType<SweptGround>());
        for (var point = 0; point < kept.Length; point++)
        {
            kept[point] = double.MaxNumber(kept[point], shares[point]);
            keptInHorizon[point] = double.MaxNumber(keptInHorizon[point], areInHorizon ? shares[point] : 0);
        }

        CountOff(sweeps.Count);
    }

    /// <summary>Counts a frozen sweep, and gives what it adds to the stated objective.</summary>
    public double Take(ReadOnlySpan<int> points, double share, double startSeconds)
    {
        var cloud = forecast.At(startSeconds);
        var added = 0.0;
        foreach (var point in points)
        {
            var own = KeptAt(point, share, cloud);
            added += Math.Max(0, own - keptInHorizon[point]);
            keptInHorizon[point] = Math.Max(keptInHorizon[point], own);
            kept[point] = Math.Max(kept[point], own);
        }

        CountOff(1);
        return PointScore * added;
    }

    /// <summary>The points that a sweep starting between two moments could add to, each with the most that it could add.</summary>
    public IEnumerable<(int Point, double Gain)> MostGains(int[] points, double earliestSeconds, double latestSeconds, double shareOfView)
    {
        var earliest = horizon.At(Math.Max(0, earliestSeconds));
        earliest = Order.StartOfPeriod(Period) is { } opens && opens > earliest ? opens : earliest;
        var share = Order.Fresh(earliest) * shareOfView;
        CloudMoment[] clouds = forecastPoints is null ? [default] : [.. forecast.Cover.CornersBetween(earliest, horizon.At(latestSeconds))];
        foreach (var point in points)
        {
            var most = 0.0;
            foreach (var cloud in clouds)
            {
                most = Math.Max(most, KeptAt(point, share, cloud));
            }

            // Earlier coverage is stored to six places.
            if (most > kept[point] + 1e-6)
            {
                yield return (point, PointScore * (most - kept[point]));
            }
        }
    }

    /// <summary>Writes what a sweep adds at each of its points, over what is flown and frozen.</summary>
    public void GainsOf(Network network, int sweep, Span<float> gains)
    {
        var points = network.Sweeps.PointsOf(network.Nodes[sweep]);
        var cloud = forecastPoints is null ? default : forecast.At(network.StartSecondsOf(sweep));
        var share = network.Nodes[sweep].Share;
        for (var n = 0; n < points.Length; n++)
        {
            var point = points[n] - FirstPoint;
            gains[n] = (float)(PointScore * double.MaxNative(0, KeptAt(point, share, cloud) - kept[point]));
        }
    }

    /// <summary>Indexed by point, what the best of these sweeps adds.</summary>
    public float[] BestGains(IReadOnlyList<Network> networks, ReadOnlySpan<NodeRef> sweeps)
    {
        var best = new float[kept.Length];
        float[] gains = [];
        foreach (var (satellite, node) in sweeps)
        {
            var points = networks[satellite].Sweeps.PointsOf(networks[satellite].Nodes[node]);
            gains = gains.Length < points.Length ? new float[2 * points.Length] : gains;
            GainsOf(networks[satellite], node, gains);
            for (var n = 0; n < points.Length; n++)
            {
                best[points[n] - FirstPoint] = float.MaxNative(best[points[n] - FirstPoint], gains[n]);
            }
        }

        return best;
    }

    public override double? WorthOf(IReadOnlyList<Network> networks, ReadOnlySpan<NodeRef> images) =>
        images.IsEmpty ? 0 : images.Length > SweepsLeft ? null : BestGains(networks, images).Sum(gain => (double)gain);

    private void CountOff(int sweeps)
    {
        SweepsLeft -= sweeps;
        IsOpen &= SweepsLeft > 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double KeptAt(int point, double share, in CloudMoment cloud)
    {
        if (forecastPoints is null)
        {
            return share;
        }

        var percent = cloud.PercentAt(forecastPoints[point]);
        return percent > Order.MaxCloudPercent ? 0 : share * Order.Clear(percent);
    }
}
