using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Orbitflow.Solver.Model;
using Orbitflow.Solver.Plans;

namespace Orbitflow.Solver.Routing;

/// <summary>A partial route. At an image it has taken the image; at an open node it has paid the arc's charge but sent nothing.</summary>
internal readonly record struct Label(int Node, int Parent, int LastEntry, double Earned, double Promise, Resources State)
{
    public bool Dominates(in Label other) => Promise >= other.Promise
        && State.Memory.HeldMegabytes <= other.State.Memory.HeldMegabytes
        && State.ChargeWattHours >= other.State.ChargeWattHours
        && (State.Memory.Owed is null || State.Memory.Owed.IsNoHarderThan(other.State.Memory.Owed));
}

/// <summary>Every label that a route search has kept, each linked to its parent. It knows what each has done so far.</summary>
internal sealed class LabelTree
{
    private const int TakenByAll = int.MinValue;

    private readonly List<Label> labels = [];
    private Network network = null!;

    /// <summary>
    /// Indexed by request, the first step at which any label has taken it. Over a long horizon, this saves looking far back.
    /// </summary>
    private int[] firstTakenSteps = [];

    /// <summary>A label that all those still in play descend from. Its requests are taken by all.</summary>
    private int committed;

    public int Count => labels.Count;

    /// <summary>All the labels. The span is valid until another is added.</summary>
    public ReadOnlySpan<Label> All => CollectionsMarshal.AsSpan(labels);

    public Label this[int index] => labels[index];

    public void Restart(Network searched, Label root)
    {
        network = searched;
        firstTakenSteps = firstTakenSteps.Length == network.Requests.Count ? firstTakenSteps : new int[network.Requests.Count];
        Array.Fill(firstTakenSteps, int.MaxValue);
        labels.Clear();
        labels.Add(root);
        committed = 0;
    }

    /// <returns>The index of the new label.</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Add(in Label label)
    {
        labels.Add(network.Nodes[label.Node].IsEntry ? label with { LastEntry = labels.Count } : label);
        return labels.Count - 1;
    }

    /// <summary>Call before adding a label that enters this node.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void NoteTaken(in Node entry)
    {
        if (entry.Request != Node.None)
        {
            firstTakenSteps[entry.Request] = Math.Min(firstTakenSteps[entry.Request], entry.Step);
        }
    }

    /// <summary>
    /// Whether a label has already served an entry node's request, or its own last contact leaves the antenna no time to set up.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool ClashesWithOwnPast(in Label label, int entry)
    {
        var nodes = network.Nodes;
        ref readonly var node = ref nodes[entry];
        var isContact = node.Kind == NodeKind.Open;
        if (!isContact && node.WholeRequest == Node.None)
        {
            return false;
        }

        var all = All;
        var earliestStep = isContact
            ? network.WindowOf(entry).FirstHeldStep(node.Step) - network.LongestBookingSteps + 1
            : firstTakenSteps[node.Request];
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

            if (isContact ? network.IsStillSettingUp(past.Node, entry) : nodes[past.Node].Request == node.Request)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>A label comes after its parent, so going back from the later of two leads to where their routes part.</summary>
    public void CommitSharedPast(int inHand, IEnumerable<int> rivals)
    {
        var common = inHand;
        foreach (var rival in rivals)
        {
            for (var other = rival; other != common;)
            {
                (other, common) = other > common ? (labels[other].Parent, common) : (other, labels[common].Parent);
            }
        }

        for (var label = common; label > committed; label = labels[label].Parent)
        {
            if (network.Nodes[labels[label].Node] is { Kind: NodeKind.Image } image)
            {
                firstTakenSteps[image.Request] = TakenByAll;
            }
        }

        committed = common;
    }

    public Visit[] VisitsTo(int last)
    {
        var visits = new List<Visit>();
        for (var exit = labels[last]; exit.LastEntry != Node.None; exit = labels[labels[exit.LastEntry].Parent])
        {
            var entry = labels[exit.LastEntry];
            ref readonly var node = ref network.Nodes[entry.Node];
            if (node.Form == ImageForm.Set)
            {
                visits.AddRange(Enumerable.Reverse(network.Sets[node.Detail]).Select(view => new Visit(view, view)));
                continue;
            }

            var holdsBack = node.IsContact && !network.SendsAllItCan(network.WindowOf(entry.Node));
            var sent = entry.State.Memory.HeldMegabytes - exit.State.Memory.HeldMegabytes;
            visits.Add(new(entry.Node, exit.Node, holdsBack ? sent : double.PositiveInfinity));
        }

        visits.Reverse();
        return [.. visits];
    }
}
