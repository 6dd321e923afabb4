using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Orbitflow.Solver.Model;

namespace Orbitflow.Solver.Pricing;

/// <summary>
/// Solves the dual of a <see cref="WindowModel"/>. Given a price on each satellite's memory in each epoch, each request goes to its best
/// window and each antenna to its best pass, so only those prices are searched. The choices are smoothed (Nesterov 2005), ever less so.
/// </summary>
internal sealed class WindowPrices
{
    /// <summary>
    /// The share of its last move that a price keeps. All prices must often rise together, which single steps do very slowly.
    /// </summary>
    private const double Momentum = 0.85;

    /// <summary>An epoch that moves no data is taken to move this many images, which limits the step of its price.</summary>
    private const double LeastImagesInEpoch = 0.3;

    private readonly Problem problem;
    private readonly WindowParameters parameters;
    private readonly SolveControl control;
    private readonly WindowModel model;
    private readonly int[] imagesWanted;

    /// <summary>The mean size of an image, and what a link sends in a step on average.</summary>
    private readonly double imageMegabytes, stepMegabytes;

    /// <summary>Indexed by epoch: the price of a megabyte of room, and what the smoothed choices put on board and send.</summary>
    private readonly double[] prices, taken, sent;

    public WindowPrices(Problem problem, WindowParameters parameters, SolveControl control)
    {
        this.problem = problem;
        this.parameters = parameters;
        this.control = control;
        model = new(problem);
        imagesWanted = [.. problem.Requests.All.Select(request => request.ImagesWanted)];
        imageMegabytes = model.Images.Select(offer => (double)offer.Megabytes).Where(size => size > 0).DefaultIfEmpty(1).Average();
        stepMegabytes = model.Links.Count == 0 ? 1 : model.Links.Average(link => link.MegabytesPerStep);
        prices = new double[model.FirstEpochs[^1]];
        taken = new double[prices.Length];
        sent = new double[prices.Length];
    }

    /// <summary>By satellite id, the prices of its epochs that gave the last bound. Null until there is one.</summary>
    public IReadOnlyDictionary<string, float[]>? ProvingPrices { get; private set; }

    /// <summary>Searches for prices, and gives their bound. No plan's objective is higher.</summary>
    public double Prove()
    {
        foreach (var network in problem.Networks)
        {
            var own = PricesOf(network);
            own.Clear();
            own[..(network.ContactWindows.Length == 0 ? 0 : ^1)].Fill(-network.BestScorePerMegabyte);
        }

        Improve(parameters.FirstTemperature, parameters.LastTemperature, antennaEfficiency: 1);
        ProvingPrices = problem.Networks.ToDictionary(
            network => network.Craft.Spec.Id, network => Array.ConvertAll(PricesOf(network).ToArray(), price => (float)price));
        return Evaluate().Bound;
    }

    /// <summary>
    /// Gives the bound at an earlier plan's prices, with no search. Any prices give a bound. They are matched from the horizon's end,
    /// because the epochs that have passed since are gone.
    /// </summary>
    public double ProveAt(IReadOnlyDictionary<string, float[]> earlier)
    {
        foreach (var network in problem.Networks)
        {
            var own = PricesOf(network);
            var known = earlier.GetValueOrDefault(network.Craft.Spec.Id) ?? [];
            for (var back = 1; back <= own.Length; back++)
            {
                own[^back] = known is [] ? 0 : known[^Math.Min(back, known.Length)];
            }
        }

        ProvingPrices = earlier;
        return Evaluate().Bound;
    }

    /// <summary>
    /// Moves on to prices that allow for the antenna time that real plans waste, and gives those of requests and antennas.
    /// </summary>
    public (double[] Requests, double[] Antennas) ForPlanning()
    {
        Improve(parameters.FirstTemperature, parameters.PlanningTemperature, parameters.AntennaEfficiency);
        var (_, requests, antennas) = Evaluate();
        return (requests, antennas);
    }

    private void Improve(double first, double last, double antennaEfficiency)
    {
        var iterations = parameters.Iterations;
        double[] settled = [.. prices];
        var next = new double[prices.Length];
        for (var iteration = 0; iteration < iterations && !control.MustStop; iteration++)
        {
            var temperature = problem.Requests.TypicalScore * first * Math.Pow(last / first, iteration / (iterations - 1.0));
            Parallel.Invoke(problem.Cores, () => Take(temperature), () => Send(temperature / imageMegabytes, antennaEfficiency));
            control.Budget?.Spend(10L * (model.Images.Length + (10 * model.Slots.Count)));
            foreach (var network in problem.Networks)
            {
                Step(network, temperature / imageMegabytes, next);
            }

            for (var epoch = 0; epoch < prices.Length; epoch++)
            {
                prices[epoch] = next[epoch] + (Momentum * (next[epoch] - settled[epoch]));
            }

            next.CopyTo(settled, 0);
        }

        settled.CopyTo(prices, 0);
    }

