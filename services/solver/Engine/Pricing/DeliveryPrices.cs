using System.Runtime.CompilerServices;
using Orbitflow.Solver.Model;
using Orbitflow.Solver.Plans;
using Orbitflow.Solver.Routing;

namespace Orbitflow.Solver.Pricing;

/// <summary>
/// Deadlines, as a price on each epoch's link capacity. An image buys its megabytes in the cheapest epochs between its end and its
/// deadline, no faster than a link could carry them, and a contact earns the price on all that it could carry.
/// </summary>
internal sealed class DeliveryPrices : IOwnRule
{
    private const int EpochsPerDeadline = 6;

    private readonly Network network;
    private readonly Epochs epochs;
    private readonly PricingParameters parameters;
    private readonly double imageMegabytes;
    private readonly PriceTrend[] trends;

    /// <summary>Indexed by epoch, the rate of the fastest link in it.</summary>
    private readonly double[] megabytesPerSecond;

    /// <summary>Indexed by epoch, what a steered antenna's frozen contacts could carry.</summary>
    private readonly double[] frozenMegabytes;

    private DeliveryPrices(Network network, List<int> urgent, PricingParameters parameters)
    {
        this.network = network;
        this.parameters = parameters;
        var shortestSeconds = urgent.Min(n => network.Requests.DeliverWithinSeconds[network.Nodes[n].Request]);
        epochs = new(network.Grid, 0, Math.Max(30, shortestSeconds / EpochsPerDeadline), []);
        imageMegabytes = urgent.Average(n => network.Nodes[n].Megabytes);
        Prices = new double[epochs.Count];
        trends = new PriceTrend[epochs.Count];
        frozenMegabytes = new double[epochs.Count];
        foreach (var link in network.Past.Links)
        {
            epochs.Spread(frozenMegabytes, link, factor: 1);
        }

        megabytesPerSecond = new double[epochs.Count];
        foreach (var link in network.AllLinkTime)
        {
            for (var epoch = epochs.At(link.StartSeconds); epoch < epochs.Count && epochs.EdgesSeconds[epoch] < link.EndSeconds; epoch++)
            {
                megabytesPerSecond[epoch] = Math.Max(megabytesPerSecond[epoch], link.Rate.PeakMegabytesPerSecond);
            }
        }
    }

    public double[] Prices { get; }

    /// <summary>Null for a satellite that has no image with a deadline.</summary>
    public static DeliveryPrices? For(Network network, PricingParameters parameters) =>
        network.Requests.HasDeadlines
        && Enumerable.Range(0, network.Nodes.Length).Where(n => IsUrgent(network, n)).ToList() is [_, ..] urgent
            ? new(network, urgent, parameters)
            : null;

    public double Income() => Prices.Zip(frozenMegabytes, (price, megabytes) => price * megabytes).Sum();

    public void Follow(Visit[] demanded, double stepShare)
    {
        var step = parameters.DeliveryStepFactor * stepShare * network.Requests.TypicalScore / imageMegabytes;
        var excess = Array.ConvertAll(frozenMegabytes, megabytes => -megabytes);
        foreach (var visit in demanded)
        {
            if (network.Nodes[visit.Entry].IsContact)
            {
                epochs.Spread(excess, Route.PieceOf(network, visit), factor: -1);
            }
            else if (IsUrgent(network, visit.Entry))
            {
                Buy(visit.Entry, excess);
            }
        }

        for (var epoch = 0; epoch < Prices.Length; epoch++)
        {
            var felt = Prices[epoch] > 0 || excess[epoch] > 0 ? excess[epoch] / imageMegabytes : 0;
            Prices[epoch] = Math.Max(0, Prices[epoch] + (trends[epoch].Follow((float)felt) * step));
        }
    }

    /// <summary>A search for a route pays for the contacts that it makes. Only a steered antenna's are made after its images.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Charge(NodeValues values)
    {
        if (!(values.ProvesBound || IDownlink.Of(network).FollowsImages) || !Prices.AsSpan().ContainsAnyExcept(0))
        {
            return;
        }

        if (values.ProvesBound)
        {
            values.AddToLink(piece => epochs.WorthOf(Prices, piece));
        }

        foreach (var n in values.Live[1..])
        {
            ref readonly var node = ref network.Nodes[n];
            if (node.Next != Node.None && values.ProvesBound)
            {
                values.Values[n] += (float)epochs.WorthOf(Prices, Route.PieceOf(network, new(n, node.Next)));
            }
            else if (IsUrgent(network, n))
            {
                values.Values[n] -= (float)Buy(n, bought: null);
            }
        }
    }

    /// <summary>A sweep may stand for a longer one, which is due later, so its deadline is not priced.</summary>
    private static bool IsUrgent(Network network, int n) =>
        network.Nodes[n] is { Kind: NodeKind.Image, Form: not ImageForm.Sweep } && double.IsFinite(network.DueSecondsOf(network.Nodes[n]));

    /// <summary>What an image's megabytes cost at the least. Those of each epoch are added to <paramref name="bought"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Buy(int image, double[]? bought)
    {
        ref readonly var node = ref network.Nodes[image];
        var (fromSeconds, dueSeconds) = (node.EndSeconds, network.DueSecondsOf(node));
        var (first, last) = (epochs.At(fromSeconds), epochs.At(dueSeconds));
        var (left, cost, paid) = (node.Megabytes, 0.0, double.NegativeInfinity);
        while (left > 0)
        {
            // Epochs at one price share the image, or their prices would rise one at a time.
            var (price, offered) = (double.PositiveInfinity, 0.0);
            for (var epoch = first; epoch <= last; epoch++)
            {
                if (Prices[epoch] > paid && Prices[epoch] <= price && megabytesPerSecond[epoch] > 0)
                {
                    offered = (Prices[epoch] == price ? offered : 0)
                        + (megabytesPerSecond[epoch] * epochs.Overlap(epoch, fromSeconds, dueSeconds));
                    price = Prices[epoch];
                }
            }

            if (double.IsInfinity(price))
            {
                break;
            }

            var taken = Math.Min(left, offered);
            for (var epoch = first; bought is not null && taken > 0 && epoch <= last; epoch++)
            {
                var share = Prices[epoch] == price ? taken / offered : 0;
                bought[epoch] += share * megabytesPerSecond[epoch] * epochs.Overlap(epoch, fromSeconds, dueSeconds);
            }

            cost += taken * price;
            left -= taken;
            paid = price;
        }

        return cost;
    }
}
