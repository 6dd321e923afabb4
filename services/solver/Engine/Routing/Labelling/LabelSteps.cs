using System.Runtime.CompilerServices;
using Orbitflow.Solver.Model;
using Orbitflow.Solver.Plans;

namespace Orbitflow.Solver.Routing;

/// <summary>
/// Extends the labels of one route search by a node, at a <see cref="CostToGoTable"/>'s values. A step fails if it breaks a rule, leaves
/// the route with no way to finish, or does not promise more than a threshold.
/// </summary>
internal sealed class LabelSteps(CostToGoTable table, LabelTree labels, Extension extension, int[] anchors)
{
    private readonly Network network = table.Network;
    private readonly Lookahead lookahead = new(table.Values, extension, anchors);

    public Label Root() => new(0, Node.None, Node.None, Earned: 0, Promise: 0, extension.Start(lookahead.Deliverable()));

    /// <param name="index">The index of the label to extend.</param>
    /// <param name="entry">The node to slew to.</param>
    /// <param name="promise">The new label's promise, before the cost of the slew.</param>
    /// <param name="nextAnchor">The place of the first anchor after that node.</param>
    /// <param name="threshold">What the new label must promise more than.</param>
    /// <param name="next">The new label, which is not yet in the tree.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool TrySlew(int index, int entry, double promise, int nextAnchor, double threshold, out Label next)
    {
        Unsafe.SkipInit(out next);
        ref readonly var label = ref labels.All[index];
        if (labels.ClashesWithOwnPast(label, entry) || !network.TrySlew(label.Node, entry, out var degrees))
        {
            return false;
        }

        var cost = network.SlewPenalty(label.Node, entry, degrees) + table.Values.CostOfGap(label.Node, entry, degrees);
        var state = label.State;
        if (!(promise - cost > threshold && TryEnter(ref state, label.Node, entry, degrees) && CanFinishFrom(state, entry, nextAnchor)))
        {
            return false;
        }

        ref readonly var node = ref network.Nodes[entry];
        var earned = label.Earned - cost + (node.Kind == NodeKind.Image ? table.Values.Values[entry] : 0);
        labels.NoteTaken(node);
        next = new(entry, Parent: index, LastEntry: Node.None, earned, promise - cost, state);
        return true;
    }

    /// <summary>Whether another arc would make a label's contact longer than its station allows. The table may not see that.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsAtItsLongest(in Label label) => network.Nodes[label.Node] is { Kind: NodeKind.Hold, Next: not Node.None and var next }
        && network.StepsOf(new(labels.All[label.LastEntry].Node, next)) > network.WindowOf(next).MostSteps;

    /// <summary>
    /// The label that goes on from another once any contact has ended. It has paid for the rest of that contact's last minute.
    /// </summary>
    public int Leaving(int index)
    {
        var label = labels[index];
        if (network.Charges.Length == 0 || network.Nodes[label.Node].Kind != NodeKind.Hold)
        {
            return index;
        }

        var open = labels[label.LastEntry].Node;
        var unpaid = network.PriceOf(new(open, label.Node)) - ArcCharge.ChargedUpTo(network, open, label.Node);
        var cost = table.Values.Market.MoneyCost(network, open, unpaid);
        return cost > 0 ? labels.Add(label with { Earned = label.Earned - cost, Promise = label.Promise - cost }) : index;
    }

    /// <summary>What the arc out of a label's contact node can send, and less if the table would rather hold some back.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (double Most, double? Less) MegabytesToSend(int index)
    {
        ref readonly var label = ref labels.All[index];
        var most = Math.Min(label.State.Memory.HeldMegabytes, network.ArcMegabytes(label.Node));

        // A contact sends from its start, so one that has held back cannot go on to meet a deadline.
        if (network.SendsAllItCan(network.WindowOf(label.Node)) || label.State.Memory.Owed is not null)
        {
            return (most, null);
        }

        var levels = RelaxedRoute.BestSend(table, label.Node, table.LevelsOf(label.State.Memory.HeldMegabytes)).Levels;
        var wanted = levels * table.Scale.UnitMegabytes;
        return (most, wanted < most ? wanted : null);
    }

    /// <summary>Sends so much on the arc out of a label's node. That is how the lookahead has already seen it deliver.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool TrySend(int index, double megabytes, int nextAnchor, double threshold, out Label next)
    {
        Unsafe.SkipInit(out next);
        ref readonly var label = ref labels.All[index];
        var (state, hold) = (label.State, network.Nodes[label.Node].Next);
        var earned = label.Earned + table.Values.Values[label.Node] + (megabytes * network.SendValuePerMegabyte(label.Node));
        var promise = earned + table.At(hold, Level.Of(table.LevelsOf(state.Memory.HeldMegabytes - megabytes)));
        var isKept = promise > threshold && TryPowerArc(ref state.ChargeWattHours, label.Node)
            && state.Memory.TrySend(megabytes, network.WindowOf(hold).Rate, network.StartSecondsOf(label.Node))
            && lookahead.CanKeepAnchors(state.ChargeWattHours, hold, nextAnchor);
        if (isKept)
        {
            next = new(hold, Parent: index, label.LastEntry, earned, promise, state);
        }

        return isKept;
    }

    /// <summary>An opening arc's charge was paid on entering it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool TryPowerArc(ref double wattHours, int contact) =>
        network.Nodes[contact].Kind == NodeKind.Open || extension.TryHold(ref wattHours, contact, network.Nodes[contact].Next);

    /// <summary>Takes an image or a whole set, or pays the charge of an opening arc.</summary>
    private bool TryEnter(ref Resources state, int exit, int entry, double slewDeg)
    {
        ref readonly var node = ref network.Nodes[entry];
        var ignored = 0.0;
        if (node.Form != ImageForm.Set)
        {
            return node.Activity switch
            {
                ActivityKind.Image => extension.TryImage(ref state, exit, entry, slewDeg, ref ignored),
                ActivityKind.Contact => extension.TryPower(ref state.ChargeWattHours, exit, new(entry, node.Next), slewDeg),
            };
        }

        foreach (var view in network.Sets[node.Detail])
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
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool CanFinishFrom(in Resources state, int entry, int nextAnchor) =>
        lookahead.CanKeepAnchors(state.ChargeWattHours, network.EarliestExit(entry), nextAnchor)
        && (state.Memory.Owed is null || lookahead.CanDeliver(state, entry, nextAnchor));
}
