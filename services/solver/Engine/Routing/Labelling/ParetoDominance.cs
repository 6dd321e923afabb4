using System.Numerics;
using System.Runtime.CompilerServices;
using Orbitflow.Solver.Model;

namespace Orbitflow.Solver.Routing;

/// <summary>
/// Keeps at each node the labels that promise most for the resources they use. A satellite that turns to its contacts and has short
/// deadlines needs this: the table sees no deadlines, so a beam would fill with labels that put their contact off.
/// </summary>
internal sealed class ParetoDominance(ResourceScale usages) : Dominance
{
    private readonly Fronts<Label> arriving = new();

    /// <summary>Indexed by group, the labels that have had time for any slew, and so no longer differ by where they point.</summary>
    private readonly Fronts<int> waiting = new();

    private readonly Queue<(Turn Turn, Vector3 Usage)> ready = [];
    private Vector3 usageInHand;
    private int row;
    private int group = Node.None;

    /// <summary>The root is left out. It could wait to the horizon's end, and no past would then ever be shared by all.</summary>
    public override IEnumerable<int> InPlay =>
        ready.Select(each => each.Turn.Label).Concat(waiting.Items).Concat(arriving.Items.Select(label => label.Parent))
            .Where(label => label > 0);

    public override void Begin(CostToGoTable table, LabelTree labels)
    {
        base.Begin(table, labels);
        usageInHand = usages.Of(labels[0].State);
    }

    /// <summary>A relay offers a contact at every step. The table sees all that one is worth to a label that owes nothing.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override double ThresholdAt(int entry, in Label inHand, Level level) =>
        Table.Network.Nodes[entry].IsContact && inHand.State.Memory.Owed is null && !Table.IsBestNear(entry, level)
            ? double.PositiveInfinity
            : Math.Max(Threshold, arriving.Find(entry)?.ThresholdFor(usageInHand) ?? Threshold);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override bool Postpones(int inHand, int group, double promise)
    {
        if (group > this.group)
        {
            ref readonly var label = ref Labels.All[inHand];
            var (fromSeconds, toSeconds) = (Table.Network.Nodes[label.Node].EndSeconds, Table.Live.Groups[group].Seconds);
            waiting.At(group).Offer(inHand, promise, usages.AfterIdling(usageInHand, label.State.ChargeWattHours, fromSeconds, toSeconds));
        }

        return group > this.group;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Offer(Label label) => arriving.At(label.Node).Offer(label, label.Promise, usages.Of(label.State));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override Turn? TakeEarliest()
    {
        while (ready.Count == 0 && row + 1 < Table.Live.RowCount)
        {
            var node = Table.Live.NodeOfRow[row + 1];
            if (Table.Network.Nodes[node].IsEntry && Table.Live.GroupOf(node) > group)
            {
                group = Table.Live.GroupOf(node);
                foreach (ref readonly var member in waiting.Take(group))
                {
                    ready.Enqueue((new(member.Item, group), member.Usage));
                }

                continue;
            }

            row++;
            foreach (ref readonly var member in arriving.Take(node))
            {
                ready.Enqueue((new(Labels.Add(member.Item)), member.Usage));
            }
        }

        var isLeft = ready.TryDequeue(out var next);
        usageInHand = next.Usage;
        return isLeft ? next.Turn : null;
    }

    /// <summary>A front for each place that the search has yet to reach. Few are open at once, so they are used again.</summary>
    private sealed class Fronts<T>
        where T : struct
    {
        private readonly Dictionary<int, ParetoFront<T>> open = [];
        private readonly Stack<ParetoFront<T>> spare = [];

        public IEnumerable<T> Items => open.Values.SelectMany(front => front.Members.ToArray(), (_, member) => member.Item);

        public ParetoFront<T>? Find(int place) => open.TryGetValue(place, out var front) ? front : null;

        public ParetoFront<T> At(int place) => Find(place) ?? (open[place] = spare.TryPop(out var used) ? used.Cleared() : new());

        /// <summary>Closes a place. Its members are valid until another is opened.</summary>
        public ReadOnlySpan<ParetoFront<T>.Member> Take(int place)
        {
            if (!open.Remove(place, out var front))
            {
                return [];
            }

            spare.Push(front);
            return front.Members;
        }
    }
}
