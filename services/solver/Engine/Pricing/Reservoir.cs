using Orbitflow.Solver.Routing;

namespace Orbitflow.Solver.Pricing;

/// <summary>
/// The prices, epoch by epoch, of something that is stored between empty and full. The store earns by buying cheap and selling dear,
/// so prices stay level except where it would run empty or full. Each step finds them as a <see cref="TautString"/>.
/// </summary>
internal sealed class Reservoir(Epochs epochs, double initial, double capacity)
{
    private const double SpreadRate = 0.2;
    private const double MeanRate = 0.1;

    private readonly double[] moved = new double[epochs.Count];
    private readonly double[] floor = new double[epochs.Count + 1];

    /// <summary>What the store has held, on average, at each edge between epochs.</summary>
    private readonly double[] meanLevels = [.. Enumerable.Repeat(initial, epochs.Count + 1)];

    /// <summary>The recent mean square of what the store could not even out, as a rate. Steps are scaled by it.</summary>
    private double meanSquareRate = double.NaN;

    public double[] Prices { get; } = new double[epochs.Count];

    public double Capacity => capacity;

    /// <summary>What the store has held at a moment in recent steps.</summary>
    public double MeanLevelAt(double seconds)
    {
        var epoch = epochs.At(seconds);
        var share = Math.Clamp((seconds - epochs.EdgesSeconds[epoch]) / epochs.SecondsOf(epoch), 0, 1);
        return double.Lerp(meanLevels[epoch], meanLevels[epoch + 1], share);
    }

    /// <summary>What the store earns by buying and selling at these prices. What is left at the end is worth nothing.</summary>
    public double Income()
    {
        var income = Prices[0] * initial;
        for (var epoch = 0; epoch < Prices.Length; epoch++)
        {
            income += capacity * Math.Max(0, (epoch + 1 < Prices.Length ? Prices[epoch + 1] : 0) - Prices[epoch]);
        }

        return income;
    }

    /// <summary>Takes a proximal step.</summary>
    /// <param name="drawn">By epoch, what the priced route takes out, less what goes in.</param>
    /// <param name="priceStep">About how far prices should move.</param>
    /// <param name="leastRate">An imbalance this small, in amount per second, moves them by less.</param>
    /// <param name="leastPrice">Gives the lowest price that each epoch may have.</param>
    public void Follow(double[] drawn, double priceStep, double leastRate, Func<int, double> leastPrice)
    {
        var gain = priceStep / (leastRate + (double.IsNaN(meanSquareRate) ? 10 * leastRate : Math.Sqrt(meanSquareRate)));
        floor[0] = -initial * gain;
        for (var epoch = 0; epoch < Prices.Length; epoch++)
        {
            floor[epoch + 1] = floor[epoch] + (Prices[epoch] * epochs.SecondsOf(epoch)) + (gain * drawn[epoch]);
        }

        TautString.Pull(epochs.EdgesSeconds, floor, capacity * gain, moved);
        var (squares, height) = (0.0, 0.0);
        for (var epoch = 0; epoch < Prices.Length; epoch++)
        {
            height += moved[epoch] * epochs.SecondsOf(epoch);
            meanLevels[epoch + 1] = double.Lerp(meanLevels[epoch + 1], (height - floor[epoch + 1]) / gain, MeanRate);
            var price = Math.Max(leastPrice(epoch), moved[epoch]);
            squares += Math.Pow((price - Prices[epoch]) / gain, 2) * epochs.SecondsOf(epoch);
            Prices[epoch] = price;
        }

        var meanSquare = squares / (epochs.EdgesSeconds[^1] - epochs.EdgesSeconds[0]);
        meanSquareRate = double.IsNaN(meanSquareRate) ? meanSquare : meanSquareRate + (SpreadRate * (meanSquare - meanSquareRate));
    }
}
