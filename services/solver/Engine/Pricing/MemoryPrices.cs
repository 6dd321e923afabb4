using System.Runtime.CompilerServices;
using Orbitflow.Solver.Model;
using Orbitflow.Solver.Routing;

namespace Orbitflow.Solver.Pricing;

/// <summary>
/// The memory rule, held at the edges of epochs, with a price on each megabyte of room. An image pays it and a contact earns it. It is
/// negative where room is plentiful, since data earns its station's score on the way down.
/// </summary>
internal sealed class MemoryPrices : IOwnRule
{
    private const double EpochSeconds = 60;

    private readonly Network network;
    private readonly PricingParameters parameters;
    private readonly Epochs epochs;
    private readonly Reservoir reservoir;
    private readonly double imageMegabytes;

    /// <summary>By epoch, the price if room is plentiful and data leaves at its first chance. Anything above it is scarcity.</summary>
    private readonly double[] leastPrices;

    public MemoryPrices(Network network, MemoryFacts facts, PricingParameters parameters)
    {
        this.network = network;
        this.parameters = parameters;
        epochs = new(network.Grid, 0, EpochSeconds, []);
        var capacity = Math.Max(facts.ReachMegabytes, network.Past.MemoryMegabytes);
        reservoir = new(epochs, capacity - network.Past.MemoryMegabytes, capacity);
        imageMegabytes = facts.ImageMegabytes > 0 ? facts.ImageMegabytes : network.Craft.CapacityMegabytes;
        leastPrices = [.. epochs.EdgesSeconds.SkipLast(1).Select(seconds => -network.MostValuePerMegabyte(seconds))];
        leastPrices.AsSpan(0, network.LastLinkSeconds > 0 ? epochs.At(network.LastLinkSeconds) + 1 : 0).CopyTo(Prices);
    }

    public double StepFactor { get; init; } = 1;

    public double[] Prices => reservoir.Prices;

    public double Income() => reservoir.Income() + network.Past.Links.Sum(link => Send(StillToCome(link), freed: null));

    public void Follow(Visit[] demanded, double stepShare)
    {
        var drawn = new double[epochs.Count];
        var taken = imageMegabytes;
        foreach (var visit in demanded)
        {
            ref readonly var entry = ref network.Nodes[visit.Entry];
            drawn[epochs.AtStep(entry.Step)] += entry.Megabytes;
            taken += entry.Megabytes;
            if (entry.IsContact)
            {
                Send(LinkPiece.Of(network.RunOf(visit.Entry), network.Grid, entry.Step, network.Nodes[visit.Exit].Step), drawn);
            }
        }

        foreach (var link in network.Past.Links)
        {
            Send(StillToCome(link), drawn);
        }

        reservoir.Follow(
            drawn,
            StepFactor * stepShare * network.Requests.TypicalScore / imageMegabytes,
            0.1 * taken / network.Grid.HorizonSeconds,
            epoch => leastPrices[epoch]);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Charge(NodeValues values)
    {
        values.Memory = values.PricesMemory ? this : null;
        var discount = values.ProvesBound ? 0 : 1 - parameters.SearchedScarcityShare;
        foreach (var n in values.PricesMemory ? values.Live[1..] : [])
        {
            ref readonly var node = ref network.Nodes[n];
            if (node.Kind == NodeKind.Image)
            {
                var epoch = epochs.AtStep(node.Step);
                values.Values[n] -= (float)(node.Megabytes * (Prices[epoch] - (discount * ScarcityIn(epoch))));
            }
            else if (node.Next != Node.None && values.ProvesBound)
            {
                var piece = LinkPiece.Of(network.Runs[node.Detail], network.Grid, node.Step, network.Nodes[node.Next].Step);
                values.Values[n] += (float)EarningsOf(piece, values.Market.AllowsIdleSweeps);
            }
        }

        if (values.PricesMemory && values.ProvesBound)
        {
            var allowsIdleSweeps = values.Market.AllowsIdleSweeps;
            values.AddToLink(piece => EarningsOf(piece, allowsIdleSweeps));
        }
    }

    /// <summary>
    /// What it costs to hold more than the priced routes do on average. By prices alone, a route would fill up on the first images that
    /// just pay for their room, and have none for better ones.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double CostOfStraying(double seconds, double heldMegabytes)
    {
        var strayed = Math.Max(0, heldMegabytes - (reservoir.Capacity - reservoir.MeanLevelAt(seconds)));
        return parameters.MemoryStrayingWeight * ScarcityIn(epochs.At(seconds)) * strayed * strayed / Math.Max(reservoir.Capacity, 1e-9);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double ScarcityIn(int epoch) => double.MaxNative(0, Prices[epoch] - leastPrices[epoch]);

    /// <summary>Idle sweeps fill a link whatever is on board, so its score has then been counted already.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double EarningsOf(in LinkPiece piece, bool allowsIdleSweeps) =>
        Send(allowsIdleSweeps ? piece with { ScorePerMegabyte = 0 } : piece, freed: null);

    private LinkPiece StillToCome(LinkPiece link) => link with { StartSeconds = Math.Max(link.StartSeconds, network.Past.MemorySeconds) };

    /// <summary>What a link earns by sending wherever that pays. What it sends is taken off <paramref name="freed"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Send(in LinkPiece piece, double[]? freed)
    {
        var earned = 0.0;
        for (var epoch = epochs.At(piece.StartSeconds); epoch < epochs.Count && epochs.EdgesSeconds[epoch] < piece.EndSeconds; epoch++)
        {
            var holding = network.Craft.Objective.HoldingCostPerMegabyte(double.MaxNative(piece.StartSeconds, epochs.EdgesSeconds[epoch]));
            if (piece.ScorePerMegabyte + holding + Prices[epoch] is > 0 and var perMegabyte)
            {
                var megabytes = piece.MegabytesPerSecond * epochs.Overlap(epoch, piece.StartSeconds, piece.EndSeconds);
                earned += perMegabyte * megabytes;
                freed?[epoch] -= megabytes;
            }
        }

        return earned;
    }
}
