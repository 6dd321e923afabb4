using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Orbitflow.Solver.Model;

namespace Orbitflow.Solver.Routing;

/// <summary>Running totals of what one satellite's lattice points gain over their prices, so that a sweep's is one subtraction.</summary>
internal sealed class SweepValues
{
    private SweepTable table = null!;
    private double[] totals = [];
    private double[] costs = [];

    public double ValueOf(in Node sweep) => totals[table.Sweeps[sweep.Detail].EndPoint] - totals[table.Sweeps[sweep.Detail].FirstPoint];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Sum(Network network, Market market)
    {
        table = network.Sweeps;
        if (table.Sweeps.Count == 0)
        {
            return;
        }

        var points = CollectionsMarshal.AsSpan(table.Points);
        var gains = CollectionsMarshal.AsSpan(table.MostGains);
        var prices = market.Against is null ? market.Prices.Points : CostsAgainstPlan(network, market);
        totals = totals.Length <= points.Length ? new double[(points.Length * 5 / 4) + 1] : totals;
        var total = 0.0;
        for (var n = 0; n < points.Length; n++)
        {
            total += double.MaxNative(0, gains[n] - prices[points[n]]);
            totals[n + 1] = total;
        }
    }

    private double[] CostsAgainstPlan(Network network, Market market)
    {
        costs = costs.Length < network.Requests.PointCount ? new double[network.Requests.PointCount] : costs;
        foreach (var area in table.Areas)
        {
            var own = market.PointCosts(area, network.Satellite);
            for (var point = 0; point < own.Length; point++)
            {
                costs[area.FirstPoint + point] = own[point];
            }
        }

        return costs;
    }
}
