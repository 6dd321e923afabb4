using System.Diagnostics;
using System.Runtime.CompilerServices;
using Orbitflow.Solver.Model;

namespace Orbitflow.Solver.Routing;

/// <summary>How closely a <see cref="CostToGoTable"/> follows the rules. Each step closer costs time and tightens its values.</summary>
/// <param name="ForbidsReturns">Rules out going from a target to another and straight back.</param>
/// <param name="ExtraSlews">How many slews to cost one by one after the backbone, which charges nothing, could take over.</param>
internal readonly record struct Strictness(bool ForbidsReturns, int ExtraSlews);

/// <summary>
/// For each node and memory level, the most that the rest of one satellite's route can earn at given prices: a longest
/// path, worked backwards. It relaxes the rules (a target may recur; battery and health are only priced), so with an
/// optimistic scale its values are bounds. One instance serves one thread, and reuses its buffers.
/// </summary>
internal sealed class CostToGoTable
{
    private const int ExtraSlewsWhenEnergyIsPriced = 128;

    /// <summary>A core has fewer nodes, so fewer slews reach as far ahead in time.</summary>
    private const int ExtraSlewsWhenEnergyIsPricedOnCore = 32;

    private readonly TableRows rows = new();
    private readonly Successors successors;

    public CostToGoTable() => successors = new(rows, Live);

    public LiveNodes Live { get; } = new();
    public NodeValues Values { get; private set; } = null!;
    public MemoryScale Scale { get; private set; } = null!;
    public Strictness Strictness { get; private set; }
    public Network Network => Values.Network;

    /// <summary>The work done so far, in the units of a <see cref="WorkBudget"/>.</summary>
    public long Work { get; private set; }

    /// <summary>How far memory drains between nodes. Null unless the antenna is steered and memory is counted in levels.</summary>
    public DrainedLevels? Drained { get; private set; }

    /// <summary>The best value from the start node.</summary>
    public double Best => At(0, Level.Of(StartLevel)) + Scale.RoundingCredit(Network.Past.MemoryMegabytes, Network.Nodes[0].EndSeconds);

    public double StartLevel => Scale.Urgency is not null ? 0 : Math.Min(Scale.TopLevel, Scale.LevelsOf(Network.Past.MemoryMegabytes));

    /// <summary>
    /// What single precision can have lost: three roundings in each step that has a node, at the size of the largest value.
    /// </summary>
    public double RoundingAllowance =>
        3.0 * Live.GroupCount / (1 << 24) * (Math.Abs(Best) + (Scale.TopLevel * Scale.UnitMegabytes * Network.MostValuePerMegabyte(0)));

    /// <summary>Where a route that holds so much stands in the table.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double LevelsOf(double heldMegabytes) => Math.Clamp(heldMegabytes / Scale.UnitMegabytes, 0, Scale.TopLevel);

    /// <summary>The value of arriving at a live node with memory at a level, having last served a request.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float At(int node, Level level, int lastRequest = Node.None)
    {
        var below = rows.Cell(Live.RowOf[node], level.Below, lastRequest);
        return level.Share == 0 ? below : level.Blend(below, rows.Cell(Live.RowOf[node], level.Above, lastRequest));
    }

    /// <summary>The best value of any entry node from a group on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float BestFrom(int group, Level level) =>
        level.Blend(rows.BackboneCell(group, level.Below), rows.BackboneCell(group, level.Above));

    /// <summary>Whether no entry of the same step or a later one is better, at one of the whole levels about this one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsBestNear(int entry, Level level)
    {
        var (row, group) = (Live.RowOf[entry], Live.GroupOf(entry));
        return rows.Cell(row, level.Below, Node.None) >= rows.BackboneCell(group, level.Below)
            || rows.Cell(row, level.Above, Node.None) >= rows.BackboneCell(group, level.Above);
    }

    /// <param name="values">The priced network.</param>
    /// <param name="scale">Its memory levels.</param>
    /// <param name="strictness">How closely to follow the rules.</param>
    /// <param name="anchors">Entry nodes, in order, that every route must visit.</param>
    public void Fill(NodeValues values, MemoryScale scale, Strictness strictness, ReadOnlySpan<int> anchors) =>
        Fill(values, scale, strictness, anchors, keepsAll: true);

