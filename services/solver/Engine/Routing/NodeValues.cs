using System.Runtime.CompilerServices;
using Orbitflow.Solver.Model;
using Orbitflow.Solver.Plans;

namespace Orbitflow.Solver.Routing;

/// <summary>What it costs a partial route to hold more or less charge than the priced routes hold on average at that moment.</summary>
internal delegate double StrayingCost(double seconds, in Resources state);

/// <summary>The reduced value of each node of one network: of its image, or of its contact arc before any data is sent.</summary>
internal sealed class NodeValues
{
    private readonly AntennaCosts antennas = new();
    private readonly SweepValues sweeps = new();
    private readonly TurnCosts turnCosts = new();
    private readonly StepTotals linkValues = new();
    private readonly HashSet<int> anchoredRequests = [];
    private int[] live = [];
    private int liveCount;

    /// <summary>Indexed by hold node, whether some usable arc leads to it. Where antennas are busy, most do not.</summary>
    private bool[] isReached = [];
    private float[] slewPrices = [];
    private Membership[]? within;
    private ArcCharge[] charges = [];

    public Network Network { get; private set; } = null!;

    public Market Market { get; private set; }

    /// <summary><see cref="Levels.Impossible"/> where a node cannot or need not be used.</summary>
    public float[] Values { get; private set; } = [];

    /// <summary>
    /// In order: the start, the hold nodes that a contact can reach, and the entry nodes that are worth a visit. None is of a steered link.
    /// </summary>
    public ReadOnlySpan<int> Live => live.AsSpan(0, liveCount);

    /// <summary>In order, the nodes at which a contact can begin.</summary>
    public IEnumerable<int> Openings => live.Take(liveCount).Where(n => Network.Nodes[n].Kind == NodeKind.Open)
        .Concat(Network.LinkArcs.Where(arc => arc.Opens && Values[arc.Node] != Levels.Impossible).Select(arc => arc.Node));

    /// <summary>The price of the energy in one second of turning towards each live node. Null while energy is free.</summary>
    public float[]? SlewPricesPerSecond { get; private set; }

    /// <summary>Null while energy is free, and for a satellite that has only a line of sight.</summary>
    public TurnCosts? TurnCosts { get; private set; }

    /// <summary>Null while energy is free.</summary>
    public StrayingCost? CostOfStraying { get; set; }

    /// <summary>Null unless a steered antenna's time costs energy or money, and routes have been priced.</summary>
    public LinkDemand? LinkDemand { get; set; }

    /// <summary>Whether memory has a price in these values, and so needs no levels in the table.</summary>
    public bool PricesMemory { get; private set; }

    /// <summary>What a steered antenna could send. It is the widest until a search narrows it.</summary>
    public Outflow? Outflow { get; set; }

    public bool ProvesBound => Market.Against is null;

    /// <inheritdoc cref="CostToGoTable.Work"/>
    public long Work { get; private set; }

    /// <param name="network">The satellite's network.</param>
    /// <param name="market">The terms on which it chooses.</param>
    /// <param name="anchors">Entry nodes that a route must visit, and so are kept whatever they are worth.</param>
    /// <param name="pricesMemory">Whether to price memory, where the table is not to count it.</param>
    public void Fill(Network network, Market market, int[] anchors, bool pricesMemory)
    {
        Network = network;
        Market = market;
        within = market.Within?.Of(network);
        charges = network.Charges;
        PricesMemory = pricesMemory;
        SlewPricesPerSecond = null;
        TurnCosts = null;
        CostOfStraying = null;
        LinkDemand = null;
        Outflow = network.WidestOutflow;
        if (Values.Length < network.Nodes.Length)
        {
            Values = new float[network.Nodes.Length * 5 / 4];
            slewPrices = new float[Values.Length];
            live = new int[Values.Length];
            isReached = new bool[Values.Length];
        }

        anchoredRequests.Clear();
        anchoredRequests.UnionWith(anchors.Select(anchor => network.Nodes[anchor].Request).Where(request => request != Node.None));
        antennas.Sum(network, market);
        sweeps.Sum(network, market);
        var own = market.Prices.Own[network.Satellite];

        // A stepping stone can move part of a slew to a time when energy is cheaper.
        var margin = ProvesBound ? (float)own.Sum(rule => rule.MostSteppingStoneGain) : 0;
        ValueNodes(anchors, margin);
        ValueLink(anchors);
        Work += (3L * network.Nodes.Length) + (20L * liveCount * own.Length) + ((ProvesBound ? 30L : 200L) * network.LinkArcs.Length);
        foreach (var rule in own)
        {
            rule.Charge(this);
        }

        foreach (var n in network.Quotas.Count > 0 ? Live : [])
        {
            Values[n] -= (float)market.QuotaCostOf(network, network.Nodes[n]);
        }

        if (own.Length + network.Quotas.Count > 0)
        {
            LeaveOut(n => network.Nodes[n].Kind == NodeKind.Image && Values[n] + UpsideOf(n) + margin <= 0 && !anchors.Holds(n));
        }
    }

