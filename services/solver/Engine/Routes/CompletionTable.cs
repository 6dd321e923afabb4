using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Orbitflow.Solver;

/// <summary>How closely a <see cref="CompletionTable"/> follows the rules. Each step closer costs time and tightens its values.</summary>
/// <param name="ForbidsReturns">Rules out going from a target to another and straight back.</param>
/// <param name="ExtraSlews">How many slews to cost one by one after the backbone, which charges nothing, could take over.</param>
internal readonly record struct Strictness(bool ForbidsReturns, int ExtraSlews);

/// <summary>
/// For each node and memory level, the most that the rest of one satellite's route can earn at given prices: a longest
/// path, worked backwards. It relaxes the rules (a target may recur; battery and health are only priced), so with an
/// optimistic scale its values are bounds. One instance serves one thread, and reuses its buffers.
/// </summary>
internal sealed class CompletionTable
{
    private const int NoTask = -2;
    private const int ExtraSlewsWhenEnergyIsPriced = 128;

    private float[] rows = [];
    private float[] backbone = [];
    private float[] work = [];
    private int width;
    private int rowLength;

    public LiveNodes Live { get; } = new();
    public NodeValues Values { get; private set; } = null!;
    public MemoryScale Scale { get; private set; } = null!;
    public Strictness Strictness { get; private set; }
    public Network Network => Values.Network;

    /// <summary>The best value from the start node.</summary>
    public double Best => At(0, Level.Of(StartLevel)) + Scale.RoundingCredit(Network.Past.MemoryMegabytes, Network.Nodes[0].EndSeconds);

    public double StartLevel => Math.Min(Scale.TopLevel, Scale.LevelsOf(Network.Past.MemoryMegabytes));

    /// <summary>
    /// What single precision can have lost: three roundings in each step that has a node, at the size of the largest value.
    /// </summary>
    public double RoundingAllowance =>
        3.0 * Live.GroupCount / (1 << 24) * (Math.Abs(Best) + (Scale.TopLevel * Scale.UnitMegabytes * Network.MostValuePerMegabyte(0)));

    /// <summary>The value of arriving at a live node with memory at a level, having last imaged a task.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float At(int node, Level level, int lastTask = Node.None)
    {
        var row = Live.RowOf[node] * rowLength;
        return level.Share == 0
            ? Cell(row + level.Below, lastTask)
            : level.Blend(Cell(row + level.Below, lastTask), Cell(row + level.Above, lastTask));
    }

    /// <summary>The best value of any entry node from a group on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float BestFrom(int group, Level level) =>
        level.Blend(backbone[(group * width) + level.Below], backbone[(group * width) + level.Above]);

    /// <param name="values">The priced network.</param>
    /// <param name="scale">Its memory levels.</param>
    /// <param name="slews">Its satellite's agility.</param>
    /// <param name="strictness">How closely to follow the rules.</param>
    /// <param name="anchors">Entry nodes, in order, that every route must visit.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Fill(NodeValues values, MemoryScale scale, SlewTable slews, Strictness strictness, ReadOnlySpan<int> anchors)
    {
        // The backbone would turn a satellite for free, which matters once its energy has a price.
        strictness = values.SlewPricesPerSecond is null
            ? strictness
            : strictness with { ExtraSlews = strictness.ExtraSlews + ExtraSlewsWhenEnergyIsPriced };
        (Values, Scale, Strictness) = (values, scale, strictness);
        Live.Select(Network, values.Values);
        Prepare();
        var nodes = Network.Nodes;
        var (anchor, lastNode, entryEnd) = (anchors.Length - 1, int.MaxValue, int.MaxValue);
        for (var n = nodes.Length - 1; n >= 0; n--)
        {
            if (Live.RowOf[n] == Node.None)
            {
                continue;
            }

            ref readonly var node = ref nodes[n];
            ref var row = ref rows[Live.RowOf[n] * rowLength];
            if (node.Kind == NodeKind.Image)
            {
                StartFromBackbone(node, entryEnd);
                GatherSlews(n, slews, entryEnd);
                TakeImage(n, ref row);
            }
            else
            {
                FillContactOrStart(n, ref row, slews, lastNode, entryEnd);
            }

            if (node.IsEntry)
            {
                var entry = Live.NextEntryOf[n] - 1;
                var isAnchor = anchor >= 0 && anchors[anchor] == n;
                ref var later = ref isAnchor ? ref row : ref backbone[Live.Entries[entry + 1].Group * width];
                Levels.Max(ref backbone[Live.Entries[entry].Group * width], ref later, ref row, 0, (nuint)width);
                if (isAnchor)
                {
                    (anchor, lastNode, entryEnd) = (anchor - 1, n, entry + 1);
                }

                if (entry == Live.Groups[Live.Entries[entry].Group].FirstEntry)
                {
                    MeasureRegrets(Live.Entries[entry].Group);
                }
            }
        }
    }

