using System.Numerics;
using System.Runtime.CompilerServices;
using Orbitflow.Solver.Model;
using Orbitflow.Solver.Plans;

namespace Orbitflow.Solver.Routing;

/// <summary>
/// Finds a route that keeps the rules exactly, by a labelling algorithm that runs forwards in time. A label is a partial route. Its promise
/// is what it has earned plus what a <see cref="CostToGoTable"/> says is left, and a <see cref="Dominance"/> decides which labels are kept.
/// One instance serves one thread.
/// </summary>
internal sealed class LabelSearch(CostToGoTable table)
{
    private const int LabelsBetweenCommits = 128;

    private readonly LabelTree labels = new();
    private Dominance dominance = null!;
    private Extension extension;
    private LabelSteps steps = null!;
    private int[] anchors = [];
    private int finished;

    /// <inheritdoc cref="CostToGoTable.Work"/>
    public long Work { get; private set; }

    /// <summary>The best route found through all the anchors, or null. It leaves out a steered antenna's contacts.</summary>
    public Visit[]? Find(Extension rules, int[] anchorNodes, Dominance keeper)
    {
        (extension, anchors, dominance) = (rules, anchorNodes, keeper);
        steps = new(table, labels, rules, anchors);
        finished = Node.None;
        labels.Restart(table.Network, steps.Root());
        dominance.Begin(table, labels);
        for (var (turn, committedCount) = ((Turn?)new Turn(0), 0); turn is { } next; turn = dominance.TakeEarliest())
        {
            if (labels.Count > committedCount + LabelsBetweenCommits)
            {
                committedCount = labels.Count;
                labels.CommitSharedPast(next.Label, dominance.InPlay);
            }

            Expand(next);
        }

        Work += 500L * labels.Count;
        return finished == Node.None ? null : labels.VisitsTo(finished);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Expand(Turn turn)
    {
        var label = labels[turn.Label];
        var nextAnchor = anchors.CountUpTo(label.Node);
        var lastNode = nextAnchor < anchors.Length ? anchors[nextAnchor] : int.MaxValue;
        if (turn.FromGroup is { } group)
        {
            SlewOn(turn.Label, table.Live.Groups[group].FirstEntry, nextAnchor, lastNode);
            return;
        }

        var isAtItsLongest = steps.IsAtItsLongest(label);
        if (table.Values.CanGoOnFrom(label.Node, lastNode) && !isAtItsLongest)
        {
            Send(turn.Label, nextAnchor);
        }

        if (table.Values.MustGoOnFrom(label.Node, lastNode) && !isAtItsLongest)
        {
            return;
        }

        var leaving = steps.Leaving(turn.Label);
        label = labels[leaving];
        var mayEnd = lastNode == int.MaxValue && (label.State.Memory.Owed is null || extension.Link is not null);
        var earnedInAll = label.Earned - table.Values.CostOfResting(label.Node);
        if (mayEnd && earnedInAll > dominance.FinishedValue)
        {
            finished = leaving;
            dominance.NoteFinished(earnedInAll);
        }

        SlewOn(leaving, table.Live.NextEntryOf[label.Node], nextAnchor, lastNode);
    }

    /// <summary>Extends a label to each entry node from one on, until no later one could be worth keeping.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SlewOn(int index, int firstEntry, int nextAnchor, int lastNode)
    {
        var (label, network, live) = (labels[index], table.Network, table.Live);
        ref readonly var node = ref network.Nodes[label.Node];
        var heldSeconds = extension.MemorySecondsAfter(label.Node);
        var heldMegabytes = table.Scale.Urgency?.MegabytesIn(label.State.Memory, heldSeconds) ?? label.State.Memory.HeldMegabytes;
        var level = Level.Of(table.LevelsOf(heldMegabytes));
        var dueSeconds = extension.Link is null ? label.State.Memory.Owed?.DueSeconds ?? double.MaxValue : double.MaxValue;
        for (var entry = firstEntry; entry < live.EntryCount && live.Entries[entry].Node <= lastNode; entry++)
        {
            ref readonly var next = ref live.Entries[entry];
            var (step, firstOfGroup, seconds) = live.Groups[next.Group];
            if (table.Drained is { } drained)
            {
                level = Level.Of(table.LevelsOf(heldMegabytes - drained.MegabytesBetween(heldSeconds, next.Group)));
            }

            var mostPromise = label.Earned + table.BestFrom(next.Group, level);
            if (mostPromise <= dominance.Threshold
                || seconds > dueSeconds
                || (step >= node.BackboneStep && entry == firstOfGroup && dominance.Postpones(index, next.Group, mostPromise)))
            {
                break;
            }

            var promise = label.Earned + table.At(next.Node, level, node.WholeRequest);
            if (promise > dominance.Threshold
                && Vector3.DistanceSquared(node.Out, next.In) <= network.SlewsFrom(label.Node).WidestChordSquared(seconds - node.EndSeconds)
                && dominance.ThresholdAt(next.Node, label, level) is var threshold
                && promise > threshold
                && steps.TrySlew(index, next.Node, promise, next.Node == lastNode ? nextAnchor + 1 : nextAnchor, threshold, out var child))
            {
                dominance.Offer(child);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Send(int index, int nextAnchor)
    {
        var (most, less) = steps.MegabytesToSend(index);
        if (steps.TrySend(index, most, nextAnchor, dominance.Threshold, out var label))
        {
            dominance.Offer(label);
        }

        if (less is { } megabytes && steps.TrySend(index, megabytes, nextAnchor, dominance.Threshold, out label))
        {
            dominance.Offer(label);
        }
    }
}