    /// <summary>Whether a contact can go on from a node, without going beyond the next anchor.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool CanGoOnFrom(int node, int lastNode) =>
        Network.Nodes[node].Next is var next and not Node.None && next <= lastNode && Values[node] != Levels.Impossible;

    /// <summary>Whether no slew may leave from a node.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool MustGoOnFrom(int node, int lastNode = int.MaxValue) =>
        Network.Nodes[node].Kind == NodeKind.Open || (within?[node] == Membership.Through && CanGoOnFrom(node, lastNode))
        || (Network.Nodes[node].Kind == NodeKind.Hold && IsAvoided(node) && CanGoOnFrom(node, lastNode));

    /// <summary>Adds to each arc of a steered antenna what its steps are worth. Any other's arcs are among the live nodes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddToLink(Func<LinkPiece, double> valueOfStep)
    {
        if (Network.LinkArcs.Length == 0)
        {
            return;
        }

        linkValues.Sum(Network.ContactWindows, (window, firstStep, steps) =>
        {
            for (var n = 0; n < steps.Length; n++)
            {
                steps[n] = valueOfStep(LinkPiece.Of(Network.ContactWindows[window], Network.Grid, firstStep + n, firstStep + n + 1));
            }
        });
        foreach (ref readonly var arc in Network.LinkArcs.AsSpan())
        {
            Values[arc.Node] += (float)linkValues.Between(arc.Window, arc.Step, arc.EndStep);
        }
    }

    public bool IsAntennaFree(int window, int step) => antennas.CostOf(window, step, step + 1, opens: false) is not null;

    /// <summary>Gives the array for a rule to price slews in.</summary>
    public float[] PriceSlews() => SlewPricesPerSecond = slewPrices;

    /// <summary>Gives the table for a rule to price the gaps of a body with three axes in.</summary>
    public TurnCosts PriceTurns()
    {
        turnCosts.Prepare(Network);
        return TurnCosts = turnCosts;
    }

    /// <summary>What the energy between two nodes costs, given an angle that the body turns through at the least.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float CostOfGap(int exit, int entry, double degrees)
    {
        var slewCost = SlewPricesPerSecond is { } prices ? prices[entry] * (float)Network.Craft.Agility.MovingSecondsFor(degrees) : 0;
        return TurnCosts?.Between(exit, entry, slewCost) ?? slewCost;
    }

    /// <summary>What it costs to go from a node to the rest, as after the last activity or on the way to the backbone.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float CostOfResting(int exit) => TurnCosts?.ToRest[exit] ?? 0;

    /// <summary>Takes live entry nodes out.</summary>
    public void LeaveOut(Func<int, bool> isLeftOut)
    {
        var kept = 0;
        foreach (var n in Live)
        {
            Values[n] = isLeftOut(n) ? Levels.Impossible : Values[n];
            live[kept] = n;
            kept += Values[n] != Levels.Impossible || !Network.Nodes[n].IsEntry ? 1 : 0;
        }

        liveCount = kept;
    }

    /// <summary>
    /// Leaves out all but the most valuable images and sets of each step. A table's time grows with the square of their number, and a
    /// dense deck's best routes seldom use the rest. Its values are then no bounds.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void KeepBestOfEachStep(int most, int[] anchors)
    {
        var (nodes, values, owners) = (Network.Nodes, Values, Market.Against?.Owners);
        Span<float> best = stackalloc float[most];
        var (kept, before) = (0, liveCount);
        for (int first = 0, end; first < before; first = end)
        {
            best.Fill(Levels.Impossible);
            for (end = first; end < before && nodes[live[end]].Step == nodes[live[first]].Step; end++)
            {
                Rank(best, ServesARequestAlone(nodes[live[end]]) ? values[live[end]] : Levels.Impossible);
            }

            var tiesLeft = best.Count(best[^1]);
            foreach (var n in live.AsSpan(first..end))
            {
                var stays = !ServesARequestAlone(nodes[n]) || values[n] > best[^1] || (values[n] == best[^1] && tiesLeft-- > 0)
                    || nodes[n].WasPlanned || owners?[nodes[n].Request] == Network.Satellite || anchors.Holds(n);
                values[n] = stays ? values[n] : Levels.Impossible;
                live[kept] = n;
                kept += stays ? 1 : 0;
            }
        }

        liveCount = kept;
    }

    private static bool ServesARequestAlone(in Node node) => node is { Kind: NodeKind.Image, WholeRequest: not Node.None };

    /// <summary>Puts a value in its place among the best so far, which are in falling order.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Rank(Span<float> best, float value)
    {
        for (var place = best.Length - 1; place >= 0 && value > best[place]; place--)
        {
            best[Math.Min(place + 1, best.Length - 1)] = best[place];
            best[place] = value;
        }
    }

