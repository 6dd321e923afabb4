using System.Runtime.CompilerServices;
using Orbitflow.Orders;
using Orbitflow.Solver.Model;
using Orbitflow.Solver.Routing;

namespace Orbitflow.Solver.Pricing;

/// <summary>Each lattice point pays one sweep. A sweep earns what it would add at each point over the point's price.</summary>
internal sealed class LatticePrices : ISharedRule
{
    private const double OpeningShare = 0.6;

    private readonly Problem problem;
    private readonly double[] worths;
    private readonly PriceTrend[] trends;
    private readonly float[] demand;

    public LatticePrices(Problem problem, RequestWorth worth, double[] prices)
    {
        this.problem = problem;
        worths = worth.OfPoints;
        Prices = prices;
        trends = new PriceTrend[prices.Length];
        demand = new float[prices.Length];
        for (var point = 0; point < prices.Length; point++)
        {
            prices[point] = OpeningShare * worths[point];
        }
    }

    public double[] Prices { get; }

    public double Income() => Prices.Sum();

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Follow(Visit[][] demanded, double stepShare)
    {
        var prices = Prices;
        Array.Clear(demand);
        foreach (var network in problem.Networks)
        {
            foreach (var visit in demanded[network.Satellite].Where(visit => network.Nodes[visit.Entry].Form == ImageForm.Sweep))
            {
                var points = network.Sweeps.PointsOf(network.Nodes[visit.Entry]);
                var gains = network.Sweeps.MostGainsOf(network.Nodes[visit.Entry]);
                for (var n = 0; n < points.Length; n++)
                {
                    demand[points[n]] += gains[n] > prices[points[n]] ? 1 : 0;
                }
            }
        }

        for (var point = 0; point < prices.Length; point++)
        {
            var moved = prices[point] + (trends[point].Follow(demand[point] - 1) * stepShare * worths[point]);
            prices[point] = double.MinNative(worths[point], double.MaxNative(0, moved));
        }
    }
}
