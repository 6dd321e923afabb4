using System.Runtime.CompilerServices;
using Orbitflow.Artifacts;
using Orbitflow.Solver.Model;

namespace Orbitflow.Solver.Pricing;

/// <summary>The horizon, from some step on, cut into stretches of whole steps in each of which a resource has one price.</summary>
internal sealed class Epochs
{
    private readonly PlanningGrid grid;
    private readonly int[] epochOfStep;

    /// <param name="grid">The mission's grid.</param>
    /// <param name="firstStep">Where the first begins.</param>
    /// <param name="seconds">About how long each is.</param>
    /// <param name="furtherEdgesSeconds">Moments at which one should also end.</param>
    public Epochs(PlanningGrid grid, int firstStep, double seconds, IEnumerable<double> furtherEdgesSeconds)
    {
        this.grid = grid;
        var stride = Math.Max(1, grid.StepAtOrAfter(seconds));
        var lastStep = Math.Max(firstStep, grid.LastStep) + 1;
        var regular = Enumerable.Range(0, (lastStep / stride) + 1).Select(n => n * stride);
        var inner = regular.Concat(furtherEdgesSeconds.Select(grid.StepAtOrBefore)).Where(step => step > firstStep && step < lastStep);
        int[] steps = [firstStep, .. inner.Distinct().Order(), lastStep];
        EdgesSeconds = Array.ConvertAll(steps, grid.SecondsAt);
        epochOfStep = new int[lastStep + 1];
        for (var epoch = 0; epoch < Count; epoch++)
        {
            epochOfStep.AsSpan(steps[epoch]..(steps[epoch + 1] + 1)).Fill(epoch);
        }
    }

    /// <summary>When each epoch begins, and when the last one ends.</summary>
    public double[] EdgesSeconds { get; }

    public int Count => EdgesSeconds.Length - 1;

    public double SecondsOf(int epoch) => EdgesSeconds[epoch + 1] - EdgesSeconds[epoch];

    /// <summary>The epoch that holds a moment. A moment before the first epoch counts as in it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int At(double seconds) => AtStep((int)((seconds + PlanningGrid.ToleranceSeconds) / grid.StepSeconds));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int AtStep(int step) => epochOfStep[Math.Clamp(step, 0, epochOfStep.Length - 1)];

    /// <summary>How much of a stretch lies in an epoch.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Overlap(int epoch, double fromSeconds, double toSeconds) =>
        double.MaxNative(0, double.MinNative(toSeconds, EdgesSeconds[epoch + 1]) - double.MaxNative(fromSeconds, EdgesSeconds[epoch]));

    /// <summary>Adds a steady rate over a stretch to each epoch's amount.</summary>
    public void Spread(double[] amounts, double fromSeconds, double toSeconds, double perSecond)
    {
        for (var epoch = At(fromSeconds); epoch < Count && EdgesSeconds[epoch] < toSeconds; epoch++)
        {
            amounts[epoch] += perSecond * Overlap(epoch, fromSeconds, toSeconds);
        }
    }

    /// <summary>Adds a multiple of what a link could carry in each epoch to that epoch's amount.</summary>
    public void Spread(double[] amounts, in LinkPiece link, double factor)
    {
        for (var epoch = At(link.StartSeconds); epoch < Count && EdgesSeconds[epoch] < link.EndSeconds; epoch++)
        {
            amounts[epoch] += factor * MegabytesIn(epoch, link);
        }
    }

    /// <summary>What a link could carry in an epoch.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double MegabytesIn(int epoch, in LinkPiece link) => double.MaxNative(0, link.Rate.MegabytesBetween(
        double.MaxNative(link.StartSeconds, EdgesSeconds[epoch]), double.MinNative(link.EndSeconds, EdgesSeconds[epoch + 1])));

    /// <summary>What all that a link could carry is worth, at a price for each megabyte in each epoch.</summary>
    public double WorthOf(double[] prices, in LinkPiece link)
    {
        var total = 0.0;
        for (var epoch = At(link.StartSeconds); epoch < Count && EdgesSeconds[epoch] < link.EndSeconds; epoch++)
        {
            total += prices[epoch] * MegabytesIn(epoch, link);
        }

        return total;
    }

    /// <summary>The integral of a price over a stretch.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Integral(double[] prices, double fromSeconds, double toSeconds)
    {
        var total = 0.0;
        for (var epoch = At(fromSeconds); epoch < Count && EdgesSeconds[epoch] < toSeconds; epoch++)
        {
            total += prices[epoch] * Overlap(epoch, fromSeconds, toSeconds);
        }

        return total;
    }
}