    // The work buffer: the ceiling (0 up to the top level, impossible above), two rows of scratch, then the three parts of
    // the row being gathered, each followed by an impossible row for an image's shift to read into.
    private ref float Ceiling => ref MemoryMarshal.GetArrayDataReference(work);

    private ref float Scratch => ref work[width];

    private ref float Gathered(int part) => ref work[(3 + (2 * part)) * width];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private float Cell(int index, int lastTask) =>
        Strictness.ForbidsReturns && rows[index + width] == lastTask ? rows[index + (2 * width)] : rows[index];

    private void Prepare()
    {
        width = Levels.WidthFor(Scale.TopLevel + 1);
        rowLength = Strictness.ForbidsReturns ? 3 * width : width;
        Grow(ref rows, Live.RowCount * rowLength);
        Grow(ref backbone, (Live.GroupCount + 1) * width);
        Grow(ref work, 9 * width);
        work.AsSpan(0, 9 * width).Fill(Levels.Impossible);
        work.AsSpan(0, Scale.TopLevel + 1).Clear();
        work.AsSpan(0, width).CopyTo(backbone.AsSpan(Live.GroupCount * width));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void TakeImage(int n, ref float row)
    {
        var megabytes = Network.Tasks.SizesMegabytes[Network.Nodes[n].Task];
        var shift = Level.Of(double.MinNative(width, Scale.LevelsOf(megabytes)));
        var value = Values.Values[n] + (float)Scale.RoundingCredit(megabytes, Network.StartSecondsOf(n));
        Shift(ref row, ref Gathered(0), shift, value);
        if (Strictness.ForbidsReturns)
        {
            Shift(ref Unsafe.Add(ref row, width), ref Gathered(1), shift with { Share = 0 }, 0);
            Shift(ref Unsafe.Add(ref row, 2 * width), ref Gathered(2), shift, value);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Shift(ref float into, ref float from, Level shift, float amount)
    {
        ref var below = ref Unsafe.Add(ref from, shift.Below);
        if (shift.Share == 0)
        {
            Levels.Set(ref into, ref below, amount, (nuint)width);
        }
        else
        {
            Levels.Blend(ref into, ref below, ref Unsafe.Add(ref below, 1), shift.Share, amount, (nuint)width);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FillContactOrStart(int n, ref float row, SlewTable slews, int lastNode, int entryEnd)
    {
        ref readonly var node = ref Network.Nodes[n];
        var value = node.Next != Node.None && node.Next <= lastNode ? Values.Values[n] : Levels.Impossible;
        if (value == Levels.Impossible)
        {
            Levels.Set(ref row, ref Ceiling, Levels.Impossible, (nuint)width);
        }
        else
        {
            Send(n, ref row);
        }

        if (node.Kind == NodeKind.Open)
        {
            Levels.Set(ref row, ref row, value, (nuint)width);
        }
        else
        {
            // Going on with the contact counts first, since it usually beats every slew.
            StartFromBackbone(node, entryEnd);
            Levels.Max(ref Gathered(0), ref Gathered(0), ref row, value, (nuint)width);
            GatherSlews(n, slews, entryEnd);
            Levels.Set(ref row, ref Gathered(0), 0, (nuint)width);
        }

        if (Strictness.ForbidsReturns)
        {
            Levels.Set(ref Unsafe.Add(ref row, width), ref Ceiling, NoTask, (nuint)width);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Send(int n, ref float row)
    {
        ref readonly var node = ref Network.Nodes[n];
        var (run, terms, endStep) = (Network.Runs[node.Run], Network.Craft.Objective, Network.Nodes[node.Next].Step);

        // Where waiting costs, a long arc is taken a step at a time, or all its data would seem to leave at its start.
        var stride = terms.CostPerMegabyteSecond > 0 ? 1 : endStep - node.Step;
        scoped ref var from = ref rows[Live.RowOf[node.Next] * rowLength];
        for (var step = endStep - stride; step >= node.Step; step -= stride)
        {
            var most = Level.Of(Scale.LevelsSent(run, step, step + stride, node.Kind == NodeKind.Open && step == node.Step));
            var reward = (float)(Scale.UnitMegabytes * (run.ScorePerMegabyte + terms.HoldingCostPerMegabyte(Network.Grid.SecondsAt(step))));
            if (most.Share > 0)
            {
                SendUpTo(most.Above, ref Gathered(0), ref from, reward, run);
            }

            SendUpTo(most.Below, ref row, ref from, reward, run);
            if (most.Share > 0)
            {
                Levels.Blend(ref row, ref row, ref Gathered(0), most.Share, 0, (nuint)width);
            }

            from = ref row;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void SendUpTo(int levels, ref float into, ref float from, float reward, ContactRun run)
    {
        if (Network.SendsAllItCan(run))
        {
            Levels.SendAll(ref into, ref from, levels, reward, ref Ceiling, ref Scratch, (nuint)width);
        }
        else
        {
            Levels.SendBest(ref into, ref from, levels, reward, ref Ceiling, ref Scratch, (nuint)width);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void MeasureRegrets(int group)
    {
        var (first, end) = (Live.Groups[group].FirstEntry, Live.Groups[group + 1].FirstEntry);
        for (var entry = first; entry < end; entry++)
        {
            Live.Regrets[entry] = Levels.LeastShortfall(
                ref rows[Live.Entries[entry].Row * rowLength], ref backbone[group * width], (nuint)width);
        }
    }

    /// <summary>The backbone does not know which task it leads to, so it counts as both the best and the runner-up.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void StartFromBackbone(in Node node, int entryEnd)
    {
        var group = Live.BackboneGroup(node, Strictness.ExtraSlews);
        Levels.Set(
            ref Gathered(0), ref backbone[group * width], Live.Groups[group].FirstEntry < entryEnd ? 0 : Levels.Impossible, (nuint)width);
        if (Strictness.ForbidsReturns && node.Kind == NodeKind.Image)
        {
            Levels.Set(ref Gathered(1), ref Ceiling, NoTask, (nuint)width);
            Levels.Set(ref Gathered(2), ref Gathered(0), 0, (nuint)width);
        }
    }

    /// <summary>
    /// Adds the slews out of a node, in time order until no later one can do better. An entry is skipped unless its regret is
    /// less than what the row gathered so far still lacks.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void GatherSlews(int n, SlewTable slews, int entryEnd)
    {
        var (network, live, lanes) = (Network, Live, (nuint)width);
        ref readonly var node = ref network.Nodes[n];
        var (entries, groups) = (live.Entries, live.Groups);
        var tracksReturns = Strictness.ForbidsReturns && node.Kind == NodeKind.Image;
        ref var best = ref Gathered(0);
        ref var runnerUp = ref Gathered(tracksReturns ? 2 : 0);
        var (pointing, ownTask) = (node.Out, node.Kind == NodeKind.Image ? node.Task : NoTask);
        var (energyPrices, maxEdgeSeconds) = (Values.SlewPricesPerSecond, network.Craft.MaxEdgeSeconds);
        entryEnd = Math.Min(entryEnd, groups[live.BackboneGroup(node, Strictness.ExtraSlews)].FirstEntry);
        var lacking = float.PositiveInfinity;
        for (int entry = live.NextEntryOf[n], group = entries[entry].Group; entry < entryEnd; entry = groups[++group].FirstEntry)
        {
            var (step, _, seconds) = groups[group];
            var widest = slews.WidestChordSquared(seconds - node.EndSeconds);
            if (widest < 0 || (seconds - node.EndSeconds > maxEdgeSeconds && step < node.BackboneStep))
            {
                continue;
            }

            ref var ideal = ref backbone[group * width];
            for (var end = Math.Min(groups[group + 1].FirstEntry, entryEnd); entry < end && lacking > 0; entry += LiveNodes.Batch)
            {
                // What is lacking only shrinks, so an old figure is safe to screen by.
                var bits = live.Screen(entry, end, pointing, widest, lacking);
                lacking = bits == 0 && float.IsFinite(lacking) ? lacking : Levels.MostShortfall(ref runnerUp, ref ideal, lanes);
                for (; bits != 0 && lacking > 0; bits &= bits - 1)
                {
                    var index = entry + BitOperations.TrailingZeroCount(bits);
                    ref readonly var next = ref entries[index];
                    if (next.Task == ownTask || live.Regrets[index] >= lacking)
                    {
                        continue;
                    }

                    var degrees = SlewTable.DegreesAtMost(Vector3.DistanceSquared(pointing, next.In));
                    var cost = (float)network.Craft.Objective.SlewPenalty(degrees, seconds - network.GapStartSeconds(n));
                    cost += energyPrices is null ? 0 : energyPrices[next.Node] * (float)network.Craft.Agility.MovingSecondsFor(degrees);
                    if (live.Regrets[index] + cost >= lacking)
                    {
                        continue;
                    }

                    ref var row = ref rows[next.Row * rowLength];
                    if (tracksReturns)
                    {
                        Levels.MaxWithoutReturn(ref best, 2 * lanes, ref row, -cost, ownTask, next.Task < 0 ? NoTask : next.Task, lanes);
                    }
                    else
                    {
                        Levels.Max(ref best, ref best, ref row, -cost, lanes);
                    }

                    lacking = Levels.MostShortfall(ref runnerUp, ref ideal, lanes);
                }
            }

            if (lacking <= 0)
            {
                return;
            }
        }
    }

    private static void Grow(ref float[] buffer, int length)
    {
        if (buffer.Length < length)
        {
            buffer = GC.AllocateUninitializedArray<float>(length + (length / 4));
        }
    }
}
