namespace Orbitflow.Solver;

/// <summary>A slew, or the way off the backbone, into an entry node.</summary>
internal readonly record struct SlewEdge(int Entry, int Variable, double Seconds);

/// <summary>
/// One satellite's part of the MILP (Cox et al. 2022, section 4): a path through its graph, and its memory along that path.
/// Each image and each piece of a contact is an arc with a binary; the slews between them are then whole of themselves.
/// </summary>
internal sealed class SatelliteFlow
{
    /// <summary>Up to this many nodes, every slew gets its own edge, so that none is relaxed.</summary>
    private const int MostNodesWithoutBackbone = 40;

    private readonly LinearModel model;
    private readonly MilpScope scope;
    private readonly List<(int From, int To, int Variable)> edges = [];
    private readonly Dictionary<int, int> sends = [];

    public SatelliteFlow(LinearModel model, Network network, MilpScope scope)
    {
        (this.model, Network, this.scope) = (model, network, scope);
        var exits = AddArcs();
        var nodeCount = AddSlews(exits);
        model.AddPath(nodeCount, edges);
        AddMemory();
    }

    public Network Network { get; }

    /// <summary>By node: the binary of its image or of the contact arc out of it.</summary>
    public SortedDictionary<int, int> Arcs { get; } = [];
    public List<SlewEdge> Slews { get; } = [];

    private Node[] Nodes => Network.Nodes;

    /// <summary>The nodes whose arcs a route takes. A contact that grew long enough is taken by its health arc.</summary>
    public static IEnumerable<int> ArcsOf(Network network, Visit[] visits)
    {
        var nodes = network.Nodes;
        foreach (var visit in visits)
        {
            var first = visit.Entry;
            if (network.IsHealthContact(visit) && !nodes[first].IsHealthContact)
            {
                first = Array.FindIndex(nodes, first, node => node.IsHealthContact && node.Run == nodes[visit.Entry].Run);
            }

            yield return first;
            for (var hold = network.EarliestExit(first); hold != visit.Exit; hold = nodes[hold].Next)
            {
                yield return hold;
            }
        }
    }

    public Visit[] Read(double[] solution)
    {
        var visits = new List<Visit>();
        foreach (var n in Arcs.Keys.Where(n => solution[Arcs[n]] > 0.5))
        {
            if (Nodes[n].IsEntry)
            {
                var holdsBack = Nodes[n].Kind == NodeKind.Open && !Network.SendsAllItCan(Network.Runs[Nodes[n].Run]);
                visits.Add(new(n, n, holdsBack ? 0 : double.PositiveInfinity));
            }

            if (Nodes[n].Kind != NodeKind.Image)
            {
                var sent = sends.TryGetValue(n, out var send) ? Math.Max(0, solution[send]) : 0;
                visits[^1] = new(visits[^1].Entry, Nodes[n].Next, visits[^1].MostMegabytes + sent);
            }
        }

        return [.. visits];
    }

    // Node n of the network is entered at 2n - 1 and left at 2n; the backbone and the end follow.
    private static int Into(int node) => (2 * node) - 1;

    private static int OutOf(int node) => 2 * node;

    private List<int> AddArcs()
    {
        var (exits, reached) = (new List<int> { 0 }, new HashSet<int>());
        for (var n = 1; n < Nodes.Length; n++)
        {
            var node = Nodes[n];
            if (node.IsEntry ? !scope.Allows(Network, n) : !reached.Contains(n))
            {
                continue;
            }

            if (node.Kind != NodeKind.Open)
            {
                exits.Add(n);
            }

            if (node.Kind == NodeKind.Image || (node.Next != Node.None && (node.IsEntry || scope.Allows(Network, n))))
            {
                var value = node.Kind == NodeKind.Image ? Network.ImageValue(n) : 0;
                Arcs[n] = model.AddBinary(scope.ObjectiveWeight * (value + (scope.CountsStability ? node.StabilityBonus : 0)));
                edges.Add((node.IsEntry ? Into(n) : OutOf(n), OutOf(node.Kind == NodeKind.Image ? n : node.Next), Arcs[n]));
                reached.Add(node.Next);
            }
        }

        return exits;
    }

