using Orbitflow.Orders;
using Orbitflow.Solver.Model;

namespace Orbitflow.Solver.Milp;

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
    private readonly Dictionary<int, int> sends;

    public SatelliteFlow(LinearModel model, Network network, MilpScope scope)
    {
        this.model = model;
        this.scope = scope;
        Network = network;

        // A steered antenna's contacts make a path of their own, beside the body's.
        AddPath(node => !node.LeavesBodyFree, turnsBody: true);
        if (network.LinkArcs.Length > 0)
        {
            AddPath(node => node.LeavesBodyFree, turnsBody: false);
        }

        sends = MemoryConstraints.Add(model, this, scope.ObjectiveWeight);
    }

    public Network Network { get; }

    /// <summary>Indexed by node: the binary of its image or of the contact arc out of it.</summary>
    public SortedDictionary<int, int> Arcs { get; } = [];
    public List<SlewEdge> Slews { get; } = [];

    private Node[] Nodes => Network.Nodes;

    /// <summary>Each contact arc's binary, with the time in which it has the link open.</summary>
    public IEnumerable<(int Node, int Variable, LinkPiece Piece)> ContactArcs() =>
        from arc in Arcs
        where Nodes[arc.Key].IsContact
        let step = Nodes[arc.Key].Step
        select (arc.Key, arc.Value, LinkPiece.Of(Network.WindowOf(arc.Key), Network.Grid, step, step + Network.ArcSteps(arc.Key)));

    public IEnumerable<(int Node, int Variable)> ImageArcs() =>
        Arcs.Where(arc => Nodes[arc.Key].Kind == NodeKind.Image).Select(arc => (arc.Key, arc.Value));

    /// <summary>The nodes whose arcs a route takes. A contact that grew long enough is taken by its health arc.</summary>
    public static IEnumerable<int> ArcsOf(Network network, Visit[] visits)
    {
        var nodes = network.Nodes;
        foreach (var visit in visits)
        {
            var first = visit.Entry;
            if (network.IsHealthContact(visit) && !nodes[first].IsHealthContact)
            {
                first = Array.FindIndex(nodes, first, node => node.IsHealthContact && node.Detail == nodes[visit.Entry].Detail);
            }

            yield return first;
            for (var hold = network.EarliestExit(first); hold != visit.Exit && hold != Node.None; hold = nodes[hold].Next)
            {
                yield return hold;
            }
        }
    }

    public Visit[] Read(double[] solution)
    {
        var visits = new List<Visit>();
        var contact = -1;
        foreach (var n in Arcs.Keys.Where(n => solution[Arcs[n]] > 0.5))
        {
            if (Nodes[n].IsEntry)
            {
                var holdsBack = Nodes[n] is { Kind: NodeKind.Open, LeavesBodyFree: false } && !Network.SendsAllItCan(Network.WindowOf(n));
                contact = Nodes[n].Kind == NodeKind.Open ? visits.Count : contact;
                visits.Add(new(n, n, holdsBack ? 0 : double.PositiveInfinity));
            }

            if (Nodes[n].IsContact)
            {
                var sent = sends.TryGetValue(n, out var send) ? Math.Max(0, solution[send]) : 0;
                visits[contact] = new(visits[contact].Entry, Nodes[n].Next, visits[contact].MostMegabytes + sent);
            }
        }

        return [.. visits];
    }

    // Node n of the network is entered at 2n - 1 and left at 2n; the backbone and the end follow.
    private static int Into(int node) => (2 * node) - 1;

    private static int OutOf(int node) => 2 * node;

    private void AddPath(Func<Node, bool> isOnIt, bool turnsBody)
    {
        edges.Clear();
        var exits = AddArcs(isOnIt);
        model.AddPath(AddSlews(exits, [.. Arcs.Keys.Where(n => Nodes[n].IsEntry && isOnIt(Nodes[n]))], turnsBody), edges);
    }

    private List<int> AddArcs(Func<Node, bool> isOnIt)
    {
        var (exits, reached) = (new List<int> { 0 }, new HashSet<int>());
        for (var n = 1; n < Nodes.Length; n++)
        {
            var node = Nodes[n];
            if (!isOnIt(node) || node.Form == ImageForm.Set || (node.IsEntry ? !scope.Allows(Network, n) : !reached.Contains(n)))
            {
                continue;
            }

            if (node.Kind != NodeKind.Open)
            {
                exits.Add(n);
            }

            if (node.Kind == NodeKind.Image || (node.Next != Node.None && (node.IsEntry || scope.Allows(Network, n))))
            {
                var value = node.Kind == NodeKind.Image
                    ? Network.ImageValue(n)
                    : -Network.Budget.Weight * Network.Charges.ElementAtOrDefault(n).Money;
                Arcs[n] = model.AddBinary(scope.ObjectiveWeight * (value + (scope.CountsStability ? node.StabilityBonus : 0)));
                edges.Add((node.IsEntry ? Into(n) : OutOf(n), OutOf(node.IsContact ? node.Next : n), Arcs[n]));
                reached.Add(node.Next);
            }
        }

        return exits;
    }

    private int AddSlews(List<int> exits, int[] entries, bool turnsBody)
    {
        int[] steps = [.. entries.Select(n => Nodes[n].Step).Distinct()];
        int Backbone(int step) => (2 * Nodes.Length) + steps.CountBelow(step);

        foreach (var exit in exits)
        {
            var backboneStep = entries.Length <= MostNodesWithoutBackbone
                ? int.MaxValue
                : turnsBody ? BackboneStepOf(exit) : Nodes[exit].Step;
            var after = entries.CountUpTo(exit);
            for (; after < entries.Length && Nodes[entries[after]].Step < backboneStep; after++)
            {
                var entry = entries[after];
                if ((Nodes[entry].WholeRequest == Node.None || Nodes[entry].WholeRequest != Nodes[exit].WholeRequest)
                    && Network.TrySlew(exit, entry, out var degrees))
                {
                    var variable = AddEdge(OutOf(exit), Into(entry), -Network.SlewPenalty(exit, entry, degrees));
                    var seconds = !turnsBody ? 0 : Network.Body?.LastTurnSeconds(exit, entry) ?? Network.Craft.Agility.SecondsFor(degrees);
                    Slews.Add(new(entry, variable, seconds));
                }
            }

            AddEdge(OutOf(exit), Backbone(backboneStep), 0);
        }

        if (entries.Length > MostNodesWithoutBackbone)
        {
            var settleSeconds = turnsBody ? Network.Craft.Agility.SettleSeconds : 0;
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
}
