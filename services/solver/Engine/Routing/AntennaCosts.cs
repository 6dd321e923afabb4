using System.Runtime.CompilerServices;
using Orbitflow.Solver.Model;
using Orbitflow.Solver.Search;

namespace Orbitflow.Solver.Routing;

/// <summary>Running totals of the step prices of each of one satellite's runs, so that any arc's cost is one subtraction.</summary>
internal sealed class AntennaCosts
{
    /// <summary>The price of an antenna step that others hold; sums of real prices stay far below it.</summary>
    private const double Taken = 1e9;

    private Network network = null!;
    private double[] totals = [];
    private int[] stepZeroOfRun = [];

    /// <summary>Null if others hold some of the antenna's time that the arc needs.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double? CostOf(in Node arc)
    {
        var setupSteps = arc.Kind == NodeKind.Open ? network.Runs[arc.Detail].Pool.SetupSteps : 0;
        var stepZero = stepZeroOfRun[arc.Detail];
        var cost = totals[stepZero + network.Nodes[arc.Next].Step] - totals[stepZero + Math.Max(0, arc.Step - setupSteps)];
        return cost < Taken / 2 ? cost : null;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Sum(Network priced, Market market)
    {
        network = priced;
        var runs = network.Runs;
        var length = runs.Sum(run => run.LastStep - Math.Max(0, run.FirstStep - run.Pool.SetupSteps) + 1);
        totals = totals.Length < length ? new double[length * 2] : totals;
        stepZeroOfRun = stepZeroOfRun.Length < runs.Length ? new int[runs.Length * 2] : stepZeroOfRun;
        var (prices, plan) = (market.Prices, market.Against);
        var own = plan is null ? [] : FleetPlan.AntennaRowsOf(network, plan.Routes[network.Satellite].Visits);
        var free = plan?.FreeAntennas ?? prices.AntennaCapacity;
        var tieBreak = plan is null ? 0 : Route.ContactStepTieBreak * network.Requests.TypicalScore;
        for (int index = 0, place = 0; index < runs.Length; index++)
        {
            var (first, end) = runs[index].Pool.RowsOf(runs[index].FirstStep, runs[index].LastStep);
            var ownHere = own.Length == 0 ? own : Array.FindAll(own, span => span.First < end && first < span.End);
            stepZeroOfRun[index] = place - (first - runs[index].Pool.FirstRow);
            totals[place++] = 0;
            for (var row = first; row < end; row++, place++)
            {
                totals[place] = totals[place - 1] + (free[row] <= 0 && !Holds(ownHere, row) ? Taken : tieBreak + prices.Antennas[row]);
            }
        }
    }

    private static bool Holds((int First, int End)[] spans, int row)
    {
        foreach (var (first, end) in spans)
        {
            if (row >= first && row < end)
            {
                return true;
            }
        }

        return false;
    }
}
