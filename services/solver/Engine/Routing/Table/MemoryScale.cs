using System.Runtime.CompilerServices;
using Orbitflow.Solver.Model;

namespace Orbitflow.Solver.Routing;

/// <summary>
/// Memory in levels, so that the dynamic programme can hold one value for each. An optimistic scale can only overstate what a satellite
/// can do: it rounds links up, and takes an image by an <see cref="Envelope"/> or rounds it down. The other kind
/// interpolates between levels: it proves nothing, but has no rounding for a route to exploit.
/// </summary>
internal sealed record MemoryScale
{
    private const double Tolerance = 1e-9;
    private const double FinestUnitMegabytes = 1e-3;

    /// <summary>A unit so large that any amount rounds to no levels.</summary>
    private const double BlindUnitMegabytes = 1e24;

    private readonly Network network;
    private readonly bool isOptimistic;
    private readonly double reachLevels;

    private MemoryScale(Network network, double reachMegabytes, double unitMegabytes, bool isOptimistic, bool isExact)
    {
        this.network = network;
        this.isOptimistic = isOptimistic;
        UnitMegabytes = unitMegabytes;
        IsExact = isExact;
        reachLevels = reachMegabytes / unitMegabytes;

        // On an exact scale the level is always whole, so a part level at the top is never reached.
        TopLevel = (int)(isExact ? reachLevels + Tolerance : isOptimistic ? Math.Ceiling(reachLevels) : Math.Round(reachLevels));
    }

    public double UnitMegabytes { get; }
    public int TopLevel { get; private init; }

    /// <summary>Whether memory drains between nodes. What its data earns is then in its price.</summary>
    public bool Drains { get; private init; }

    /// <summary>If set, the levels count only the data that is urgent.</summary>
    public Urgency? Urgency { get; private init; }

    /// <summary>Every size and link rate is a whole number of levels, so nothing is rounded.</summary>
    public bool IsExact { get; }

    public bool HasEnvelopes => isOptimistic && !IsExact && !Drains && !RoundsImagesDown;

    private bool RoundsImagesDown { get; init; }

    /// <summary>One level, on which images take no room: for a satellite whose memory has a price instead.</summary>
    public static MemoryScale Blind(Network network) => new(network, 0, BlindUnitMegabytes, isOptimistic: true, isExact: true);

    /// <summary>The scale for a steered antenna. Its top level is one above the recorder's, since what drains is rounded too.</summary>
    public static MemoryScale Draining(Network network, MemoryFacts facts, int levels, bool optimistic) =>
        new(network, facts.ReachMegabytes, facts.ReachMegabytes / Math.Max(1, levels - 2), optimistic, isExact: false)
        {
            TopLevel = Math.Max(2, levels - 1),
            Drains = true,
            Urgency = facts.Urgency,
        };

    /// <summary>An exact scale if one has at most so many levels, else the finest that does.</summary>
    public static MemoryScale For(Network network, MemoryFacts facts, int mostLevels, bool optimistic)
    {
        var reach = facts.ReachMegabytes;
        if (reach <= 0)
        {
            return new(network, 0, 1, isOptimistic: true, isExact: true);
        }

        if (facts.CommonUnitMegabytes > 0 && reach / facts.CommonUnitMegabytes < mostLevels)
        {
            return new(network, reach, facts.CommonUnitMegabytes, isOptimistic: true, isExact: true);
        }

        // A unit in step with the link rate keeps the many short contact arcs exact.
        var unit = reach / (mostLevels - 1);
        var perStep = facts.MegabytesPerStep;
        var inStep = perStep >= unit ? perStep / Math.Floor(perStep / unit)
            : perStep > 0 && optimistic ? perStep * Math.Ceiling(unit / perStep)
            : unit;
        return new(network, reach, inStep, optimistic, isExact: false);
    }

    public static MemoryFacts Measure(Network network)
    {
        var (reach, divisor, images) = (network.Past.MemoryMegabytes, 0L, 0);
        foreach (ref readonly var node in network.Nodes.AsSpan())
        {
            // A request of several images may take any number of its nodes, and an image's size depends on its mode.
            if (node.Kind == NodeKind.Image && (node.RequestFirstStep == node.Step || node.Form != ImageForm.Single || node.Mode != 0))
            {
                reach += node.Megabytes;
                divisor = CommonDivisor(divisor, node.Megabytes);
                images += node.Megabytes > 0 ? 1 : 0;
            }
        }

        var typicalMegabytes = (reach - network.Past.MemoryMegabytes) / Math.Max(1, images);
        var perStep = network.ContactWindows.SelectMany(window => window.Rate.Rates, (_, rate) => rate * network.Grid.StepSeconds)
            .Distinct().ToList();
        reach = Math.Min(reach, Math.Max(network.Craft.CapacityMegabytes, network.Past.MemoryMegabytes));
        divisor = perStep.Append(network.Past.MemoryMegabytes).Aggregate(divisor, CommonDivisor);
        divisor = Array.TrueForAll(network.ContactWindows, network.SendsAllItCan) ? divisor : CommonDivisor(divisor, reach);
        var deadlineSeconds = Urgency.UsualDeadlineSeconds(network);
        return new(reach, divisor * FinestUnitMegabytes, perStep.DefaultIfEmpty(0).Max(), typicalMegabytes)
        {
            DeadlineSeconds = deadlineSeconds,
            Urgency = network.Craft.IsSteered ? Urgency.Of(network, deadlineSeconds, reach) : null,
            LongestEdgeInNodes = network.LongestEdgeInNodes(),
        };
    }

