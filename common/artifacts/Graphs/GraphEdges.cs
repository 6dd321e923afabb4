using System.Numerics;
using Orbitflow.Contracts;
using Orbitflow.Orders;

namespace Orbitflow.Artifacts;

public enum GraphNodeKind
{
    Start,
    Image,
    Downlink,
    Backbone,
    End,
}

public enum GraphEdgeKind
{
    Slew,

    /// <summary>A contact or a sweep goes on for one more step.</summary>
    Contact,

    /// <summary>Into, along or out of the backbone.</summary>
    Wait,
}

/// <param name="Kind">What happens at the node.</param>
/// <param name="Site">The id of its target or station.</param>
/// <param name="StartSeconds">From the horizon's start.</param>
/// <param name="EndSeconds">Later than the start only for an image with a duration.</param>
public sealed record GraphNode(GraphNodeKind Kind, string? Site, double StartSeconds, double EndSeconds);

/// <summary><paramref name="From"/> and <paramref name="To"/> index <see cref="GraphEdges.Nodes"/>.</summary>
public readonly record struct GraphEdge(int From, int To, GraphEdgeKind Kind, double SlewDeg);

public sealed record GraphSize(int NodesBeforePruning, long EdgesBeforePruning, int NodesAfterPruning, long EdgesAfterPruning);

/// <summary>A stored graph written out as nodes and edges, for people to inspect.</summary>
public sealed class GraphEdges
{
    private readonly Agility agility;
    private readonly List<Stop> stops = [];
    private readonly int[] backboneSteps;

    public GraphEdges(Mission mission, Satellite satellite, SatelliteGraph graph)
    {
        var grid = PlanningGrid.Of(mission);
        agility = Agility.Of(satellite);
        var images = graph.Images;
        var modes = ModeView.NamesOf(satellite);
        var opportunities = images.Steps.Select((step, n) =>
        {
            var target = ModeView.InMode(mission.Targets[images.Targets[n]], ModeView.ModeOf(satellite, modes[graph.ModeOfImage(n)]));
            var node = new GraphNode(GraphNodeKind.Image, target.Id, grid.SecondsAt(step), grid.SecondsAt(step) + target.DurationSeconds);
            return new Stop(node, step, images.StartPointings[n], images.EndPointing(n), images.BackboneSteps[n], null);
        }).Concat(graph.Passes.SelectMany(pass => pass.Pointings.Select((pointing, n) =>
        {
            var seconds = grid.SecondsAt(pass.FirstStep + n);
            var node = new GraphNode(GraphNodeKind.Downlink, mission.Stations[pass.Station].Id, seconds, seconds);
            return new Stop(node, pass.FirstStep + n, pointing, pointing, pass.BackboneSteps[n], pass);
        }))).Concat(graph.Strips.SelectMany(strip => strip.Pointings.Select((pointing, n) =>
        {
            var seconds = grid.SecondsAt(strip.FirstStep + n);
            var node = new GraphNode(GraphNodeKind.Image, mission.Targets[strip.Target].Id, seconds, seconds);
            return new Stop(node, strip.FirstStep + n, pointing, pointing, strip.BackboneSteps[n], strip);
        })));

        var start = new GraphNode(GraphNodeKind.Start, null, 0, 0);
        stops.Add(new(start, 0, default, graph.InitialPointing, grid.StepAtOrAfter(agility.LongestSeconds), null));
        stops.AddRange(opportunities.OrderBy(stop => stop.Step));
        backboneSteps = [.. stops.Skip(1).Select(stop => stop.Step).Distinct()];
        Nodes =
        [
            .. stops.Select(stop => stop.Node),
            .. backboneSteps.Select(step => new GraphNode(GraphNodeKind.Backbone, null, grid.SecondsAt(step), grid.SecondsAt(step))),
            new(GraphNodeKind.End, null, grid.HorizonSeconds, grid.HorizonSeconds),
        ];
    }

    /// <summary>The start, images and downlinks in time order, the backbone in time order, and the end.</summary>
    public IReadOnlyList<GraphNode> Nodes { get; }

    /// <summary>The edges that lossless pruning keeps, ordered by the node they leave, except that the backbone's come last.</summary>
    public IEnumerable<GraphEdge> Edges() => Enumerable.Range(0, stops.Count).SelectMany(EdgesFrom).Concat(BackboneEdges());

    public GraphSize Count()
    {
        var steps = stops.Skip(1).Select(stop => stop.Step + 0.5).ToArray();
        long direct = 0, replaced = 0;
        for (var from = 0; from < stops.Count; from++)
        {
            direct += EdgesFrom(from).Count();
            replaced += steps.Length - ~Array.BinarySearch(steps, (double)stops[from].BackboneStep);
        }

        return new(stops.Count + 1, direct + replaced, Nodes.Count, direct + BackboneEdges().Count());
    }

    private IEnumerable<GraphEdge> EdgesFrom(int from)
    {
        var stop = stops[from];
        for (var to = from + 1; to < stops.Count && stops[to].Step < Math.Max(stop.BackboneStep, stop.Step + 2); to++)
        {
            var next = stops[to];
            if (stop.Run is not null && ReferenceEquals(next.Run, stop.Run) && next.Step == stop.Step + 1)
            {
                yield return new(from, to, GraphEdgeKind.Contact, 0);
            }
            else if (next.Step < stop.BackboneStep && !IsSameTarget(stop.Node, next.Node))
            {
                var degrees = Agility.AngleDeg(stop.Out, next.In);
                if (agility.Fits(degrees, next.Node.StartSeconds - stop.Node.EndSeconds))
                {
                    yield return new(from, to, GraphEdgeKind.Slew, degrees);
                }
            }
        }

        yield return new(from, BackboneNodeAt(stop.BackboneStep), GraphEdgeKind.Wait, 0);
    }

    private IEnumerable<GraphEdge> BackboneEdges() =>
        Enumerable.Range(stops.Count, backboneSteps.Length).Select(node => new GraphEdge(node, node + 1, GraphEdgeKind.Wait, 0))
            .Concat(
                Enumerable.Range(1, stops.Count - 1)
                    .Select(to => new GraphEdge(BackboneNodeAt(stops[to].Step), to, GraphEdgeKind.Wait, 0)));

    /// <summary>The first backbone node at or after a step, or else the end.</summary>
    private int BackboneNodeAt(int step)
    {
        var found = Array.BinarySearch(backboneSteps, step);
        return stops.Count + (found < 0 ? ~found : found);
    }

    private static bool IsSameTarget(GraphNode a, GraphNode b) => a.Kind == GraphNodeKind.Image && b.Kind == a.Kind && a.Site == b.Site;

    /// <summary>Its run is the pass or the strip that it is a moment of.</summary>
    private sealed record Stop(GraphNode Node, int Step, Vector3 In, Vector3 Out, int BackboneStep, object? Run);
}
