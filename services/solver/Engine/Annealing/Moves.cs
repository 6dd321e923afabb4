using System.Runtime.InteropServices;
using Orbitflow.Orders;
using Orbitflow.Solver.Model;

namespace Orbitflow.Solver.Annealing;

/// <summary>Random changes to a draft, one for each kind of request: it gets other images, whatever must make way for them.</summary>
internal sealed class Moves(Problem problem, Draft draft, Random random)
{
    private const int NodesTried = 4;
    private const int QuotaVictimsCompared = 32;

    private readonly Insertion insertion = new(problem, draft, random);
    private readonly List<NodeRef> set = [];

    /// <summary>Makes a change for a request, and keeps it if it gains at least so much, which may be less than nothing.</summary>
    public void Try(Request request, double leastGain)
    {
        var isMade = request switch
        {
            StereoRequest stereo => TrySet(stereo, leastGain),
            AreaRequest area => TrySweep(area, leastGain),
            _ => TryPoint(request.Index, leastGain),
        };
        if (isMade && TryKeepQuotas(request, leastGain) && draft.Gain >= leastGain)
        {
            draft.Keep();
        }
        else
        {
            draft.TakeBack();
        }
    }

    /// <summary>Where a request's new images have overdrawn a quota, takes out cheap ones of the same customer.</summary>
    private bool TryKeepQuotas(Request served, double leastGain)
    {
        while (draft.QuotaLeft.AsSpan().IndexOfAnyInRange(int.MinValue, -1) is >= 0 and var row)
        {
            var (requests, cheapest) = (problem.Quotas.RequestsOf(row), (Image: (NodeRef?)null, Loss: draft.Gain - leastGain));
            for (var tried = 0; tried < QuotaVictimsCompared; tried++)
            {
                var request = requests[random.Next(requests.Length)];
                if (request != served.Index && draft.Has(request) && draft.ImagesOf(request) is [.., var image]
                    && problem.Quotas.RowOf(problem[image]) == row && draft.WorthOf(image, isInPlan: true) is var loss
                    && loss <= cheapest.Loss)
                {
                    cheapest = (image, loss);
                }
            }

            if (cheapest.Image is not { } victim || !draft.TryRemove(victim))
            {
                return false;
            }
        }

        return true;
    }

    private NodeRef? RandomNode(int request)
    {
        var nodes = problem.Images.Of(request);
        for (var tried = 0; tried < NodesTried; tried++)
        {
            if (nodes[random.Next(nodes.Count)] is var node && draft.TimelineOf(node.Satellite) is not null)
            {
                return node;
            }
        }

        return null;
    }

    private bool TryPoint(int request, double leastGain)
    {
        var old = draft.ImagesOf(request) is [var held] ? held : (NodeRef?)null;
        if (RandomNode(request) is not { } image || image == old)
        {
            return false;
        }

        var worth = draft.WorthOf(image, isInPlan: false);
        var spare = worth - (old is { } leaving ? draft.WorthOf(leaving, isInPlan: true) : 0) - leastGain;
        return spare >= 0 && insertion.CostOfRoom(image, old) <= spare
            && draft.TryClear(request) && insertion.TryInsert(image, leastGain - worth);
    }

    private bool TrySet(StereoRequest stereo, double leastGain)
    {
        set.Clear();
        for (var view = random.Next(stereo.Views.Length); ; view = stereo.Successors[view][random.Next(stereo.Successors[view].Length)])
        {
            set.Add(stereo.Views[view]);
            if (draft.TimelineOf(set[^1].Satellite) is null || (set.Count < stereo.ImagesWanted && stereo.Successors[view].Length == 0))
            {
                return false;
            }

            if (set.Count == stereo.ImagesWanted)
            {
                break;
            }
        }

        var worth = set.Sum(view => draft.WorthOf(view, isInPlan: false));
        if (worth - draft.ImagesOf(stereo.Index).Sum(view => draft.WorthOf(view, isInPlan: true)) < leastGain
            || stereo.WorthOf(problem.Networks, CollectionsMarshal.AsSpan(set)) is null
            || !draft.TryClear(stereo.Index))
        {
            return false;
        }

        foreach (var view in set)
        {
            if (!insertion.TryInsert(view, leastGain - worth))
            {
                return false;
            }

            worth -= draft.WorthOf(view, isInPlan: true);
        }

        return true;
    }

    /// <summary>Adds a sweep, takes one out, or swaps one for another: mostly for one near it, which differs in roll or length.</summary>
    private bool TrySweep(AreaRequest area, double leastGain)
    {
        const double RemovalShare = 0.05, NearShare = 0.5, SwapShare = 0.7;
        var own = draft.ImagesOf(area.Index);
        var luck = random.NextDouble();
        NodeRef? old = own.Count > 0 && (luck < SwapShare || own.Count >= area.SweepsLeft) ? own[random.Next(own.Count)] : null;
        if (old is { } leaving && !draft.CanMove(leaving))
        {
            return false;
        }

        if (old is { } removed && luck < RemovalShare)
        {
            return -draft.WorthOf(removed, isInPlan: true) >= leastGain && draft.TryRemove(removed);
        }

        var chosen = old is { } near && luck < NearShare ? problem.Images.Near(area.Index, near, random) : RandomNode(area.Index);
        if (chosen is not { } sweep || sweep == old || draft.TimelineOf(sweep.Satellite) is null || own.Contains(sweep))
        {
            return false;
        }

        var worth = draft.WorthOf(sweep, isInPlan: false, without: old);
        var lost = old is { } swapped ? draft.WorthOf(swapped, isInPlan: true) : 0;
        return worth - lost >= leastGain && insertion.CostOfRoom(sweep, old) <= worth - lost - leastGain
            && (old is not { } gone || draft.TryRemove(gone)) && insertion.TryInsert(sweep, leastGain - worth);
    }
}
