using Orbitflow.Solver.Model;

namespace Orbitflow.Solver.Milp;

/// <summary>The nodes of one request, on steps that follow one another.</summary>
internal sealed record Window(int Request, List<int> Nodes);

/// <summary>An arc between two vertices that takes an image in a window, or with <see cref="Node.None"/> takes nothing.</summary>
internal readonly record struct SequenceArc(int From, int To, int Image = Node.None, int Window = Node.None);

/// <summary>Windows that bear on no others of their satellite, with the arcs of every path from one vertex to another.</summary>
internal sealed record Segment(Network Network, IReadOnlyList<Window> Windows, int Source, int Sink, List<SequenceArc> Arcs);

/// <summary>
/// Every sequence of images that a satellite with no contacts could take. It is far smaller than the network, since an image is taken
/// as early as it can be unless a later start leads somewhere new. A vertex remembers the windows that it has used and that are still
/// open, so no path uses one twice.
/// </summary>
internal sealed class SequenceGraph
{
    private readonly Network network;
    private readonly List<Window> windows = [];
    private readonly int[] firstSteps;
    private readonly int[] windowOf;
    private readonly Dictionary<(int Earlier, int Later), bool> dominance = [];
    private readonly Dictionary<(int Image, string Used), int> vertices = [];
    private readonly Queue<(int Vertex, int Image, int[] Used)> unexplored = [];
    private readonly List<SequenceArc> arcs = [];

    private SequenceGraph(Network network)
    {
        this.network = network;
        windowOf = new int[Nodes.Length];
        Dictionary<int, int> newest = [];
        for (var n = 1; n < Nodes.Length; n++)
        {
            if (!newest.TryGetValue(Nodes[n].Request, out var window) || LastStepOf(window) < Nodes[n].Step - 1)
            {
                newest[Nodes[n].Request] = window = windows.Count;
                windows.Add(new(Nodes[n].Request, []));
            }

            windows[window].Nodes.Add(n);
            windowOf[n] = window;
        }

        firstSteps = [.. windows.Select(window => Nodes[window.Nodes[0]].Step)];
    }

    private Node[] Nodes => network.Nodes;

    /// <summary>A network's segments, in time order. Null if they would have more than so many arcs.</summary>
    public static List<Segment>? SegmentsOf(Network network, int mostArcs)
    {
        var graph = new SequenceGraph(network);
        List<Segment> segments = [];
        for (var first = 0; first < graph.windows.Count;)
        {
            if (graph.Explore(first, mostArcs) is not { } segment)
            {
                return null;
            }

            segments.Add(segment);
            first = segment.Sink;
            mostArcs -= segment.Arcs.Count;
        }

        return segments;
    }

    private int LastStepOf(int window) => Nodes[windows[window].Nodes[^1]].Step;

    /// <summary>The backbone's vertices are numbered as the windows are. From each, that window and all later ones are in reach.</summary>
    private Segment? Explore(int first, int mostArcs)
    {
        arcs.Clear();
        var source = first == 0 ? VertexOf(0, []) : first;
        var (backbone, end) = (first, first + 1);
        while (arcs.Count <= mostArcs)
        {
            if (unexplored.TryDequeue(out var vertex))
            {
                end = Math.Max(end, AddArcsFrom(vertex.Vertex, vertex.Image, vertex.Used, first));
            }
            else if (backbone < end)
            {
                AddImages(backbone, backbone, windows[backbone].Nodes, []);
                arcs.Add(new(backbone, ++backbone));
            }
            else
            {
                return new(network, windows, source, end, [.. arcs]);
            }
        }

        return null;
    }

    /// <returns>The vertex of the backbone that it leads to.</returns>
    private int AddArcsFrom(int vertex, int exit, int[] used, int firstWindow)
    {
        var freeStep = used.Select(window => LastStepOf(window) + 1).Append(Nodes[exit].BackboneStep).Max();
        var backbone = firstSteps.CountBelow(freeStep);
        for (var window = firstWindow; window < backbone; window++)
        {
            if (windows[window].Nodes[^1] > exit && !used.Contains(window))
            {
                AddImages(vertex, window, windows[window].Nodes.Where(entry => IsInReach(exit, entry)), used);
            }
        }

        arcs.Add(new(vertex, backbone));
        return backbone;
    }

    /// <summary>As on the backbone, an outage that would hold up a long slew is overlooked.</summary>
    private bool IsInReach(int exit, int entry) =>
        entry > exit && (entry > Nodes[exit].LastNodeBeforeBackbone || network.CanSlew(exit, entry));

    private void AddImages(int from, int window, IEnumerable<int> inReach, int[] used)
    {
        List<int> kept = [];
        foreach (var image in inReach.Where(image => !kept.Exists(earlier => Dominates(earlier, image))))
        {
            kept.Add(image);
            int[] stillOpen =
                [.. used.Where(other => network.StartSecondsOf(windows[other].Nodes[^1]) + 1 >= Nodes[image].EndSeconds).Append(window)
                    .Order()];
            arcs.Add(new(from, VertexOf(image, stillOpen), image, window));
        }
    }

    private int VertexOf(int image, int[] used)
    {
        var key = (image, string.Join(' ', used));
        if (!vertices.TryGetValue(key, out var vertex))
        {
            vertices[key] = vertex = windows.Count + 1 + vertices.Count;
            unexplored.Enqueue((vertex, image, used));
        }

        return vertex;
    }

    /// <summary>Whether one start in a window earns as much as a later one, and can go on to all that it can.</summary>
    private bool Dominates(int earlier, int later)
    {
        if (!dominance.TryGetValue((earlier, later), out var dominates))
        {
            dominates = network.ImageValue(earlier) >= network.ImageValue(later);
            for (var next = later + 1; dominates && next <= Nodes[earlier].LastNodeBeforeBackbone; next++)
            {
                dominates = windowOf[next] == windowOf[later] || !IsInReach(later, next) || IsInReach(earlier, next);
            }

            dominance[(earlier, later)] = dominates;
        }

        return dominates;
    }
}
