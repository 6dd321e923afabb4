using System.Runtime.CompilerServices;
using Orbitflow.Solver.Model;
using Orbitflow.Solver.Plans;

namespace Orbitflow.Solver.Routing;

/// <summary>What antenna time costs one satellite in a market, arc by arc.</summary>
internal sealed class AntennaCosts
{
    /// <summary>The price of an antenna step that others hold; sums of real prices stay far below it.</summary>
    private const double Taken = 1e9;

    private readonly StepTotals prices = new();
    private Network network = null!;
    private Market market;

    /// <summary>The rows that the satellite's present route holds.</summary>
    private (int First, int End)[] own = [];

    /// <summary>The price of a contact arc's antenna time. Null if others hold some of that time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double? CostOf(in Node arc) => CostOf(arc.Detail, arc.Step, network.Nodes[arc.Next].Step, arc.Kind == NodeKind.Open);

    /// <inheritdoc cref="CostOf(in Node)"/>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double? CostOf(int window, int step, int endStep, bool opens)
    {
        var cost = prices.Between(window, opens ? Math.Max(0, step - network.ContactWindows[window].Pool.SetupSteps) : step, endStep);
        return cost < Taken / 2 ? cost : null;
    }

    public void Sum(Network priced, Market terms)
    {
        network = priced;
        market = terms;
        own = market.Against?.Routes[network.Satellite].AntennaRowsIn(network) ?? [];
        prices.Sum(network.ContactWindows, WritePrices);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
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

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void WritePrices(int index, int firstStep, Span<double> steps)
    {
        var window = network.ContactWindows[index];
        var (first, end) = (window.Pool.FirstRow + firstStep, window.Pool.FirstRow + window.LastStep);
        if (window.Booking is not null && market.Against is { } plan && market.Overbooking is not { IsOffered: true }
            && window.HeldRowsOf(window.LastStep, window.LastStep) is var held
            && plan.AntennaStepsLacking(network, held.First, held.End) > 0)
        {
            steps.Fill(Taken);
            return;
        }

        var ownHere = own.Length == 0 ? own : Array.FindAll(own, span => span.First < end && first < span.End);
        var (free, capacity) = (market.Against?.FreeAntennas ?? market.Prices.AntennaCapacity, market.Prices.AntennaCapacity);
        var tieBreak = market.Against is null ? 0 : Route.ContactStepTieBreak * network.Requests.TypicalScore;
        for (var row = first; row < end; row++)
        {
            var lacking = free[row] > 0 ? 0 : (Holds(ownHere, row) ? 0 : 1) - free[row];
            var price = tieBreak + market.Prices.Antennas[row];
            steps[row - first] = lacking == 0 ? price
                : capacity[row] > 0 && market.Overbooking is { IsOffered: true } terms
                    ? price + (lacking * terms.SurchargePerStep)
                    : Taken;
        }
    }
}
