using System.Runtime.InteropServices;
using Orbitflow.Orders;
using Orbitflow.Solver.Model;
using Orbitflow.Solver.Plans;

namespace Orbitflow.Solver.Annealing;

/// <summary>Part of a plan under edit: some satellites' routes, and the images of some requests. Edits can be taken back.</summary>
internal sealed class Draft
{
    private const double TimesDearestScore = 1000;

    private readonly Problem problem;
    private readonly Timeline?[] timelines;

    /// <summary>Indexed by request, its images. Null for a request that is not this draft's to change.</summary>
    private readonly List<NodeRef>?[] images;

    private readonly Dictionary<int, Coverage> coverage = [];
    private readonly HashSet<NodeRef> pinned;

    /// <summary>A promised image may move like any other, and is worth so much that no move gains by dropping it.</summary>
    private readonly HashSet<int> promised;
    private readonly double promiseWorth;

    private readonly List<(Timeline Timeline, int First, int Added, int Removed)> edits = [];
    private readonly List<Visit> removedVisits = [];
    private Visit[] buffer = new Visit[16];

    public Draft(FleetPlan plan, IReadOnlyList<int> satellites, int[] requests, int[] quotaLeft)
    {
        problem = plan.Problem;
        QuotaLeft = quotaLeft;
        pinned = plan.PinnedNodes(countsPromises: false);
        promised = problem.Pins.Promised;
        promiseWorth = promised.Count == 0 ? 0 : TimesDearestScore * (1 + problem.Requests.ImageScores.Max());
        timelines = new Timeline?[problem.Networks.Count];
        images = new List<NodeRef>?[problem.Requests.Count];
        foreach (var request in requests.Select(index => problem.Requests[index]))
        {
            images[request.Index] = [.. plan.ImagesOf(request)];
            if (request is AreaRequest area)
            {
                coverage[area.Index] = new(area, problem.Networks);
                images[area.Index]!.ForEach(sweep => coverage[area.Index].Add(sweep));
            }
        }

        foreach (var satellite in satellites)
        {
            timelines[satellite] = new(problem.Networks[satellite], plan.Routes[satellite]);
            foreach (var image in plan.Routes[satellite].Visits.Select(visit => new NodeRef(satellite, visit.Entry)))
            {
                if (problem[image] is { Kind: NodeKind.Image, Form: ImageForm.Single })
                {
                    images[problem[image].Request]?.Add(image);
                }
            }
        }
    }

    /// <summary>What the edits since the last <see cref="Keep"/> have added to the plan's merit.</summary>
    public double Gain { get; private set; }

    /// <summary>Indexed by row, its share of what the quotas have room for. An edit may take that below zero for a while.</summary>
    public int[] QuotaLeft { get; }

    /// <summary>A satellite's route under edit. Null if it is not this draft's to change.</summary>
    public Timeline? TimelineOf(int satellite) => timelines[satellite];

    public List<NodeRef> ImagesOf(int request) => images[request]!;

    public bool Has(int request) => images[request] is not null;

    public bool CanMove(NodeRef node) => timelines[node.Satellite] is not null && problem[node] is { Kind: NodeKind.Image } image
        && images[image.Request] is not null && (pinned.Count == 0 || !pinned.Contains(node));

    /// <summary>About what an image adds to the plan, or would add. Its data is taken to reach the best station.</summary>
    /// <param name="image">Any image.</param>
    /// <param name="isInPlan">Whether the draft has it.</param>
    /// <param name="without">For a sweep that is not, another of its area that it is to replace.</param>
    public double WorthOf(NodeRef image, bool isInPlan, NodeRef? without = null)
    {
        var network = problem.Networks[image.Satellite];
        ref readonly var node = ref network.Nodes[image.Node];
        var own = network.ScoreOf(node) + node.StabilityBonus + PromiseWorthOf(node) + (node.Megabytes * network.BestScorePerMegabyte);
        return node.Form != ImageForm.Sweep ? own
            : own + (isInPlan ? coverage[node.Request].Margin(image) : coverage[node.Request].MarginOver(image, without));
    }

    public bool TryReplace(Timeline timeline, int first, int end, ReadOnlySpan<Visit> visits)
    {
        var removedBefore = removedVisits.Count;
        for (var place = first; place < end; place++)
        {
            removedVisits.Add(timeline[place]);
        }

        if (!timeline.TryReplace(first, end, visits, out var gain))
        {
            removedVisits.RemoveRange(removedBefore, end - first);
            return false;
        }

        Gain += gain + Recount(timeline.Network, CollectionsMarshal.AsSpan(removedVisits)[removedBefore..], visits);
        edits.Add((timeline, first, visits.Length, end - first));
        return true;
    }

    /// <summary>Takes an image out, and with a stereo view the rest of its set.</summary>
    public bool TryRemove(NodeRef image) => problem[image].Form == ImageForm.View ? TryClear(problem[image].Request) : TryRemoveOne(image);

    /// <summary>Takes out all of a request's images.</summary>
    public bool TryClear(int request)
    {
        var own = ImagesOf(request);
        while (own.Count > 0)
        {
            if (!TryRemoveOne(own[^1]))
            {
                return false;
            }
        }

        return true;
    }

    public void Keep()
    {
        edits.ForEach(edit => edit.Timeline.Keep());
        edits.Clear();
        removedVisits.Clear();
        Gain = 0;
    }

    public void TakeBack()
    {
        for (var edit = edits.Count - 1; edit >= 0; edit--)
        {
            var (timeline, first, added, removed) = edits[edit];
            buffer = buffer.Length < added ? new Visit[2 * added] : buffer;
            for (var n = 0; n < added; n++)
            {
                buffer[n] = timeline[first + n];
            }

            var restored = CollectionsMarshal.AsSpan(removedVisits)[^removed..];
            timeline.TakeBackLastEdit();
            Recount(timeline.Network, buffer.AsSpan(0, added), restored);
            CollectionsMarshal.SetCount(removedVisits, removedVisits.Count - removed);
        }

        Keep();
    }

    private double PromiseWorthOf(in Node image) => image.ServesPin && promised.Contains(image.Request) ? promiseWorth : 0;

    private bool TryRemoveOne(NodeRef image)
    {
        var timeline = timelines[image.Satellite];
        return CanMove(image) && timeline!.PlaceOf(image.Node) is var place && TryReplace(timeline, place, place + 1, []);
    }

    /// <returns>What the areas and the promises gain.</returns>
    private double Recount(Network network, ReadOnlySpan<Visit> removed, ReadOnlySpan<Visit> added)
    {
        problem.Quotas.Tally(QuotaLeft, network, removed, 1);
        problem.Quotas.Tally(QuotaLeft, network, added, -1);
        var gain = 0.0;
        foreach (var visit in removed)
        {
            ref readonly var node = ref network.Nodes[visit.Entry];
            if (node.Kind == NodeKind.Image)
            {
                images[node.Request]!.Remove(new(network.Satellite, visit.Entry));
                gain -= node.Form == ImageForm.Sweep
                    ? coverage[node.Request].Remove(new(network.Satellite, visit.Entry))
                    : PromiseWorthOf(node);
            }
        }

        foreach (var visit in added)
        {
            ref readonly var node = ref network.Nodes[visit.Entry];
            if (node.Kind == NodeKind.Image)
            {
                images[node.Request]!.Add(new(network.Satellite, visit.Entry));
                gain += node.Form == ImageForm.Sweep
                    ? coverage[node.Request].Add(new(network.Satellite, visit.Entry))
                    : PromiseWorthOf(node);
            }
        }

        return gain;
    }
}
