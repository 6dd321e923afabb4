using Orbitflow.Contracts;
using Orbitflow.Solver.Model;
using Orbitflow.Solver.Plans;

namespace Orbitflow.Solver.Routing;

/// <summary>Chooses how each satellite's memory is counted: in levels of the table, or by a price.</summary>
internal sealed record MemoryScales
{
    private readonly MemoryParameters parameters;
    private readonly MemoryFacts[] facts;

    public MemoryScales(Problem problem, MemoryParameters parameters)
    {
        this.parameters = parameters;
        facts = new MemoryFacts[problem.Networks.Count];
        Parallel.For(0, facts.Length, problem.Cores, n => facts[n] = MemoryScale.Measure(problem.Networks[n]));
    }

    /// <summary>
    /// Whether memory is so seldom short that every satellite's may have a price. Rounds are then quicker, and all prove.
    /// </summary>
    public bool IsAmple { get; init; }

    public MemoryFacts FactsOf(Network network) => facts[network.Satellite];

    /// <summary>
    /// Whether bounds put a price on its memory. Only that ties a steered antenna's contacts to its images. A recorder that holds very
    /// many images would need too many levels, and loses little by being divisible.
    /// </summary>
    public bool IsPriced(Network network) => IsAlwaysPriced(network) || (IsAmple && FactsOf(network).ImageMegabytes > 0);

    /// <inheritdoc cref="IsPriced"/>
    public bool IsAlwaysPriced(Network network) => network.Craft.IsSteered || HoldsManyImages(network);

    /// <summary>Whether a plan's recorders are large and seldom full. Energy and waiting both need to know what a contact sends.</summary>
    public bool IsAmpleIn(FleetPlan plan)
    {
        var networks = plan.Problem.Networks;
        var roomsInImages = networks.Where(network => FactsOf(network).ImageMegabytes > 0).SelectMany(network =>
            plan.Routes[network.Satellite].HeldMegabytes.Select(
                held => (network.Craft.CapacityMegabytes - held) / FactsOf(network).ImageMegabytes));
        var fullShare = roomsInImages.Select(room => room < 1 ? 1.0 : 0).DefaultIfEmpty(1).Average();
        return fullShare < parameters.AmpleFullShare && plan.Problem.Mission.Planning.LatencyWeight == 0 && networks.All(network =>
            network.Craft.Battery is null && network.Craft.CapacityMegabytes >= parameters.AmpleImages * FactsOf(network).ImageMegabytes);
    }

    /// <summary>Whether a steered satellite's memory has levels beside its price. It does where whole images matter.</summary>
    public bool Drains(Network network) => network.Craft.IsSteered && FactsOf(network) is { ImageMegabytes: > 0 } own
        && (own.Urgency is not null || (own.ReachMegabytes >= network.Craft.CapacityMegabytes && !IsAmple && !HoldsManyImages(network)));

    /// <summary>The scale on which prices are moved. It proves a bound only if it is exact.</summary>
    public MemoryScale Steering(Network network, int levels) =>
        Drains(network) ? Draining(network, Affordable(parameters.DrainingFineness * levels, network.BodyNodeCount), optimistic: false)
        : IsPriced(network) ? MemoryScale.Blind(network)
        : Smooth(network, levels, levels);

    /// <summary>The scale for finding routes. It is twice as fine, because a route that counts on rounding has to drop an image.</summary>
    public MemoryScale Planning(Network network, int levels) =>
        network.Craft.IsSteered ? Steering(network, 2 * levels) : Smooth(network, levels, 2 * levels);

    /// <summary>The scale for proofs. <see cref="CostToGoTable.FillForBest"/> keeps few rows, and so can afford more levels.</summary>
    public MemoryScale Proving(Network network, int levels)
    {
        // Extra slews reach so many nodes further at most, and the rows kept are rounded up to a power of two.
        const int NodesOfExtraSlews = 1024;
        var rows = Math.Min(network.BodyNodeCount, 2 * (FactsOf(network).LongestEdgeInNodes + NodesOfExtraSlews));
        return Drains(network) ? Draining(network, Affordable(levels, rows), optimistic: true)
            : IsPriced(network) ? MemoryScale.Blind(network)
            : MemoryScale.For(network, FactsOf(network), Affordable(levels, rows), optimistic: true);
    }

    /// <summary>A second scale to prove on, which may give less. Null unless the first is fine, and has envelopes.</summary>
    public MemoryScale? RivalOf(MemoryScale proving) =>
        proving.HasEnvelopes && proving.TopLevel >= parameters.FewestLevelsToRoundDown ? proving.WithoutEnvelopes() : null;

    private bool HoldsManyImages(Network network) =>
        FactsOf(network) is { ImageMegabytes: > 0 } own && own.ReachMegabytes >= parameters.ImagesForPricedMemory * own.ImageMegabytes;

    private MemoryScale Draining(Network network, int levels, bool optimistic) =>
        MemoryScale.Draining(network, FactsOf(network), levels, optimistic);

    /// <summary>
    /// An exact scale if there is one of affordable size, since that also proves a bound. Otherwise one that interpolates.
    /// </summary>
    private MemoryScale Smooth(Network network, int steeringLevels, int levels)
    {
        var exactLevels = Affordable(Math.Max(parameters.ExactLevels, 2 * steeringLevels), network.BodyNodeCount);
        return MemoryScale.For(network, FactsOf(network), exactLevels, optimistic: true) is { IsExact: true } exact
            ? exact
            : MemoryScale.For(network, FactsOf(network), Affordable(levels, network.BodyNodeCount), optimistic: false);
    }

    private int Affordable(int levels, int rows) => Math.Min(levels, Math.Max(parameters.ExactLevels, parameters.MostTableCells / rows));
}
