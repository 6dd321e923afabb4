using Orbitflow.Solver.Model;

namespace Orbitflow.Solver.Milp;

/// <summary>
/// Segments that share requests with each other and with no others. With memory, power and slew penalties left out, each cluster can be
/// solved by itself, and the sum of their bounds is the fleet's.
/// </summary>
internal sealed class Cluster(List<Segment> segments)
{
    /// <summary>The lowest bound that is proven for the cluster.</summary>
    public double Bound { get; private set; } = ImagesOf(segments)
        .GroupBy(image => image.Network.Nodes[image.Node].Request, image => image.Network.ImageValue(image.Node))
        .Sum(values => Math.Max(0, values.Max()));

    /// <summary>The best images that the MILP has found. Null until it has.</summary>
    public List<NodeRef>? Images { get; private set; }

    public bool IsSolved { get; private set; }

    public int ArcCount { get; } = segments.Sum(segment => segment.Arcs.Count);

    public HashSet<int> Requests { get; } = [.. ImagesOf(segments).Select(image => image.Network.Nodes[image.Node].Request)];

    /// <summary>Contacts tie a satellite's whole route together, and sets, sweeps and pins have no place in a sequence graph.</summary>
    public static bool CanSplit(Problem problem) =>
        problem is { SharesOnlySingleImages: true, Settings.MaxEdgeSeconds: null }
        && problem.Networks.All(network => network is { ContactWindows: [], Past.Links.Count: 0 });

    /// <summary>A problem's clusters, with the largest first. Null if some satellite has more than so many arcs for each node.</summary>
    public static List<Cluster>? AllOf(Problem problem, int mostArcsPerNode)
    {
        var bySatellite = new List<Segment>?[problem.Networks.Count];
        Parallel.ForEach(problem.Networks, problem.Cores, network =>
            bySatellite[network.Satellite] = SequenceGraph.SegmentsOf(network, mostArcsPerNode * network.Nodes.Length));
        if (bySatellite.Contains(null))
        {
            return null;
        }

        var segments = bySatellite.SelectMany(own => own!).ToList();
        var requests = segments.ConvertAll(segment => RequestsOf(segment).ToList());
        var users = requests.Index().SelectMany(each => each.Item, (each, request) => (request, each.Index))
            .ToLookup(use => use.request, use => use.Index);
        HashSet<int> reached = [];
        List<Cluster> clusters = [];
        foreach (var first in Enumerable.Range(0, segments.Count).Where(reached.Add))
        {
            List<int> members = [first];
            for (var place = 0; place < members.Count; place++)
            {
                members.AddRange(requests[members[place]].SelectMany(request => users[request]).Where(reached.Add));
            }

            clusters.Add(new(members.ConvertAll(member => segments[member])));
        }

        return [.. clusters.OrderByDescending(cluster => cluster.ArcCount)];
    }

    /// <summary>Whether a plan's images of its requests already earn its bound.</summary>
    public bool IsClosedBy(IEnumerable<NodeRef> images, Problem problem) =>
        images.Sum(image => problem.Networks[image.Satellite].ImageValue(image.Node)) >= Bound - 1e-9;

    /// <summary>
    /// Only the use of each window is binary. Every path that then carries flow uses just those windows, so any one of them will do.
    /// </summary>
    public void Solve(long mostNodes, SolveControl control)
    {
        var model = new LinearModel();
        List<(int Request, int Variable)> uses = [];
        var flows = segments.ConvertAll(segment => AddSegment(model, segment, uses));
        foreach (var own in uses.GroupBy(use => use.Request, use => (use.Variable, 1.0)).Where(own => own.Count() > 1))
        {
            model.AddAtMost(1, own);
        }

        var outcome = Scip.Solve(model, gap: 0, mostNodes, control);
        Bound = double.IsFinite(outcome.Bound) ? Math.Min(Bound, outcome.Bound) : Bound;
        IsSolved = outcome.IsFinished;
        Images = outcome.Values is { } values ? [.. segments.Zip(flows).SelectMany(each => Read(each.First, each.Second, values))] : Images;
    }

    private static IEnumerable<(Network Network, int Node)> ImagesOf(IEnumerable<Segment> segments) =>
        from segment in segments
        from arc in segment.Arcs
        where arc.Image != Node.None
        select (segment.Network, arc.Image);

    private static IEnumerable<int> RequestsOf(Segment segment) =>
        ImagesOf([segment]).Select(image => image.Network.Nodes[image.Node].Request).Distinct();

    /// <returns>Each arc's variable.</returns>
    private static int[] AddSegment(LinearModel model, Segment segment, List<(int Request, int Variable)> uses)
    {
        var (network, arcs) = (segment.Network, segment.Arcs);
        var variables = new int[arcs.Count];
        foreach (var into in arcs.Index().GroupBy(arc => arc.Item.Window))
        {
            // What the arcs have in common is the binary's, so that SCIP sees when scores are whole numbers.
            double ValueOf(SequenceArc arc) => arc.Image == Node.None ? 0 : network.ImageValue(arc.Image);
            var most = into.Max(arc => ValueOf(arc.Item));
            foreach (var (place, arc) in into)
            {
                variables[place] = model.AddAmount(0, 1, ValueOf(arc) - most);
            }

            if (into.Key != Node.None)
            {
                uses.Add((segment.Windows[into.Key].Request, model.AddBinary(most)));
                model.AddRow(0, 0, into.Select(arc => (variables[arc.Index], 1.0)).Append((uses[^1].Variable, -1)));
            }
        }

        var between = arcs.Select(arc => arc.To).Union(arcs.Select(arc => arc.From)).Except([segment.Source, segment.Sink]);
        var places = between.Prepend(segment.Source).Append(segment.Sink).Index().ToDictionary(each => each.Item, each => each.Index);
        model.AddPath(places.Count, arcs.Select((arc, place) => (places[arc.From], places[arc.To], variables[place])));
        return variables;
    }

    private static IEnumerable<NodeRef> Read(Segment segment, int[] variables, double[] values)
    {
        var outOf = segment.Arcs.Index().ToLookup(arc => arc.Item.From);
        for (var vertex = segment.Source; vertex != segment.Sink;)
        {
            var arc = outOf[vertex].MaxBy(each => values[variables[each.Index]]).Item;
            vertex = arc.To;
            if (arc.Image != Node.None)
            {
                yield return new(segment.Network.Satellite, arc.Image);
            }
        }
    }
}
