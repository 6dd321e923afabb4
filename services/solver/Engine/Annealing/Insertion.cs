using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Orbitflow.Orders;
using Orbitflow.Solver.Model;

namespace Orbitflow.Solver.Annealing;

/// <summary>
/// Puts an image into a draft's route. Its neighbours are shifted within their windows to make room, or else ejected. If a resource
/// then runs short, cheap images nearby are ejected too.
/// </summary>
internal sealed class Insertion(Problem problem, Draft draft, Random random)
{
    private const int MostShifted = 3;
    private const int MostEjectedForResources = 3;
    private const int ResourceReach = 20;
    private const int VictimsCompared = 4;

    /// <summary>For the places from <see cref="first"/> up to <see cref="end"/>: the image, between its shifted neighbours.</summary>
    private readonly List<Visit> replacement = [];

    private readonly List<int> ejected = [];
    private int first, end;

    /// <summary>About what making room in time would lose. Infinite if no room can be made.</summary>
    /// <param name="image">The image to put in.</param>
    /// <param name="leaving">An image of the same request that is to go anyway, or nothing.</param>
    public double CostOfRoom(NodeRef image, NodeRef? leaving = null)
    {
        var timeline = draft.TimelineOf(image.Satellite)!;
        if (timeline.Network.Body?.IsExposed(image.Node) == true)
        {
            return double.PositiveInfinity;
        }

        var skipped = leaving is { } old && old.Satellite == image.Satellite ? old.Node : Node.None;
        ejected.Clear();
        replacement.Clear();
        replacement.Add(new(image.Node, image.Node));
        first = end = timeline.PlaceOf(image.Node);
        if (!MakeRoom(timeline, image.Node, skipped, towardsStart: true)
            || !MakeRoom(timeline, image.Node, skipped, towardsStart: false))
        {
            return double.PositiveInfinity;
        }

        var cost = 0.0;
        foreach (var node in ejected)
        {
            cost += LossOf(new(image.Satellite, node));
        }

        return cost;
    }

    /// <summary>False if it cannot be done, or would leave the draft's gain, with the image's worth, under a threshold.</summary>
    public bool TryInsert(NodeRef image, double leastGain)
    {
        var timeline = draft.TimelineOf(image.Satellite)!;
        for (var ejections = 0; ejections <= MostEjectedForResources + MostShifted; ejections++)
        {
            if (!(draft.Gain - CostOfRoom(image) >= leastGain))
            {
                return false;
            }

            // A view takes the rest of its set with it, which moves the places.
            var view = ejected.FindIndex(node => timeline.Network.Nodes[node].Form == ImageForm.View);
            if (view < 0 && draft.TryReplace(timeline, first, end, CollectionsMarshal.AsSpan(replacement)))
            {
                return true;
            }

            var victim = view >= 0 ? new(image.Satellite, ejected[view]) : VictimNear(timeline, image);
            if (victim is not { } chosen || IsOfTheSameSet(chosen, image) || !draft.TryRemove(chosen))
            {
                return false;
            }
        }

        return false;
    }

    private bool IsOfTheSameSet(NodeRef one, NodeRef other) =>
        problem[one].Form == ImageForm.View && problem[one].Request == problem[other].Request;

    private double LossOf(NodeRef image) => draft.WorthOf(image, isInPlan: true)
        * (problem[image].Form == ImageForm.View ? draft.ImagesOf(problem[image].Request).Count : 1);

    private NodeRef? VictimNear(Timeline timeline, NodeRef image)
    {
        var from = Math.Max(0, first - 1 - random.Next(ResourceReach));
        var until = Math.Min(timeline.Count, timeline.FailedAt + 1);
        var cheapest = (Victim: (NodeRef?)null, Loss: double.PositiveInfinity);
        for (var tried = 0; tried < VictimsCompared && from < until; tried++)
        {
            var victim = image with { Node = timeline[random.Next(from, until)].Entry };
            var loss = draft.CanMove(victim) ? LossOf(victim) : double.PositiveInfinity;
            cheapest = loss < cheapest.Loss ? (victim, loss) : cheapest;
        }

        return cheapest.Victim;
    }

    /// <summary>Widens the replaced places on one side until the next visit there is within reach.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool MakeRoom(Timeline timeline, int image, int skipped, bool towardsStart)
    {
        var network = timeline.Network;
        while (towardsStart ? first > 0 : end < timeline.Count)
        {
            var neighbour = timeline[towardsStart ? first - 1 : end];
            if (neighbour.Entry != skipped)
            {
                if (towardsStart ? network.IsWithinReach(neighbour.Exit, image) : network.IsWithinReach(image, neighbour.Entry))
                {
                    return true;
                }

                if (TryShift(timeline, image, towardsStart, MostShifted))
                {
                    return true;
                }

                if (!draft.CanMove(new(network.Satellite, neighbour.Entry)))
                {
                    return false;
                }

                ejected.Add(neighbour.Entry);
            }

            first -= towardsStart ? 1 : 0;
            end += towardsStart ? 0 : 1;
        }

        return !towardsStart || network.IsWithinReach(0, image);
    }

    /// <summary>Moves the next visit on one side just out of the way of a node, and as many beyond it as that takes.</summary>
    private bool TryShift(Timeline timeline, int node, bool towardsStart, int mostVisits)
    {
        var network = timeline.Network;
        var neighbour = timeline[towardsStart ? first - 1 : end];
        if (mostVisits == 0 || Shifted(network, neighbour, node, towardsStart) is not { } moved)
        {
            return false;
        }

        var (firstBefore, endBefore) = (first, end);
        first -= towardsStart ? 1 : 0;
        end += towardsStart ? 0 : 1;
        replacement.Insert(towardsStart ? 0 : replacement.Count, moved);
        var hasRoom = towardsStart
            ? network.IsWithinReach(timeline.ExitBefore(first), moved.Entry)
            : end == timeline.Count || network.IsWithinReach(moved.Exit, timeline[end].Entry);
        var canShiftMore = !(towardsStart && first == 0) && network.Nodes[moved.Entry].Kind == NodeKind.Image;
        if (hasRoom || (canShiftMore && TryShift(timeline, moved.Entry, towardsStart, mostVisits - 1)))
        {
            return true;
        }

        replacement.RemoveAt(towardsStart ? 0 : replacement.Count - 1);
        (first, end) = (firstBefore, endBefore);
        return false;
    }

    /// <summary>The nearest other start of a single image, in the same window, that is within reach of a node.</summary>
    private Visit? Shifted(Network network, Visit visit, int node, bool towardsStart)
    {
        if (network.Nodes[visit.Entry].Form != ImageForm.Single || !draft.CanMove(new(network.Satellite, visit.Entry)))
        {
            return null;
        }

        for (var other = visit.Entry; (other = problem.Images.NextInWindow(network, other, towardsStart)) != Node.None;)
        {
            if (towardsStart ? network.IsWithinReach(other, node) : network.IsWithinReach(node, other))
            {
                return new(other, other);
            }
        }

        return null;
    }
}
