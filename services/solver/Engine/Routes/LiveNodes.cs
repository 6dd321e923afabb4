using System.Numerics;

namespace Orbitflow.Solver;

/// <summary>The entry nodes that are worth visiting at the present prices, packed in order and grouped by step.</summary>
internal sealed class LiveNodes
{
    public Entry[] Entries { get; private set; } = [];

    /// <summary>One more than there are: the last is empty, and marks the end.</summary>
    public Group[] Groups { get; private set; } = [];

    /// <summary>For each node, its row in the table, or <see cref="Node.None"/> if it is left out.</summary>
    public int[] RowOf { get; private set; } = [];

    /// <summary>For each live node, the first entry after it.</summary>
    public int[] NextEntryOf { get; private set; } = [];
    public int EntryCount { get; private set; }
    public int GroupCount { get; private set; }
    public int RowCount { get; private set; }

    public void Select(Network network, float[] values)
    {
        var nodes = network.Nodes;
        if (RowOf.Length < nodes.Length)
        {
            var length = nodes.Length * 5 / 4;
            (Entries, Groups, RowOf, NextEntryOf) = (new Entry[length + 1], new Group[length + 1], new int[length], new int[length]);
        }

        int entries = 0, groups = 0, rows = 0;
        for (var n = 0; n < nodes.Length; n++)
        {
            ref readonly var node = ref nodes[n];
            if (node.IsEntry && values[n] == Levels.Impossible)
            {
                RowOf[n] = Node.None;
                continue;
            }

            if (node.IsEntry)
            {
                if (groups == 0 || Groups[groups - 1].Step != node.Step)
                {
                    Groups[groups++] = new(node.Step, entries, network.Grid.SecondsAt(node.Step));
                }

                Entries[entries++] = new(node.In, n, rows, node.Task, groups - 1);
            }

            (RowOf[n], NextEntryOf[n]) = (rows++, entries);
        }

        Groups[groups] = new(int.MaxValue, entries, double.PositiveInfinity);
        Entries[entries] = new(default, nodes.Length, Node.None, Node.None, groups);
        (EntryCount, GroupCount, RowCount) = (entries, groups, rows);
    }

    internal readonly record struct Entry(Vector3 In, int Node, int Row, int Task, int Group);

    internal readonly record struct Group(int Step, int FirstEntry, double Seconds);
}