    /// <summary>The same levels, with each image rounded down to a whole number of them.</summary>
    public MemoryScale WithoutEnvelopes() => HasEnvelopes ? this with { RoundsImagesDown = true } : this;

    /// <summary>What an image adds to the levels.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double MegabytesOf(in Node image) => Urgency?.Covers(image) == false ? 0 : image.Megabytes;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double LevelsOf(double megabytes) => isOptimistic && !HasEnvelopes
        ? Math.Floor((megabytes / UnitMegabytes) + Tolerance)
        : megabytes / UnitMegabytes;

    /// <summary>The most that the megabytes which are rounded away could have earned on the way down.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double RoundingCredit(double megabytes, double seconds) =>
        RoundsImagesDown ? (megabytes - (LevelsOf(megabytes) * UnitMegabytes)) * network.MostValuePerMegabyte(seconds) : 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Envelope EnvelopeOf(Level size, double seconds) => new(
        size,
        LastLevel: Math.Min(TopLevel - size.Below, (int)Math.Ceiling(reachLevels - size.Below - size.Share + Level.Tolerance)),
        MostSlope: (float)(UnitMegabytes * network.MostValuePerMegabyte(seconds)));

    /// <summary>
    /// The levels that a link carries between two steps. Rounding the running total keeps a long contact's error within two levels.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double LevelsSent(ContactWindow window, int fromStep, int toStep, bool opensContact)
    {
        if (!window.Rate.IsSteady)
        {
            return double.MinNative(LevelsSentAtChangingRates(window, fromStep, toStep, opensContact), TopLevel);
        }

        var perStep = window.Rate.PeakMegabytesPerSecond * network.Grid.StepSeconds / UnitMegabytes;
        var whole = Math.Round(perStep);
        var levels = Math.Abs(perStep - whole) < Tolerance ? whole * (toStep - fromStep)
            : !isOptimistic ? perStep * (toStep - fromStep)
            : Math.Ceiling(perStep * toStep) - (opensContact ? Math.Floor(perStep * fromStep) : Math.Ceiling(perStep * fromStep));
        return double.MinNative(levels, TopLevel);
    }

    /// <summary>The greatest common divisor so far, in finest units. It is -1 once any amount is not a whole number of them.</summary>
    private static long CommonDivisor(long divisor, double megabytes)
    {
        var units = megabytes / FinestUnitMegabytes;
        if (divisor < 0 || units > 1e15 || Math.Abs(units - Math.Round(units)) > 1e-6)
        {
            return -1;
        }

        for (var other = (long)Math.Round(units); other != 0;)
        {
            (divisor, other) = (other, divisor % other);
        }

        return divisor;
    }

    private double LevelsSentAtChangingRates(ContactWindow window, int fromStep, int toStep, bool opensContact)
    {
        double TotalBy(int step) => window.Rate.MegabytesBetween(0, network.Grid.SecondsAt(step)) / UnitMegabytes;
        var (before, after) = (TotalBy(fromStep), TotalBy(toStep));
        return !isOptimistic ? after - before
            : Math.Ceiling(
                after - Level.Tolerance) - (opensContact ? Math.Floor(before + Level.Tolerance) : Math.Ceiling(before - Level.Tolerance));
    }
}

/// <param name="ReachMegabytes">The most that can ever be on board: the recorder, or less if there is not enough to fill it.</param>
/// <param name="CommonUnitMegabytes">Divides every size and link rate; not positive if nothing does.</param>
/// <param name="MegabytesPerStep">What the fastest link carries in a step.</param>
/// <param name="ImageMegabytes">The mean size of an image that has one.</param>
internal readonly record struct MemoryFacts(
    double ReachMegabytes, double CommonUnitMegabytes, double MegabytesPerStep, double ImageMegabytes)
{
    /// <inheritdoc cref="Urgency.UsualDeadlineSeconds"/>
    public double DeadlineSeconds { get; init; }

    /// <summary>Null unless deadlines fill a steered antenna's link before images fill its recorder.</summary>
    public Urgency? Urgency { get; init; }

    /// <inheritdoc cref="Network.LongestEdgeInNodes"/>
    public int LongestEdgeInNodes { get; init; }
}
