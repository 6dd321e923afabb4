using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Orbitflow.Solver.Model;

namespace Orbitflow.Solver.Routing;

/// <summary>The entry nodes that are worth visiting at the present prices, packed in order and grouped by step.</summary>
internal sealed class LiveNodes
{
    /// <summary>How many entries <see cref="Screen"/> tests at once.</summary>
    public const int Batch = 8;

    // The entries' pointings again, by coordinate, to be loaded as vectors.
    private float[] xs = [], ys = [], zs = [];

    /// <summary>Indexed by entry, the least that the energy to turn towards it costs.</summary>
    private float[] pricesPerRadian = [];

    public Entry[] Entries { get; private set; } = [];

    /// <summary>The entries' groups, one for each step. An empty group follows the last, to mark the end.</summary>
    public Group[] Groups { get; private set; } = [];

    /// <summary>For each live node, its row in the table.</summary>
    public int[] RowOf { get; private set; } = [];

    /// <summary>For each node, the first live entry after it.</summary>
    public int[] NextEntryOf { get; private set; } = [];

    /// <summary>For each entry, the least that it gives up against the best of its step and later. The table fills it in.</summary>
    public float[] Regrets { get; private set; } = [];
    public int EntryCount { get; private set; }
    public int GroupCount { get; private set; }
    public int RowCount { get; private set; }

    /// <summary>The node of each row.</summary>
    public int[] NodeOfRow { get; private set; } = [];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Select(NodeValues values)
    {
        var network = values.Network;
        var nodes = network.Nodes;
        Reserve(nodes.Length);
        int entries = 0, groups = 0, rows = 0, filled = 0;
        var nextEntryOf = NextEntryOf;
        var slewPrices = values.TurnCosts is null ? values.SlewPricesPerSecond : null;
        var secondsPerRadian = (float)(double.RadiansToDegrees(1) / network.Craft.Agility.RateDegPerSec);
        foreach (var n in values.Live)
        {
            ref readonly var node = ref nodes[n];
            for (; filled < n; filled++)
            {
                nextEntryOf[filled] = entries;
            }

            if (node.IsEntry)
            {
                if (groups == 0 || Groups[groups - 1].Step != node.Step)
                {
                    Groups[groups++] = new(node.Step, entries, network.Grid.SecondsAt(node.Step));
                }

                xs[entries] = node.In.X;
                ys[entries] = node.In.Y;
                zs[entries] = node.In.Z;
                pricesPerRadian[entries] = slewPrices is null ? 0 : slewPrices[n] * secondsPerRadian;
                Regrets[entries] = 0;
                Entries[entries++] = new(node.In, n, rows, node.WholeRequest, groups - 1, node.Mode);
            }

            NodeOfRow[rows] = n;
            RowOf[n] = rows++;
        }

        nextEntryOf.AsSpan(filled..nodes.Length).Fill(entries);
        Groups[groups] = new(int.MaxValue, entries, double.PositiveInfinity);
        Entries[entries] = new(default, nodes.Length, Node.None, Node.None, groups, Mode: 0);
        EntryCount = entries;
        GroupCount = groups;
        RowCount = rows;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int GroupOf(int entryNode) => Entries[NextEntryOf[entryNode] - 1].Group;

    /// <summary>The group that a node's edge to the backbone leads to, after so many more slews than it needs.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int BackboneGroup(in Node node, int extraSlews)
    {
        var entry = NextEntryOf[node.LastNodeBeforeBackbone];
        return extraSlews == 0 || entry == EntryCount
            ? Entries[entry].Group
            : Entries[Math.Min(EntryCount, entry + extraSlews) - 1].Group + 1;
    }

    /// <summary>
    /// A bit for each of a batch of entries that is within a chord of a pointing, and whose regret and slew together cost less than so
    /// much. The chord stands in for the angle, which is longer.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public uint Screen(int first, int end, Vector3 pointing, float widestChordSquared, float penaltyPerRadian, float mostLoss)
    {
        var x = Load(xs, first) - Vector256.Create(pointing.X);
        var y = Load(ys, first) - Vector256.Create(pointing.Y);
        var z = Load(zs, first) - Vector256.Create(pointing.Z);
        var chordsSquared = (x * x) + (y * y) + (z * z);
        var costs = Vector256.Sqrt(chordsSquared) * (Load(pricesPerRadian, first) + Vector256.Create(penaltyPerRadian));
        var fits = Vector256.LessThanOrEqual(chordsSquared, Vector256.Create(widestChordSquared))
            & Vector256.LessThan(Load(Regrets, first) + costs, Vector256.Create(mostLoss));
        return fits.ExtractMostSignificantBits() & ((1u << Math.Min(Batch, end - first)) - 1);
    }

    private void Reserve(int nodeCount)
    {
        if (RowOf.Length >= nodeCount)
        {
            return;
        }

        var length = (nodeCount * 5 / 4) + Batch;
        Entries = new Entry[length];
        Groups = new Group[length];
        RowOf = new int[length];
        NodeOfRow = new int[length];
        NextEntryOf = new int[length];
        Regrets = new float[length];
        xs = new float[length];
        ys = new float[length];
        zs = new float[length];
        pricesPerRadian = new float[length];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<float> Load(float[] values, int first) =>
        Vector256.LoadUnsafe(ref MemoryMarshal.GetArrayDataReference(values), (nuint)first);

    internal readonly record struct Entry(Vector3 In, int Node, int Row, int Request, int Group, byte Mode);

    internal readonly record struct Group(int Step, int FirstEntry, double Seconds);
}
