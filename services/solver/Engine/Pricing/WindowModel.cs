using System.Runtime.CompilerServices;
using Orbitflow.Solver.Model;
using Orbitflow.Solver.Plans;

namespace Orbitflow.Solver.Pricing;

/// <summary>A chance to serve a request in one of a satellite's epochs and modes, at the best value that its nodes there have.</summary>
internal readonly record struct ImageOffer(int Request, int Epoch, float Value, float Megabytes);

/// <summary>A pass, as what each antenna step that it takes can carry. The setup time is spread over the pass.</summary>
internal readonly record struct LinkOffer(int Epoch, double ValuePerMegabyte, double MegabytesPerStep);

/// <summary>Antenna rows in which the same passes compete for the same number of antennas.</summary>
/// <param name="FirstRow">Null for a fixed contact, which has its antenna already.</param>
/// <param name="Steps">How many rows.</param>
/// <param name="Antennas">How many of the passes can be served at once.</param>
/// <param name="Links">Indexes into the model's link offers.</param>
internal sealed record AntennaSlot(int? FirstRow, int Steps, int Antennas, int[] Links);

/// <summary>
/// A relaxation of the problem to windows and passes. It keeps the requests, the antennas and each recorder's limits between passes, lets
/// images and contacts be divided, and ignores every other rule. It is hundreds of times quicker to price than the networks are.
/// </summary>
internal sealed class WindowModel
{
    public WindowModel(Problem problem)
    {
        var networks = problem.Networks;
        EpochEdgeSteps = [.. networks.Select(EpochEdgesOf)];
        FirstEpochs = new int[networks.Count + 1];
        foreach (var network in networks)
        {
            FirstEpochs[network.Satellite + 1] = FirstEpochs[network.Satellite] + EpochEdgeSteps[network.Satellite].Length + 1;
        }

        var bySatellite = new List<ImageOffer>[networks.Count];
        Parallel.ForEach(networks, problem.Cores, network => bySatellite[network.Satellite] = ImageOffersOf(network));
        FirstImages = new int[problem.Requests.Count + 2];
        foreach (var offer in bySatellite.SelectMany(own => own))
        {
            FirstImages[offer.Request + 2]++;
        }

        for (var request = 1; request < FirstImages.Length; request++)
        {
            FirstImages[request] += FirstImages[request - 1];
        }

        Images = new ImageOffer[FirstImages[^1]];
        foreach (var offer in bySatellite.SelectMany(own => own))
        {
            Images[FirstImages[offer.Request + 1]++] = offer;
        }

        AddPasses(problem);
    }

    /// <summary>
    /// Indexed by satellite, where its epochs begin among those of the fleet. An epoch is a pass, or the time between two.
    /// </summary>
    public int[] FirstEpochs { get; }

    /// <summary>The image offers, in the order of their requests.</summary>
    public ImageOffer[] Images { get; }

    /// <summary>Indexed by request, where its offers begin.</summary>
    public int[] FirstImages { get; }

    public List<LinkOffer> Links { get; } = [];

    public List<AntennaSlot> Slots { get; } = [];

    private int[][] EpochEdgeSteps { get; }

    public int EpochAt(Network network, int step) => FirstEpochs[network.Satellite] + EpochEdgeSteps[network.Satellite].CountUpTo(step);

    /// <summary>The steps at which a satellite's epochs change. Passes that overlap share an epoch.</summary>
    private static int[] EpochEdgesOf(Network network)
    {
        var grid = network.Grid;
        var passes = network.ContactWindows.Select(window => (First: window.FirstStep, Last: window.LastStep))
            .Concat(network.Past.Links.Select(link => (grid.StepAtOrBefore(link.StartSeconds), grid.StepAtOrAfter(link.EndSeconds))));
        List<int> edges = [];
        foreach (var (first, last) in passes.Order())
        {
            if (edges.Count > 0 && first <= edges[^1])
            {
                edges[^1] = Math.Max(edges[^1], last);
            }
            else
            {
                edges.AddRange([first, Math.Max(last, first + 1)]);
            }
        }

        return [.. edges];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private List<ImageOffer> ImageOffersOf(Network network)
    {
        List<ImageOffer> offers = [];
        var newest = new int[network.Craft.Sensors.Length * network.Requests.Count];
        var (edges, edge) = (EpochEdgeSteps[network.Satellite], 0);
        for (var n = 0; n < network.Nodes.Length; n++)
        {
            ref readonly var node = ref network.Nodes[n];
            while (edge < edges.Length && edges[edge] <= node.Step)
            {
                edge++;
            }

            if (node is { Kind: NodeKind.Image, Form: ImageForm.Single or ImageForm.View })
            {
                var offer = new ImageOffer(
                    node.Request, FirstEpochs[network.Satellite] + edge, (float)network.ImageValue(n), (float)node.Megabytes);
                ref var count = ref newest[(node.Mode * network.Requests.Count) + node.Request];
                if (count == 0 || offers[count - 1].Epoch != offer.Epoch)
                {
                    offers.Add(offer);
                    count = offers.Count;
                }
                else if (offer.Value > offers[count - 1].Value)
                {
                    offers[count - 1] = offer;
                }
            }
        }

        return offers;
    }

    private void AddPasses(Problem problem)
    {
        List<(int First, int End, int Link)> spans = [];
        foreach (var network in problem.Networks)
        {
            var (grid, terms) = (network.Grid, network.Craft.Objective);
            foreach (var window in network.ContactWindows)
            {
                var (first, end) = window.Pool.RowsOf(window.FirstStep, window.LastStep);
                var megabytes = window.Rate.PeakMegabytesPerSecond * grid.SecondsAt(window.LastStep - window.FirstStep);
                var value = window.ScorePerMegabyte + terms.HoldingCostPerMegabyte(grid.SecondsAt(window.FirstStep));
                spans.Add((first, end, Links.Count));
                Links.Add(new(EpochAt(network, window.FirstStep), value, megabytes / (end - first)));
            }

            foreach (var link in network.Past.Links)
            {
                var megabytes = Math.Min(link.MostMegabytes, link.CapacityMegabytes);
                var value = link.ScorePerMegabyte + terms.HoldingCostPerMegabyte(Math.Min(link.StartSeconds, network.Past.MemorySeconds));
                Slots.Add(new(FirstRow: null, Steps: 1, Antennas: 1, [Links.Count]));
                Links.Add(new(EpochAt(network, grid.StepAtOrBefore(link.StartSeconds)), value, megabytes));
            }
        }

        var capacity = problem.Antennas.Capacity;
        var changes = Enumerable.Range(1, Math.Max(0, capacity.Length - 1)).Where(row => capacity[row] != capacity[row - 1]);
        int[] rows = [.. spans.Select(span => span.First).Concat(spans.Select(span => span.End)).Union(changes).Order()];
        var starting = spans.ToLookup(span => span.First);
        List<(int First, int End, int Link)> open = [];
        foreach (var (row, next) in rows.Zip(rows.Skip(1)))
        {
            open.RemoveAll(span => span.End <= row);
            open.AddRange(starting[row]);
            if (open.Count > 0)
            {
                Slots.Add(new(row, next - row, Math.Max(0, capacity[row]), [.. open.Select(span => span.Link)]));
            }
        }
    }
}
