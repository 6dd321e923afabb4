using System.Runtime.CompilerServices;
using Orbitflow.Solver.Model;
using Orbitflow.Solver.Plans;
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
    private readonly Epochs epochs;
    private readonly Reservoir reservoir;
    private readonly double imageMegabytes;

    /// <summary>Indexed by epoch, the price if room is plentiful and data leaves at its first chance.</summary>
    private readonly double[] leastPrices;

    public MemoryPrices(Network network, MemoryFacts facts)
    {
        this.network = network;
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
                Send(LinkPiece.Of(network.WindowOf(visit.Entry), network.Grid, entry.Step, network.Nodes[visit.Exit].Step), drawn);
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
        foreach (var n in values.PricesMemory ? values.Live[1..] : [])
        {
            ref readonly var node = ref network.Nodes[n];
            if (node.Kind == NodeKind.Image)
            {
                values.Values[n] -= (float)(node.Megabytes * Prices[epochs.AtStep(node.Step)]);
            }
            else if (node.Next != Node.None && values.ProvesBound)
            {
                var piece = LinkPiece.Of(network.ContactWindows[node.Detail], network.Grid, node.Step, network.Nodes[node.Next].Step);
                values.Values[n] += (float)Send(piece, freed: null);
            }
        }

        if (values.PricesMemory && values.ProvesBound)
        {
            values.AddToLink(piece => Send(piece, freed: null));
        }
    }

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
                var megabytes = epochs.MegabytesIn(epoch, piece);
                earned += perMegabyte * megabytes;
                freed?[epoch] -= megabytes;
            }
        }

        return earned;
    }
}
