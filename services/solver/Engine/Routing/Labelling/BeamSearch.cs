using System.Numerics;
using System.Runtime.CompilerServices;
using Orbitflow.Orders;
using Orbitflow.Solver.Model;
using Orbitflow.Solver.Plans;

namespace Orbitflow.Solver.Routing;

/// <summary>
/// Finds a route that keeps the rules exactly: a labelling algorithm, forwards in time, that keeps only the few labels with the most
/// promise, which is what a label has earned plus what a <see cref="CostToGoTable"/> says is left. One instance serves one thread.
/// </summary>
internal sealed class BeamSearch(CostToGoTable table)
{
    private const int LabelsBetweenCommits = 128;

    private readonly LabelTree labels = new();
    private readonly List<int> beam = [];
    private Extension extension;
    private LabelSteps steps = null!;
    private int[] anchors = [];
    private int beamWidth;
    private int finished;

    /// <summary>A label must promise more than this to be kept.</summary>
    private double threshold;

    /// <inheritdoc cref="CostToGoTable.Work"/>
    public long Work { get; private set; }

    private Network Network => table.Network;

    private double FinishedValue => finished == Node.None ? double.NegativeInfinity : labels[finished].Earned;

    /// <summary>The best route found through all the anchors, or null. It leaves out a steered antenna's contacts.</summary>
    public Visit[]? Find(Extension rules, int[] anchorNodes, int width)
    {
        extension = rules;
        anchors = anchorNodes;
        steps = new(table, labels, rules, anchors);
        beamWidth = width;
        finished = Node.None;
        threshold = double.NegativeInfinity;
        beam.Clear();
        labels.Restart(Network, steps.Root());
        for (int label = 0, expanded = 1; label != Node.None; label = TakeEarliest(), expanded++)
        {
            if (expanded % LabelsBetweenCommits == 0)
            {
                labels.CommitSharedPast(label, beam);
            }

            Expand(label);
        }

        Work += 500L * labels.Count;
        return finished == Node.None ? null : labels.VisitsTo(finished);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Expand(int index)
    {
        var (label, network, live) = (labels[index], Network, table.Live);
        ref readonly var node = ref network.Nodes[label.Node];
        var nextAnchor = anchors.CountUpTo(label.Node);
        var lastNode = nextAnchor < anchors.Length ? anchors[nextAnchor] : int.MaxValue;
        if (table.Values.CanGoOnFrom(label.Node, lastNode))
        {
            Send(index, nextAnchor);
        }

        if (table.Values.MustGoOnFrom(label.Node, lastNode))
        {
            return;
        }

        if (lastNode == int.MaxValue && label.Earned > FinishedValue && (label.State.Memory.Owed is null || extension.Link is not null))
        {
            finished = index;
            threshold = Math.Max(threshold, label.Earned);
        }

        var heldSeconds = extension.MemorySecondsAfter(label.Node);
        var heldMegabytes = table.Scale.Urgency?.MegabytesIn(label.State.Memory, heldSeconds) ?? label.State.Memory.HeldMegabytes;
        var level = Level.Of(table.LevelsOf(heldMegabytes));
        var dueSeconds = extension.Link is null ? label.State.Memory.Owed?.DueSeconds ?? double.MaxValue : double.MaxValue;
        for (var entry = live.NextEntryOf[label.Node]; entry < live.EntryCount && live.Entries[entry].Node <= lastNode; entry++)
        {
            ref readonly var next = ref live.Entries[entry];
            var seconds = live.Groups[next.Group].Seconds;
            if (table.Drained is { } drained)
            {
                level = Level.Of(table.LevelsOf(heldMegabytes - drained.MegabytesBetween(heldSeconds, next.Group)));
            }

            if (label.Earned + table.BestFrom(next.Group, level) <= threshold || seconds > dueSeconds)
            {
                break;
            }

            var promise = label.Earned + table.At(next.Node, level, node.WholeRequest);
            if (promise > threshold
                && Vector3.DistanceSquared(node.Out, next.In) <= network.Craft.Slews.WidestChordSquared(seconds - node.EndSeconds)
                && steps.TrySlew(index, next.Node, promise, next.Node == lastNode ? nextAnchor + 1 : nextAnchor, threshold, out var child))
            {
                Offer(child);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Send(int index, int nextAnchor)
    {
        var (most, less) = steps.MegabytesToSend(index);
        if (steps.TrySend(index, most, nextAnchor, threshold, out var label))
        {
            Offer(label);
        }

        if (less is { } megabytes && steps.TrySend(index, megabytes, nextAnchor, threshold, out label))
        {
            Offer(label);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Offer(Label label)
    {
        foreach (var store in table.Values.Stores)
        {
            label = label with { Promise = label.Promise - store.CostOfStraying(Network.Nodes[label.Node].EndSeconds, label.State) };
        }

        if (label.Promise <= threshold)
        {
            return;
        }

        var all = labels.All;
        var replaced = Node.None;
        for (var place = 0; place < beam.Count; place++)
        {
            ref readonly var rival = ref all[beam[place]];
            if (rival.Node == label.Node && rival.Dominates(label))
            {
                return;
            }

            replaced = rival.Node == label.Node && label.Dominates(rival) ? place : replaced;
        }

        if (replaced != Node.None || beam.Count == beamWidth)
        {
            beam.RemoveAt(replaced != Node.None ? replaced : beam.Count - 1);
        }

        var rank = beam.Count;
        while (rank > 0 && all[beam[rank - 1]].Promise < label.Promise)
        {
            rank--;
        }

        beam.Insert(rank, labels.Count);
        labels.Add(label);
        threshold = Math.Max(FinishedValue, beam.Count == beamWidth ? labels[beam[^1]].Promise : double.NegativeInfinity);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int TakeEarliest()
    {
        var all = labels.All;
        var earliest = Node.None;
        threshold = FinishedValue;
        for (var place = 0; place < beam.Count && all[beam[place]].Promise > threshold; place++)
        {
            earliest = earliest == Node.None || all[beam[place]].Node < all[beam[earliest]].Node ? place : earliest;
        }

        if (earliest == Node.None)
        {
            return Node.None;
        }

        var label = beam[earliest];
        beam.RemoveAt(earliest);
        return label;
    }
}