    private int AddSlews(List<int> exits)
    {
        int[] entries = [.. Arcs.Keys.Where(n => Nodes[n].IsEntry)];
        int[] steps = [.. entries.Select(n => Nodes[n].Step).Distinct()];
        int Backbone(int step) => (2 * Nodes.Length) + steps.CountBelow(step);

        foreach (var exit in exits)
        {
            var backboneStep = entries.Length <= MostNodesWithoutBackbone ? int.MaxValue : BackboneStepOf(exit);
            var after = entries.CountUpTo(exit);
            for (; after < entries.Length && Nodes[entries[after]].Step < backboneStep; after++)
            {
                var entry = entries[after];
                if ((Nodes[entry].Task == Node.None || Nodes[entry].Task != Nodes[exit].Task)
                    && Network.TrySlew(exit, entry, out var degrees))
                {
                    var variable = AddEdge(OutOf(exit), Into(entry), -Network.SlewPenalty(exit, entry, degrees));
                    Slews.Add(new(entry, variable, Network.Craft.Agility.SecondsFor(degrees)));
                }
            }

            AddEdge(OutOf(exit), Backbone(backboneStep), 0);
        }

        if (entries.Length > MostNodesWithoutBackbone)
        {
            var settleSeconds = Network.Craft.Agility.SettleSeconds;
            Slews.AddRange(entries.Select(n => new SlewEdge(n, AddEdge(Backbone(Nodes[n].Step), Into(n), 0), settleSeconds)));
            Array.ForEach(steps, step => AddEdge(Backbone(step), Backbone(step) + 1, 0));
        }

        return Backbone(int.MaxValue) + 1;
    }

    /// <summary>The paper's pruning keeps every edge up to its longest, whether or not the backbone could stand for it.</summary>
    private int BackboneStepOf(int exit) => double.IsFinite(Network.Craft.MaxEdgeSeconds)
        ? Math.Max(
            Nodes[exit].BackboneStep,
            Network.Grid.StepAtOrBefore(Math.Min(Network.Grid.HorizonSeconds, Nodes[exit].EndSeconds + Network.Craft.MaxEdgeSeconds)) + 1)
        : Nodes[exit].BackboneStep;

    private int AddEdge(int from, int to, double value)
    {
        edges.Add((from, to, model.AddAmount(0, 1, scope.ObjectiveWeight * value)));
        return edges[^1].Variable;
    }

    /// <summary>Within a step, contacts that end come before images, and each gets a row of its own.</summary>
    private void AddMemory()
    {
        var changes = new List<(long Period, int Variable, double Megabytes)>();
        if (Network.Past.MemoryMegabytes <= 0
            && Arcs.Keys.All(n => Nodes[n].Kind != NodeKind.Image || Network.Tasks.SizesMegabytes[Nodes[n].Task] <= 0))
        {
            return;
        }

        foreach (var (n, arc) in Arcs)
        {
            if (Nodes[n].Kind == NodeKind.Image)
            {
                changes.Add(((2L * Nodes[n].Step) + 1, arc, Network.Tasks.SizesMegabytes[Nodes[n].Task]));
                continue;
            }

            var most = Math.Min(
                Math.Max(Network.Craft.CapacityMegabytes, Network.Past.MemoryMegabytes),
                Network.Runs[Nodes[n].Run].MegabytesPerSecond * Network.Grid.SecondsAt(Network.ArcSteps(n)));
            sends[n] = model.AddAmount(0, most, scope.ObjectiveWeight * Network.SendValuePerMegabyte(n));
            model.AddAtMost(0, [(sends[n], 1), (arc, -most)]);
            changes.Add((2L * Nodes[Nodes[n].Next].Step, sends[n], -1));
        }

        model.AddStorage(
            Network.Past.MemoryMegabytes,
            Math.Max(Network.Craft.CapacityMegabytes, Network.Past.MemoryMegabytes),
            changes.GroupBy(change => change.Period, change => (change.Variable, change.Megabytes)).OrderBy(period => period.Key));
    }
}