    private float UpsideOf(int image) => !PricesMemory && ProvesBound ? Network.Columns.Upsides[image]
        : PricesMemory ? (ProvesBound ? Network.Nodes[image].SteppingStoneGain : 0)
        : (float)(Network.Nodes[image].Megabytes * Network.MostValuePerMegabyte(Network.StartSecondsOf(image)));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ValueNodes(int[] anchors, float margin)
    {
        var (network, market, values) = (Network, Market, Values);
        var (requests, baseValues, upsides) = (network.Columns.SingleRequests, network.Columns.Values, network.Columns.Upsides);
        var isPlainMarket = market.Allows is null && anchors.Length == 0 && network.Body is null;
        var count = 0;
        live[count++] = 0;
        Array.Clear(isReached, 0, requests.Length);
        for (var n = 1; n < requests.Length; n++)
        {
            if (within?[n] == Membership.Out || requests[n] == NodeColumns.OfTheLink)
            {
                values[n] = Levels.Impossible;
                continue;
            }

            var request = requests[n];
            if (request == Node.None && network.Nodes[n].Kind == NodeKind.Hold && !isReached[n])
            {
                values[n] = Levels.Impossible;
                continue;
            }

            var value = request == Node.None ? ValueOf(n) : baseValues[n] - (float)market.PriceOf(request, network.Satellite);
            var isKept = value + upsides[n] + margin > 0 || (request == Node.None && network.Nodes[n].IsContact);
            if (!isPlainMarket || request == Node.None)
            {
                isKept = (isKept && IsOffered(n)) || anchors.Holds(n);
            }

            values[n] = isKept ? value : Levels.Impossible;
            if (request == Node.None && values[n] != Levels.Impossible && network.Nodes[n].IsContact)
            {
                isReached[network.Nodes[n].Next] = true;
            }
            live[count] = n;
            count += isKept && (value != Levels.Impossible || network.Nodes[n].Kind == NodeKind.Hold) ? 1 : 0;
        }

        liveCount = count;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ValueLink(int[] anchors)
    {
        var isPlainMarket = Market.Allows is null;
        var tieBreak = ProvesBound ? 0 : Route.ContactTieBreak * Network.Requests.TypicalScore;
        foreach (ref readonly var arc in Network.LinkArcs.AsSpan())
        {
            if (isPlainMarket && arc.IsPlain && arc.Next != Node.None)
            {
                var cost =
                    antennas.CostOf(arc.Window, arc.Step, arc.EndStep, arc.Opens) + (arc.Opens ? tieBreak : 0) + MoneyCostOf(arc.Node);
                Values[arc.Node] = (float?)-cost ?? Levels.Impossible;
            }
            else
            {
                Values[arc.Node] = IsOffered(arc.Node) || anchors.Holds(arc.Node) ? ValueOf(arc.Node) : Levels.Impossible;
            }
        }
    }

    /// <summary>Whether a route may choose a node freely. Pins are placed by anchors alone, or a route would visit them twice.</summary>
    private bool IsOffered(int n)
    {
        ref readonly var node = ref Network.Nodes[n];
        if (!node.IsEntry || ProvesBound)
        {
            return node.Form != ImageForm.Set;
        }

        if (node.Form == ImageForm.View || Market.Allows?.Invoke(Network, n) == false || anchoredRequests.Contains(node.WholeRequest)
            || (node.IsTask && !Network.OfferedTasks.Holds(n)) || IsAvoided(n))
        {
            return false;
        }

        return !node.ServesPin || !Market.Against!.Problem.Pins.Compulsory.Contains(node.Request);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsAvoided(int node) => Network.Body?.IsExposed(node) == true && !ProvesBound;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private float ValueOf(int n)
    {
        var (network, market) = (Network, Market);
        ref readonly var node = ref network.Nodes[n];
        var value = market.CountsStability ? node.StabilityBonus : 0.0;
        return (float)(node.Activity switch
        {
            ActivityKind.Image => value + network.ImageValue(n) + node.Form switch
            {
                ImageForm.Single or ImageForm.Set => -market.PriceOf(node.Request, network.Satellite),
                ImageForm.View => ProvesBound ? -market.Prices.Views[network.Satellite][node.Detail] : 0,
                ImageForm.Sweep => sweeps.ValueOf(node) - market.Prices.Requests[node.Request],
            },
            ActivityKind.Contact when market.ContactEnds?.Contains(n) == true => double.NegativeInfinity,
            ActivityKind.Contact => value - CostOfArc(node) - MoneyCostOf(n),
        });
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double MoneyCostOf(int arc) => charges.Length == 0 ? 0 : Market.Prices.CostOf(charges[arc], Network.Budget);

    /// <summary>Infinite if there is no arc out of the node, or others hold its antenna.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double CostOfArc(in Node contact)
    {
        if (contact.Next == Node.None || antennas.CostOf(contact) is not { } cost)
        {
            return double.PositiveInfinity;
        }

        var isNewContact = contact is { Kind: NodeKind.Open, WasPlanned: false } && !ProvesBound;
        return cost + (contact.Request == Node.None ? 0 : Market.PriceOf(contact.Request, Network.Satellite))
            + (isNewContact ? Route.ContactTieBreak * Network.Requests.TypicalScore : 0);
    }
}
