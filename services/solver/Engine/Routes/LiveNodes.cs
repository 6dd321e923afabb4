using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Orbitflow.Solver;

/// <summary>The entry nodes that are worth visiting at the present prices, packed in order and grouped by step.</summary>
internal sealed class LiveNodes
{
    /// <summary>How many entries <see cref="Screen"/> tests at once.</summary>
    public const int Batch = 8;

    // The entries' pointings again, by coordinate, to be loaded as vectors.
    private float[] xs = [], ys = [], zs = [];

    public Entry[] Entries { get; private set; } = [];

    /// <summary>One more than there are: the last is empty, and marks the end.</summary>
    public Group[] Groups { get; private set; } = [];

    /// <summary>For each node, its row in the table, or <see cref="Node.None"/> if it is left out.</summary>
    public int[] RowOf { get; private set; } = [];

    /// <summary>For each node, the first live entry after it.</summary>
    public int[] NextEntryOf { get; private set; } = [];

    /// <summary>For each entry, the least that it gives up against the best of its step and later. The table fills it in.</summary>
    public float[] Regrets { get; private set; } = [];
    public int EntryCount { get; private set; }
    public int GroupCount { get; private set; }
    public int RowCount { get; private set; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Select(Network network, float[] values)
    {
        var nodes = network.Nodes;
        if (RowOf.Length < nodes.Length)
        {
            var length = nodes.Length * 5 / 4;
            (Entries, Groups, RowOf, NextEntryOf) = (new Entry[length + 1], new Group[length + 1], new int[length], new int[length]);
            (xs, ys, zs, Regrets) =
                (new float[length + Batch], new float[length + Batch], new float[length + Batch], new float[length + Batch]);
        }

        int entries = 0, groups = 0, rows = 0;
        for (var n = 0; n < nodes.Length; n++)
        {
            ref readonly var node = ref nodes[n];
            if (node.IsEntry && values[n] == Levels.Impossible)
            {
                (RowOf[n], NextEntryOf[n]) = (Node.None, entries);
                continue;
            }

            if (node.IsEntry)
            {
                if (groups == 0 || Groups[groups - 1].Step != node.Step)
                {
                    Groups[groups++] = new(node.Step, entries, network.Grid.SecondsAt(node.Step));
                }

                (xs[entries], ys[entries], zs[entries], Regrets[entries]) = (node.In.X, node.In.Y, node.In.Z, 0);
                Entries[entries++] = new(node.In, n, rows, node.Task, groups - 1);
            }

            (RowOf[n], NextEntryOf[n]) = (rows++, entries);
        }

        Groups[groups] = new(int.MaxValue, entries, double.PositiveInfinity);
        Entries[entries] = new(default, nodes.Length, Node.None, Node.None, groups);
        (EntryCount, GroupCount, RowCount) = (entries, groups, rows);
    }

    /// <summary>The group that a node's edge to the backbone leads to, after so many more slews than it needs.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int BackboneGroup(in Node node, int extraSlews)
    {
        var entry = NextEntryOf[node.LastNodeBeforeBackbone];
        return extraSlews == 0 || entry == EntryCount
            ? Entries[entry].Group
            : Entries[Math.Min(EntryCount, entry + extraSlews) - 1].Group + 1;
    }

    /// <summary>A bit for each of a batch of entries that is within a chord of a pointing and has less than so much regret.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public uint Screen(int first, int end, Vector3 pointing, float widestChordSquared, float mostRegret)
    {
        var x = Load(xs, first) - Vector256.Create(pointing.X);
        var y = Load(ys, first) - Vector256.Create(pointing.Y);
        var z = Load(zs, first) - Vector256.Create(pointing.Z);
        var passes = Vector256.LessThanOrEqual((x * x) + (y * y) + (z * z), Vector256.Create(widestChordSquared))
            & Vector256.LessThan(Load(Regrets, first), Vector256.Create(mostRegret));
        return passes.ExtractMostSignificantBits() & ((1u << Math.Min(Batch, end - first)) - 1);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<float> Load(float[] values, int first) =>
        Vector256.LoadUnsafe(ref MemoryMarshal.GetArrayDataReference(values), (nuint)first);

    internal readonly record struct Entry(Vector3 In, int Node, int Row, int Task, int Group);

    internal readonly record struct Group(int Step, int FirstEntry, double Seconds);
}
