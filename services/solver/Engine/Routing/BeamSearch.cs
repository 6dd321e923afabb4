using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Orbitflow.Orders;
using Orbitflow.Solver.Model;

namespace Orbitflow.Solver.Routing;

/// <summary>
/// Finds a route that keeps the rules exactly: a labelling algorithm, forwards in time, that keeps only the few labels with the most
/// promise, which is what a label has earned plus what a <see cref="CompletionTable"/> says is left. One instance serves one thread.
/// </summary>
internal sealed class BeamSearch(CompletionTable table)
{
    private const int TakenByAll = int.MinValue;

    private const int LabelsBetweenCommits = 128;

    private readonly List<Label> labels = [];
    private readonly List<int> beam = [];

    /// <summary>By request, the first step at which any label has taken it. Over a long horizon, this saves looking far back.</summary>
    private int[] firstTakenSteps = [];
    private Extension extension;
    private Lookahead lookahead = null!;
    private int[] anchors = [];
    private int beamWidth;
    private int finished;

    /// <summary>A label that all those still in play descend from. Its requests are taken by all.</summary>
    private int committed;

    /// <summary>A label must promise more than this to be kept.</summary>
    private double threshold;

    private Network Network => table.Network;

    private double FinishedValue => finished == Node.None ? double.NegativeInfinity : labels[finished].Earned;

