using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Orbitflow.Solver.Model;
using Orbitflow.Solver.Plans;

namespace Orbitflow.Solver.Routing;

/// <summary>
/// Finds a route for a satellite that turns to its contacts and has short deadlines. The table sees none, so a <see cref="BeamSearch"/>
/// fills with labels that put their contact off. This goes node by node instead, and keeps at each the labels that are best for their
/// usage. One instance serves one thread.
/// </summary>
internal sealed class ParetoSearch(CostToGoTable table)
{
    private const int LabelsBetweenCommits = 512;

    private readonly LabelTree labels = new();
    private readonly ParetoFront<Label> arrivals = new();
    private readonly ParetoFront<Departure> backbone = new();

    /// <summary>The labels that may go on with a contact.</summary>
    private readonly List<int> sending = [];

    /// <summary>Those that may slew.</summary>
    private readonly List<Departure> departures = [];

    private LabelSteps steps = null!;
    private ResourceScale usages = null!;
    private int[] anchors = [];
    private int nextAnchor;
    private int finished;

    /// <inheritdoc cref="CostToGoTable.Work"/>
    public long Work { get; private set; }

    /// <summary>The best route found through all the anchors, or null.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Visit[]? Find(Extension rules, int[] anchorNodes, ResourceScale scale)
    {
        Restart(rules, anchorNodes, scale);
        var (group, committedCount) = (Node.None, 0);
        foreach (var n in table.Values.Live[1..])
        {
            var isEntry = table.Network.Nodes[n].IsEntry;
            if (isEntry && table.Live.GroupOf(n) != group)
            {
                group = table.Live.GroupOf(n);
                WaitUntil(group);
            }

            Reach(n, isEntry);
            if (labels.Count > committedCount + LabelsBetweenCommits)
            {
                committedCount = labels.Count;
                var departed = departures.Select(departure => departure.Label).Where(label => label > 0);
                labels.CommitSharedPast(labels.Count - 1, [.. sending, .. departed]);
            }
        }

        Work += 500L * labels.Count;
        return finished == Node.None ? null : labels.VisitsTo(finished);
    }

    private void Restart(Extension rules, int[] anchorNodes, ResourceScale scale)
    {
        anchors = anchorNodes;
        usages = scale;
        steps = new(table, labels, rules, anchors);
        nextAnchor = 0;
        finished = Node.None;
        sending.Clear();
        departures.Clear();
        labels.Restart(table.Network, steps.Root());
        PutInPlay(0, usages.Of(labels[0].State));
    }

    /// <summary>Labels that have had time for any slew no longer differ by where they point, so only the best of those stay.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void WaitUntil(int group)
    {
        var (step, _, seconds) = table.Live.Groups[group];
        var all = CollectionsMarshal.AsSpan(departures);
        var turning = 0;
        backbone.Clear();
        foreach (ref var departure in all)
        {
            ref readonly var label = ref labels.All[departure.Label];
            ref readonly var node = ref table.Network.Nodes[label.Node];
            if (label.State.Memory.IsLateBy(seconds))
            {
                continue;
            }

            departure.Usage = usages.AfterIdling(departure.Usage, label.State.ChargeWattHours, node.EndSeconds, seconds);
            if (step < node.BackboneStep)
            {
                all[turning++] = departure;
            }
            else
            {
                backbone.Offer(departure, label.Earned + table.BestFrom(group, departure.Level), departure.Usage);
            }
        }

        CollectionsMarshal.SetCount(departures, turning);
        foreach (ref readonly var member in backbone.Members)
        {
            departures.Insert(0, member.Item);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Reach(int node, bool isEntry)
    {
        var isAnchor = nextAnchor < anchors.Length && anchors[nextAnchor] == node;
        nextAnchor += isAnchor ? 1 : 0;
        arrivals.Clear();
        if (isEntry)
        {
            SlewTo(node);
        }
        else
        {
            SendUntil(node);
        }

        if (isAnchor)
        {
            sending.Clear();
            departures.Clear();
        }

        foreach (ref readonly var arrival in arrivals.Members)
        {
            labels.Add(isEntry ? arrival.Item with { LastEntry = labels.Count } : arrival.Item);
            PutInPlay(labels.Count - 1, arrival.Usage);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SlewTo(int entry)
    {
        var network = table.Network;
        var isContact = network.Nodes[entry].IsContact;
        foreach (ref readonly var departure in CollectionsMarshal.AsSpan(departures))
        {
            ref readonly var from = ref labels.All[departure.Label];

            // A relay offers a contact at every step. The table sees all that one is worth to a label that owes nothing.
            if (isContact && from.State.Memory.Owed is null && !table.IsBestNear(entry, departure.Level))
            {
                continue;
            }

            var promise = from.Earned + table.At(entry, departure.Level, network.Nodes[from.Node].WholeRequest);
            var threshold = arrivals.ThresholdFor(departure.Usage);
            if (promise > threshold && network.IsWithinReach(from.Node, entry)
                && steps.TrySlew(departure.Label, entry, promise, nextAnchor, threshold, out var label))
            {
                arrivals.Offer(label, label.Promise, usages.Of(label.State));
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SendUntil(int hold)
    {
        var all = CollectionsMarshal.AsSpan(sending);
        var kept = 0;
        foreach (var index in all)
        {
            if (table.Network.Nodes[labels.All[index].Node].Next != hold)
            {
                all[kept++] = index;
                continue;
            }

            var (most, less) = steps.MegabytesToSend(index);
            Send(index, most);
            if (less is { } megabytes)
            {
                Send(index, megabytes);
            }
        }

        CollectionsMarshal.SetCount(sending, kept);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Send(int index, double megabytes)
    {
        if (steps.TrySend(index, megabytes, nextAnchor, arrivals.ThresholdFor(ResourceScale.Least), out var label))
        {
            arrivals.Offer(label, label.Promise, usages.Of(label.State));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void PutInPlay(int index, Vector3 usage)
    {
        ref readonly var label = ref labels.All[index];
        var lastNode = nextAnchor < anchors.Length ? anchors[nextAnchor] : int.MaxValue;
        if (table.Values.CanGoOnFrom(label.Node, lastNode))
        {
            sending.Add(index);
        }

        if (table.Values.MustGoOnFrom(label.Node, lastNode))
        {
            return;
        }

        departures.Add(new(index, Level.Of(table.LevelsOf(label.State.Memory.HeldMegabytes)), usage));
        var mayEnd = lastNode == int.MaxValue && label.State.Memory.Owed is null;
        finished = mayEnd && (finished == Node.None || label.Earned > labels.All[finished].Earned) ? index : finished;
    }

    private record struct Departure(int Label, Level Level, Vector3 Usage);
}