    /// <summary>Finds only <see cref="Best"/>. Each row is dropped once no earlier node reads it, which saves most of the memory.</summary>
    public void FillForBest(NodeValues values, MemoryScale scale, Strictness strictness) =>
        Fill(values, scale, strictness, [], keepsAll: false);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Fill(NodeValues values, MemoryScale scale, Strictness strictness, ReadOnlySpan<int> anchors, bool keepsAll)
    {
        // The backbone would turn a satellite for free, which matters once its energy has a price.
        var forEnergy = values.Market.Within is null ? ExtraSlewsWhenEnergyIsPriced : ExtraSlewsWhenEnergyIsPricedOnCore;
        strictness = values is not { SlewPricesPerSecond: not null, TurnCosts: null } ? strictness
            : strictness with { ExtraSlews = strictness.ExtraSlews + forEnergy };
        Values = values;
        Scale = scale;
        Strictness = strictness;
        Live.Select(values);
        rows.Prepare(Live, scale.TopLevel, strictness.ForbidsReturns, keepsAll ? null : MostInUse(), values.TurnCosts is not null);
        Drained = scale.Drains ? new(values, scale, Live) : null;
        successors.Prepare(values, strictness, Drained);
        var nodes = Network.Nodes;
        var (anchor, lastNode, entryEnd) = (anchors.Length - 1, int.MaxValue, int.MaxValue);
        for (var place = Live.RowCount - 1; place >= 0; place--)
        {
            var n = Live.NodeOfRow[place];
            ref readonly var node = ref nodes[n];
            ref var row = ref rows.Of(place);
            switch (node.Kind)
            {
                case NodeKind.Image:
                    successors.StartFromBackbone(n, entryEnd);
                    successors.AddSlews(n, entryEnd);
                    TakeImage(n, ref row);
                    break;
                case NodeKind.Start or NodeKind.Open or NodeKind.Hold:
                    FillContactOrStart(n, ref row, lastNode, entryEnd);
                    break;
                default:
                    throw new UnreachableException();
            }

            if (node.IsEntry)
            {
                var entry = Live.NextEntryOf[n] - 1;
                var isAnchor = anchor >= 0 && anchors[anchor] == n;
                var nextGroup = Live.Entries[entry + 1].Group;
                ref var later = ref isAnchor ? ref row : ref rows.Backbone(nextGroup, Drained?.Between(n, nextGroup) ?? 0);
                Levels.Max(ref rows.Backbone(Live.Entries[entry].Group), ref later, ref row, 0, rows.Lanes);
                if (values.TurnCosts is { } turns)
                {
                    ref var fromRest = ref rows.BackboneFromRest(Live.Entries[entry].Group, 0);
                    ref var laterFromRest = ref rows.BackboneFromRest(nextGroup, Drained?.Between(n, nextGroup) ?? 0);
                    Levels.Set(ref fromRest, ref laterFromRest, isAnchor ? Levels.Impossible : 0, rows.Lanes);
                    Levels.Max(ref fromRest, ref fromRest, ref row, -turns.FromRest[n], rows.Lanes);
                }

                if (isAnchor)
                {
                    (anchor, lastNode, entryEnd) = (anchor - 1, n, entry + 1);
                }

                if (entry == Live.Groups[Live.Entries[entry].Group].FirstEntry)
                {
                    successors.MeasureRegrets(Live.Entries[entry].Group);
                }
            }
        }

        var rowWork = (strictness.ForbidsReturns ? 2L : 1L) * rows.Width / 8;
        Work += (Live.RowCount * (60 + (3 * rowWork))) + (successors.Screened * 12) + (successors.Gathered * (15 + rowWork));
    }

