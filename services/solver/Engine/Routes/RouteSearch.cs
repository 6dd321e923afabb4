using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Orbitflow.Artifacts;

namespace Orbitflow.Solver;

/// <summary>
/// Finds a route that keeps the rules exactly: a beam search, forwards in time, that ranks each partial route by what it has
/// earned plus what a <see cref="CompletionTable"/> says is left. One instance serves one thread.
/// </summary>
internal sealed class RouteSearch(CompletionTable table)
{
    private readonly List<Label> labels = [];
    private readonly List<int> beam = [];
    private int[] anchors = [];
    private int beamWidth;
    private int finished;

    /// <summary>A partial route must promise more than this to be kept.</summary>
    private double threshold;

    private Network Network => table.Network;

    private double FinishedValue => finished == Node.None ? double.NegativeInfinity : labels[finished].Earned;

    /// <summary>Null if no route through all the anchors was found.</summary>
    public Route? Find(SlewTable slews, int[] anchorNodes, int width)
    {
        (anchors, beamWidth, finished, threshold) = (anchorNodes, width, Node.None, double.NegativeInfinity);
        labels.Clear();
        beam.Clear();
        labels.Add(new(0, Node.None, Node.None, Earned: 0, Promise: 0, Network.Past.MemoryMegabytes, Network.Past.ChargeWattHours));
        Expand(0, slews);
        while (TakeEarliest() is var label and not Node.None)
        {
            Expand(label, slews);
        }

        return finished == Node.None ? null : Route.Fly(Network, VisitsTo(finished));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Expand(int index, SlewTable slews)
    {
        var (label, network, live) = (labels[index], Network, table.Live);
        ref readonly var node = ref network.Nodes[label.Node];
        var nextAnchor = anchors.CountUpTo(label.Node);
        var lastNode = nextAnchor < anchors.Length ? anchors[nextAnchor] : int.MaxValue;
        if (node.Next != Node.None && node.Next <= lastNode && table.Values.Values[label.Node] != Levels.Impossible)
        {
            Send(index, nextAnchor);
        }

        if (node.Kind == NodeKind.Open)
        {
            return;
        }

        if (lastNode == int.MaxValue && label.Earned > FinishedValue)
        {
            (finished, threshold) = (index, Math.Max(threshold, label.Earned));
        }

        var level = Level.Of(LevelsOf(label.Held));
        for (var entry = live.NextEntryOf[label.Node]; entry < live.EntryCount && live.Entries[entry].Node <= lastNode; entry++)
        {
            ref readonly var next = ref live.Entries[entry];
            if (label.Earned + table.BestFrom(next.Group, level) <= threshold)
            {
                break;
            }

            var promise = label.Earned + table.At(next.Node, level, node.Task);
            if (promise > threshold
                && Vector3.DistanceSquared(node.Out, next.In) <= slews.WidestChordSquared(
                    live.Groups[next.Group].Seconds - node.EndSeconds))
            {
                Slew(index, next.Node, promise, next.Node == lastNode ? nextAnchor + 1 : nextAnchor);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Slew(int index, int entry, double promise, int nextAnchor)
    {
        var (label, network) = (labels[index], Network);
        ref readonly var node = ref network.Nodes[entry];
        var held = label.Held + (node.Kind == NodeKind.Image ? network.Tasks.SizesMegabytes[node.Task] : 0);
        if ((node.Kind == NodeKind.Image && !network.Craft.HasRoomFor(held))
            || ClashesWithOwnPast(label, node)
            || !network.TrySlew(label.Node, entry, out var degrees))
        {
            return;
        }

        var cost = network.SlewPenalty(label.Node, entry, degrees);
        cost += table.Values.SlewPricesPerSecond is { } prices ? prices[entry] * network.Craft.Agility.MovingSecondsFor(degrees) : 0;
        var (exit, charge) = (network.EarliestExit(entry), label.Charge);
        if (promise - cost > threshold
            && Route.TryPower(network, ref charge, label.Node, new(entry, exit), degrees)
            && HasChargeToFinish(charge, exit, nextAnchor))
        {
            var earned = label.Earned - cost + (node.Kind == NodeKind.Image ? table.Values.Values[entry] : 0);
            Offer(new(entry, Parent: index, LastEntry: labels.Count, earned, promise - cost, held, charge));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Send(int index, int nextAnchor)
    {
        var (label, network) = (labels[index], Network);
        ref readonly var node = ref network.Nodes[label.Node];
        var (run, charge, endSeconds) = (network.Runs[node.Run], label.Charge, network.Nodes[node.Next].EndSeconds);
        if (node.Kind == NodeKind.Hold && network.Craft.Battery is { } battery
            && !(
                battery.TryAdvance(ref charge, node.EndSeconds, endSeconds, battery.LoadWatts(node.Kind))
                    && HasChargeToFinish(charge, node.Next, nextAnchor)))
        {
            return;
        }

        var most = Math.Min(label.Held, run.MegabytesPerSecond * (endSeconds - network.StartSecondsOf(label.Node)));
        OfferSending(most);
        if (!network.SendsAllItCan(run))
        {
            OfferSending(
                Math.Min(most, RelaxedRoute.BestSend(table, label.Node, LevelsOf(label.Held)).Levels * table.Scale.UnitMegabytes));
        }

        void OfferSending(double megabytes)
        {
            var (next, held) = (network.Nodes[label.Node].Next, label.Held - megabytes);
            var earned = label.Earned + table.Values.Values[label.Node] + (megabytes * network.SendValuePerMegabyte(label.Node));
            Offer(new(next, Parent: index, label.LastEntry, earned, earned + table.At(next, Level.Of(LevelsOf(held))), held, charge));
        }
    }

    /// <summary>The target was already imaged, or the antenna would still be setting up after this route's own contact.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool ClashesWithOwnPast(Label label, in Node node)
    {
        var nodes = Network.Nodes;
        var all = CollectionsMarshal.AsSpan(labels);
        var pool = node.Kind == NodeKind.Open ? Network.Runs[node.Run].Pool : null;
        var earliestStep = pool is null ? node.TaskFirstStep : node.Step - pool.SetupSteps + 1;
        for (; label.LastEntry != Node.None && nodes[label.Node].Step >= earliestStep; label = all[all[label.LastEntry].Parent])
        {
            ref readonly var visited = ref nodes[label.Node];
            if (pool is null ? visited.Task == node.Task : visited.Run != Node.None
                && ReferenceEquals(Network.Runs[visited.Run].Pool, pool))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Keeps back the charge that the remaining anchors and the rest of the horizon need.</summary>
    private bool HasChargeToFinish(double charge, int exit, int nextAnchor)
    {
        if (Network.Craft.Battery is not { } battery)
        {
            return true;
        }

        foreach (var anchor in anchors.AsSpan(nextAnchor))
        {
            var visit = new Visit(anchor, Network.EarliestExit(anchor));
            if (!Route.TryPower(Network, ref charge, exit, visit, Agility.AngleDeg(Network.Nodes[exit].Out, Network.Nodes[anchor].In)))
            {
                return false;
            }

            exit = visit.Exit;
        }

        return battery.LastsToTheEnd(charge, Network.Nodes[exit].EndSeconds);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Offer(in Label label)
    {
        if (!(label.Promise > threshold))
        {
            return;
        }

        var all = CollectionsMarshal.AsSpan(labels);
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
        var all = CollectionsMarshal.AsSpan(labels);
        var (earliest, label) = (Node.None, Node.None);
        threshold = FinishedValue;
        for (var place = 0; place < beam.Count && all[beam[place]].Promise > threshold; place++)
        {
            (earliest, label) = label == Node.None || all[beam[place]].Node < all[label].Node ? (place, beam[place]) : (earliest, label);
        }

        if (label != Node.None)
        {
            beam.RemoveAt(earliest);
        }

        return label;
    }

    private Visit[] VisitsTo(int last)
    {
        var visits = new List<Visit>();
        for (var exit = labels[last]; exit.LastEntry != Node.None; exit = labels[labels[exit.LastEntry].Parent])
        {
            var entry = labels[exit.LastEntry];
            var run = Network.Nodes[entry.Node].Run;
            var holdsBack = run != Node.None && !Network.SendsAllItCan(Network.Runs[run]);
            visits.Add(new(entry.Node, exit.Node, holdsBack ? entry.Held - exit.Held : double.PositiveInfinity));
        }

        visits.Reverse();
        return [.. visits];
    }

    private double LevelsOf(double megabytes) => Math.Clamp(megabytes / table.Scale.UnitMegabytes, 0, table.Scale.TopLevel);

    /// <summary>
    /// A partial route. At an image it has taken the image; at an open node it has paid the arc's charge but sent nothing.
    /// </summary>
    private readonly record struct Label(int Node, int Parent, int LastEntry, double Earned, double Promise, double Held, double Charge)
    {
        public bool Dominates(in Label other) => Promise >= other.Promise && Held <= other.Held && Charge >= other.Charge;
    }
}
