using System.Runtime.CompilerServices;
using Orbitflow.Orders;
using Orbitflow.Solver.Model;
using Orbitflow.Solver.Plans;
using Orbitflow.Solver.Routing;

namespace Orbitflow.Solver.Pricing;

/// <summary>A pool serves no more contacts in a step than it has antennas. Only rows that could run short are priced.</summary>
internal sealed class AntennaPrices : ISharedRule
{
    private readonly Problem problem;
    private readonly double fullStep;
    private readonly int[] contested;
    private readonly PriceTrend[] trends;
    private readonly int[] demand;

    /// <param name="problem">The problem, whose antennas are priced.</param>
    /// <param name="prices">The price of each antenna row.</param>
    /// <param name="fullStep">How far a price moves at a step share of 1.</param>
    public AntennaPrices(Problem problem, double[] prices, double fullStep)
    {
        this.problem = problem;
        this.fullStep = fullStep;
        Prices = prices;
        demand = new int[prices.Length];
        foreach (var window in problem.Networks.SelectMany(network => network.ContactWindows))
        {
            Count(window.Pool.RowsOf(window.FirstStep, window.LastStep));
        }

        contested = [.. Enumerable.Range(0, prices.Length).Where(row => demand[row] > problem.Antennas.Capacity[row])];
        trends = new PriceTrend[contested.Length];
    }

    public double[] Prices { get; }

    public double Income()
    {
        var (income, capacity) = (0.0, problem.Antennas.Capacity);
        foreach (var row in contested)
        {
            income += Prices[row] * capacity[row];
        }

        return income;
    }

    /// <summary>Takes prices only on contested rows. One on another row would earn no income, and so falsify the bound.</summary>
    public void Import(Func<int, double> priceOfRow)
    {
        foreach (var row in contested)
        {
            Prices[row] = Math.Max(0, priceOfRow(row));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Follow(Visit[][] demanded, double stepShare)
    {
        Array.Clear(demand);
        foreach (var network in problem.Networks)
        {
            Array.ForEach(FleetPlan.AntennaRowsOf(network, demanded[network.Satellite], forBound: true), Count);
        }

        for (var n = 0; n < contested.Length; n++)
        {
            var move = fullStep * trends[n].Follow(ExcessDemand(contested[n]));
            Prices[contested[n]] = double.MaxNative(0, Prices[contested[n]] + (move * stepShare));
        }
    }

    /// <summary>An antenna that is free of charge is never in surplus.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int ExcessDemand(int row) => demand[row] - problem.Antennas.Capacity[row] is var excess && (excess > 0 || Prices[row] > 0)
        ? excess
        : 0;

    private void Count((int First, int End) rows)
    {
        foreach (ref var users in demand.AsSpan(rows.First..rows.End))
        {
            users++;
        }
    }
}