    private (double Bound, double[] Requests, double[] Antennas) Evaluate()
    {
        var requests = new double[problem.Requests.Count];
        foreach (var offer in model.Images)
        {
            requests[offer.Request] = Math.Max(requests[offer.Request], imagesWanted[offer.Request] * NetValueOf(offer));
        }

        var antennas = new double[problem.Antennas.Capacity.Length];
        var bound = problem.FrozenObjective + requests.Sum();
        foreach (var slot in model.Slots)
        {
            double[] bids = [.. slot.Links.Select(link => Math.Max(0, NetValuePerMegabyte(link) * model.Links[link].MegabytesPerStep))
                .OrderDescending()];
            bound += slot.Steps * bids.Take(slot.Antennas).Sum();
            if (slot.FirstRow is { } row)
            {
                antennas.AsSpan(row, slot.Steps).Fill(bids.Length <= slot.Antennas ? 0 : bids[slot.Antennas]);
            }
        }

        foreach (var network in problem.Networks)
        {
            var own = PricesOf(network);
            var capacity = CapacityOf(network);
            bound += own[0] * (capacity - network.Past.MemoryMegabytes);
            for (var epoch = 0; epoch < own.Length; epoch++)
            {
                bound += capacity * Math.Max(0, (epoch + 1 < own.Length ? own[epoch + 1] : 0) - own[epoch]);
            }
        }

        return (bound, requests, antennas);
    }

    private Span<double> PricesOf(Network network) =>
        prices.AsSpan(model.FirstEpochs[network.Satellite]..model.FirstEpochs[network.Satellite + 1]);

    private static double CapacityOf(Network network) => Math.Max(network.Craft.CapacityMegabytes, network.Past.MemoryMegabytes);

    private double NetValueOf(in ImageOffer offer) => offer.Value - (offer.Megabytes * prices[offer.Epoch]);

    private double NetValuePerMegabyte(int link) => model.Links[link].ValuePerMegabyte + prices[model.Links[link].Epoch];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Take(double temperature)
    {
        Array.Clear(taken);
        var weights = new float[64];
        for (var request = 0; request < imagesWanted.Length; request++)
        {
            var offers = model.Images.AsSpan(model.FirstImages[request]..model.FirstImages[request + 1]);
            weights = weights.Length < offers.Length ? new float[2 * offers.Length] : weights;
            for (var n = 0; n < offers.Length; n++)
            {
                weights[n] = (float)(NetValueOf(offers[n]) / temperature);
            }

            var share = imagesWanted[request] / SoftMax(weights.AsSpan(0, offers.Length));
            for (var n = 0; n < offers.Length; n++)
            {
                taken[offers[n].Epoch] += share * weights[n] * offers[n].Megabytes;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Send(double temperature, double antennaEfficiency)
    {
        Array.Clear(sent);
        var weights = new float[64];
        var links = CollectionsMarshal.AsSpan(model.Links);
        foreach (var slot in model.Slots)
        {
            weights = weights.Length < slot.Links.Length ? new float[2 * slot.Links.Length] : weights;
            for (var n = 0; n < slot.Links.Length; n++)
            {
                ref readonly var link = ref links[slot.Links[n]];
                weights[n] =
                    (float)((link.ValuePerMegabyte + prices[link.Epoch]) * link.MegabytesPerStep / (temperature * stepMegabytes));
            }

            var efficiency = slot.Links.Length > slot.Antennas ? antennaEfficiency : 1;
            var share = slot.Antennas * efficiency / SoftMax(weights.AsSpan(0, slot.Links.Length));
            for (var n = 0; n < slot.Links.Length; n++)
            {
                ref readonly var link = ref links[slot.Links[n]];
                sent[link.Epoch] += Math.Min(efficiency, share * weights[n]) * slot.Steps * link.MegabytesPerStep;
            }
        }
    }

    /// <summary>Turns values into weights, and gives their sum with that of choosing nothing, which is worth zero.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static float SoftMax(Span<float> values)
    {
        const float Negligible = -12;
        var best = 0f;
        foreach (var value in values)
        {
            best = float.MaxNative(best, value);
        }

        var sum = -best < Negligible ? 0 : MathF.Exp(-best);
        foreach (ref var value in values)
        {
            value = value - best < Negligible ? 0 : MathF.Exp(value - best);
            sum += value;
        }

        return sum;
    }

    /// <summary>A proximal step for one satellite. The more data an epoch moves, the more its flows answer a change of price.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Step(Network network, double temperature, double[] next)
    {
        var (first, end) = (model.FirstEpochs[network.Satellite], model.FirstEpochs[network.Satellite + 1]);
        var (edges, floor) = (new double[end - first + 1], new double[end - first + 1]);
        var capacity = CapacityOf(network);
        var least = LeastImagesInEpoch * imageMegabytes;
        floor[0] = network.Past.MemoryMegabytes - capacity;
        for (var epoch = first; epoch < end; epoch++)
        {
            var curvature = (least + taken[epoch] + sent[epoch]) / temperature;
            edges[epoch - first + 1] = edges[epoch - first] + curvature;
            floor[epoch - first + 1] = floor[epoch - first] + (prices[epoch] * curvature) + taken[epoch] - sent[epoch];
        }

        TautString.Pull(edges, floor, capacity, next.AsSpan(first..end));
    }
}