    /// <summary>The most rows and groups that lie between a node and the last that it reads, both included.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (int Rows, int Groups) MostInUse()
    {
        var most = (Rows: 1, Groups: 1);
        for (var row = 0; row < Live.RowCount; row++)
        {
            var n = Live.NodeOfRow[row];
            ref readonly var node = ref Network.Nodes[n];
            var firstGroup = node.IsEntry ? Live.GroupOf(n) : Live.Entries[Live.NextEntryOf[n]].Group;
            var lastGroup = Math.Max(Live.BackboneGroup(node, Strictness.ExtraSlews), node.IsEntry ? firstGroup + 1 : firstGroup);
            var lastEntry = Live.Groups[lastGroup].FirstEntry - 1;
            var lastRow = Math.Max(
                lastEntry < 0 ? row : Live.Entries[lastEntry].Row, Values.CanGoOnFrom(n, int.MaxValue) ? Live.RowOf[node.Next] : row);
            most = (Math.Max(most.Rows, lastRow - row + 1), Math.Max(most.Groups, lastGroup - firstGroup + 1));
        }

        return most;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void TakeImage(int n, ref float row)
    {
        var megabytes = Scale.MegabytesOf(Network.Nodes[n]);
        if (Scale.Urgency is { } urgency && megabytes > 0)
        {
            // What drains is rounded, so the room is too.
            rows.LimitGathered((int)Math.Ceiling(urgency.RoomMegabytes(n, Values.Outflow!) / Scale.UnitMegabytes));
        }

        var size = Level.Of(double.MinNative(rows.Width, Scale.LevelsOf(megabytes)));
        if (Scale.HasEnvelopes && size.Share > 0)
        {
            rows.ShiftGathered(ref row, Scale.EnvelopeOf(size, Network.StartSecondsOf(n)), Values.Values[n]);
        }
        else
        {
            rows.ShiftGathered(ref row, size, Values.Values[n] + (float)Scale.RoundingCredit(megabytes, Network.StartSecondsOf(n)));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FillContactOrStart(int n, ref float row, int lastNode, int entryEnd)
    {
        ref readonly var node = ref Network.Nodes[n];
        var value = Values.CanGoOnFrom(n, lastNode) ? Values.Values[n] : Levels.Impossible;
        if (value == Levels.Impossible)
        {
            Levels.Set(ref row, ref rows.Ceiling, Levels.Impossible, rows.Lanes);
        }
        else
        {
            Send(n, ref row);
        }

        if (Values.MustGoOnFrom(n, lastNode))
        {
            Levels.Set(ref row, ref row, value, rows.Lanes);
        }
        else
        {
            // Going on with the contact counts first, since it usually beats every slew.
            successors.StartFromBackbone(n, entryEnd);
            Levels.Max(ref rows.Gathered(0), ref rows.Gathered(0), ref row, value, rows.Lanes);
            successors.AddSlews(n, entryEnd);
            Levels.Set(ref row, ref rows.Gathered(0), 0, rows.Lanes);
        }

        if (Strictness.ForbidsReturns)
        {
            Levels.Set(ref Unsafe.Add(ref row, rows.Width), ref rows.Ceiling, TableRows.NoRequest, rows.Lanes);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Send(int n, ref float row)
    {
        ref readonly var node = ref Network.Nodes[n];
        var (window, terms, endStep) = (Network.ContactWindows[node.Detail], Network.Craft.Objective, Network.Nodes[node.Next].Step);

        if (Scale.TopLevel == 0)
        {
            Levels.Set(ref row, ref rows.Of(Live.RowOf[node.Next]), 0, rows.Lanes);
            return;
        }

        // Where waiting costs, a long arc is taken a step at a time, or all its data would seem to leave at its start.
        var stride = terms.CostPerMegabyteSecond > 0 ? 1 : endStep - node.Step;
        scoped ref var from = ref rows.Of(Live.RowOf[node.Next]);
        for (var step = endStep - stride; step >= node.Step; step -= stride)
        {
            var most = Level.Of(Scale.LevelsSent(window, step, step + stride, node.Kind == NodeKind.Open && step == node.Step));
            var reward =
                (float)(Scale.UnitMegabytes * (window.ScorePerMegabyte + terms.HoldingCostPerMegabyte(Network.Grid.SecondsAt(step))));
            if (most.Share > 0)
            {
                SendUpTo(most.Above, ref rows.Gathered(0), ref from, reward, window);
            }

            SendUpTo(most.Below, ref row, ref from, reward, window);
            if (most.Share > 0)
            {
                Levels.Blend(ref row, ref row, ref rows.Gathered(0), most.Share, 0, rows.Lanes);
            }

            from = ref row;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void SendUpTo(int levels, ref float into, ref float from, float reward, ContactWindow window)
    {
        if (Network.SendsAllItCan(window))
        {
            Levels.SendAll(ref into, ref from, levels, reward, ref rows.Ceiling, ref rows.Scratch, rows.Lanes);
        }
        else
        {
            Levels.SendBest(ref into, ref from, levels, reward, ref rows.Ceiling, ref rows.Scratch, rows.Lanes);
        }
    }
}