    /// <summary>The best route found through all the anchors, or null. It leaves out a steered antenna's contacts.</summary>
    public Visit[]? Find(Extension rules, int[] anchorNodes, int width)
    {
        extension = rules;
        anchors = anchorNodes;
        lookahead = new(table.Values, rules, anchors);
        beamWidth = width;
        finished = Node.None;
        threshold = double.NegativeInfinity;
        firstTakenSteps = firstTakenSteps.Length == Network.Requests.Count ? firstTakenSteps : new int[Network.Requests.Count];
        Array.Fill(firstTakenSteps, int.MaxValue);
        labels.Clear();
        beam.Clear();
        labels.Add(new(0, Node.None, Node.None, Earned: 0, Promise: 0, rules.Start(lookahead.Deliverable())));
        committed = 0;
        for (int label = 0, expanded = 1; label != Node.None; label = TakeEarliest(), expanded++)
        {
            if (expanded % LabelsBetweenCommits == 0)
            {
                CommitSharedPast(label);
            }

            Expand(label);
        }

        return finished == Node.None ? null : VisitsTo(finished);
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
        var level = Level.Of(LevelsOf(heldMegabytes));
        var dueSeconds = extension.Link is null ? label.State.Memory.Owed?.DueSeconds ?? double.MaxValue : double.MaxValue;
        for (var entry = live.NextEntryOf[label.Node]; entry < live.EntryCount && live.Entries[entry].Node <= lastNode; entry++)
        {
            ref readonly var next = ref live.Entries[entry];
            var seconds = live.Groups[next.Group].Seconds;
            if (table.Drained is { } drained)
            {
                level = Level.Of(LevelsOf(heldMegabytes - drained.MegabytesBetween(heldSeconds, next.Group)));
            }

            if (label.Earned + table.BestFrom(next.Group, level) <= threshold || seconds > dueSeconds)
            {
                break;
            }

            var promise = label.Earned + table.At(next.Node, level, node.WholeRequest);
            if (promise > threshold
                && Vector3.DistanceSquared(node.Out, next.In) <= network.Craft.Slews.WidestChordSquared(seconds - node.EndSeconds))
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
        if (ClashesWithOwnPast(label, entry) || !network.TrySlew(label.Node, entry, out var degrees))
        {
            return;
        }

        var cost = network.SlewPenalty(label.Node, entry, degrees);
        cost += table.Values.SlewPricesPerSecond is { } prices ? prices[entry] * network.Craft.Agility.MovingSecondsFor(degrees) : 0;
        var state = label.State;
        if (promise - cost > threshold && TryEnter(ref state, label.Node, entry, degrees) && CanFinishFrom(state, entry, nextAnchor))
        {
            var earned = label.Earned - cost + (node.Kind == NodeKind.Image ? table.Values.Values[entry] : 0);
            if (node.Request != Node.None)
            {
                firstTakenSteps[node.Request] = Math.Min(firstTakenSteps[node.Request], node.Step);
            }

            Offer(new(entry, Parent: index, LastEntry: labels.Count, earned, promise - cost, state));
        }
    }

    /// <summary>Takes an image or a whole set, or pays the charge of an opening arc.</summary>
    private bool TryEnter(ref Resources state, int exit, int entry, double slewDeg)
    {
        ref readonly var node = ref Network.Nodes[entry];
        var ignored = 0.0;
        if (node.Form != ImageForm.Set)
        {
            return node.Kind == NodeKind.Image
                ? extension.TryImage(ref state, exit, entry, slewDeg, ref ignored)
                : extension.TryPower(ref state.ChargeWattHours, exit, new(entry, node.Next), slewDeg);
        }

        foreach (var view in Network.Sets[node.Detail])
        {
            if (!extension.TryVisit(ref state, exit, new(view, view), ref ignored))
            {
                return false;
            }

            exit = view;
        }

        return true;
    }

    /// <summary>At an open node the arc's charge is paid, and its data is still to be sent.</summary>
    private bool CanFinishFrom(Resources state, int entry, int nextAnchor)
    {
        if (Network.Nodes[entry].Kind == NodeKind.Open && state.Memory.Owed is not null)
        {
            if (!lookahead.CanDeliver(state, entry))
            {
                return false;
            }

            state.Memory.Owed = null;
        }

        return lookahead.CanFinish(state, Network.EarliestExit(entry), nextAnchor);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Send(int index, int nextAnchor)
    {
        var (label, network) = (labels[index], Network);
        ref readonly var node = ref network.Nodes[label.Node];
        var (run, charge, next) = (network.RunOf(label.Node), label.State.ChargeWattHours, node.Next);
        if (node.Kind == NodeKind.Hold && extension.Battery is { } battery
            && !battery.TryAdvance(ref charge, node.EndSeconds, network.Nodes[next].EndSeconds, battery.LoadWatts(node.Kind)))
        {
            return;
        }

        var most = Math.Min(label.State.Memory.HeldMegabytes, network.ArcMegabytes(label.Node));
        OfferSending(most);

        // A contact sends from its start, so one that has held back cannot go on to meet a deadline.
        if (!network.SendsAllItCan(run) && label.State.Memory.Owed is null)
        {
            var levels = RelaxedRoute.BestSend(table, label.Node, LevelsOf(label.State.Memory.HeldMegabytes)).Levels;
            OfferSending(Math.Min(most, levels * table.Scale.UnitMegabytes));
        }

        void OfferSending(double megabytes)
        {
            var state = label.State with { ChargeWattHours = charge };
            var earned = label.Earned + table.Values.Values[label.Node] + (megabytes * network.SendValuePerMegabyte(label.Node));
            var promise = earned + table.At(next, Level.Of(LevelsOf(state.Memory.HeldMegabytes - megabytes)));
            if (promise > threshold && state.Memory.TrySend(megabytes, run.MegabytesPerSecond, network.StartSecondsOf(label.Node))
                && lookahead.CanFinish(state, next, nextAnchor))
            {
                Offer(new(next, Parent: index, label.LastEntry, earned, promise, state));
            }
        }
    }

    /// <summary>The request was already served, or the antenna would still be setting up after this route's own contact.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool ClashesWithOwnPast(in Label label, int entry)
    {
        var nodes = Network.Nodes;
        ref readonly var node = ref nodes[entry];
        var isContact = node.Kind == NodeKind.Open;
        if (!isContact && node.WholeRequest == Node.None)
        {
            return false;
        }

        var all = CollectionsMarshal.AsSpan(labels);
        var earliestStep = isContact ? node.Step - Network.RunOf(entry).Pool.SetupSteps + 1 : firstTakenSteps[node.Request];
        if (earliestStep == TakenByAll)
        {
            return true;
        }

        var lastIgnored = isContact ? Node.None : committed;
        for (ref readonly var past = ref label; past.LastEntry > lastIgnored; past = ref all[all[past.LastEntry].Parent])
        {
            if (nodes[past.Node].Step < earliestStep)
            {
                break;
            }

            if (isContact ? Network.IsStillSettingUp(past.Node, entry) : nodes[past.Node].Request == node.Request)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>A label comes after its parent, so going back from the later of two leads to where their routes part.</summary>
    private void CommitSharedPast(int inHand)
    {
        var common = inHand;
        foreach (var rival in beam)
        {
            for (var other = rival; other != common;)
            {
                (other, common) = other > common ? (labels[other].Parent, common) : (other, labels[common].Parent);
            }
        }

        for (var label = common; label > committed; label = labels[label].Parent)
        {
            if (Network.Nodes[labels[label].Node] is { Kind: NodeKind.Image } image)
            {
                firstTakenSteps[image.Request] = TakenByAll;
            }
        }

        committed = common;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Offer(Label label)
    {
        if (table.Values.Energy is { } energy)
        {
            var straying = energy.CostOfStraying(Network.Nodes[label.Node].EndSeconds, label.State.ChargeWattHours);
            label = label with { Promise = label.Promise - straying };
            if (label.Promise <= threshold)
            {
                return;
            }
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

    private Visit[] VisitsTo(int last)
    {
        var visits = new List<Visit>();
        for (var exit = labels[last]; exit.LastEntry != Node.None; exit = labels[labels[exit.LastEntry].Parent])
        {
            var entry = labels[exit.LastEntry];
            ref readonly var node = ref Network.Nodes[entry.Node];
            if (node.Form == ImageForm.Set)
            {
                visits.AddRange(Enumerable.Reverse(Network.Sets[node.Detail]).Select(view => new Visit(view, view)));
                continue;
            }

            var holdsBack = node.IsContact && !Network.SendsAllItCan(Network.RunOf(entry.Node));
            var sent = entry.State.Memory.HeldMegabytes - exit.State.Memory.HeldMegabytes;
            visits.Add(new(entry.Node, exit.Node, holdsBack ? sent : double.PositiveInfinity));
        }

        visits.Reverse();
        return [.. visits];
    }

    private double LevelsOf(double megabytes) => Math.Clamp(megabytes / table.Scale.UnitMegabytes, 0, table.Scale.TopLevel);

    /// <summary>
    /// A partial route. At an image it has taken the image; at an open node it has paid the arc's charge but sent nothing.
    /// </summary>
    private readonly record struct Label(int Node, int Parent, int LastEntry, double Earned, double Promise, Resources State)
    {
        public bool Dominates(in Label other) => Promise >= other.Promise
            && State.Memory.HeldMegabytes <= other.State.Memory.HeldMegabytes
            && State.ChargeWattHours >= other.State.ChargeWattHours
            && (State.Memory.Owed is null || State.Memory.Owed.IsNoHarderThan(other.State.Memory.Owed));
    }
}
