using Orbitflow.Artifacts;
using Orbitflow.Contracts;
using Orbitflow.Orders;

namespace Orbitflow.Solver.Model;

/// <summary>A whole set of views, or none. Views that are flown or frozen count towards it.</summary>
internal sealed class StereoRequest(int index, Target order, long period) : OrderRequest(index, order, period)
{
    private readonly List<ViewGeometry> taken = [];
    private readonly StereoSetTest test = new(order.Stereo!);

    public Stereo Rule { get; } = order.Stereo!;

    /// <summary>Whether some of its views are flown or frozen, and others still to be planned.</summary>
    public bool IsHalfTaken => IsOpen && taken.Count > 0;

    /// <summary>Whether it has all its views already, and they no longer make a set.</summary>
    public bool IsSpoilt => taken.Count >= Rule.Views && !IsSet([]);

    public override int ImagesWanted => Rule.Views - taken.Count;

    /// <summary>The views that are part of some set, in time order.</summary>
    public NodeRef[] Views { get; private set; } = [];

    /// <summary>For each of <see cref="Views"/>, the views that could come next in a set.</summary>
    public int[][] Successors { get; private set; } = [];

    public void Take(ViewGeometry view)
    {
        taken.Add(view);
        IsOpen &= taken.Count < Rule.Views;
    }

    /// <summary>Whether one new view could be the next after another. A view that is already taken may come between.</summary>
    public bool CanFollow(in ViewGeometry view, in ViewGeometry next) =>
        next.MiddleSeconds >= view.MiddleSeconds && test.AreNear(view, next) && (taken.Count > 0 || test.Converge(view, next));

    /// <summary>Whether these views, with those already taken, make a whole set.</summary>
    public bool IsSet(IEnumerable<ViewGeometry> views) => test.IsSet(taken.Concat(views));

    public override IEnumerable<NodeRef[]> WaysToServe(IReadOnlyList<Network> networks, IEnumerable<NodeRef> images) => Sets(networks);

    public override int UsualImages(double typicalScore) => Views.Length > 0 ? ImagesWanted : 0;

    public override double? WorthOf(IReadOnlyList<Network> networks, ReadOnlySpan<NodeRef> images) =>
        images.IsEmpty || IsSet(images.ToArray().Select(view => GeometryOf(networks, view))) ? 0 : null;

    /// <summary>Every whole set of the fleet's views, earliest first.</summary>
    public IEnumerable<NodeRef[]> Sets(IReadOnlyList<Network> networks, Func<NodeRef, bool>? allows = null)
    {
        IEnumerable<int[]> Completions(int[] set) => allows?.Invoke(Views[set[^1]]) == false ? []
            : set.Length == ImagesWanted ? [set]
            : Successors[set[^1]].SelectMany(next => Completions([.. set, next]));
        return Enumerable.Range(0, Views.Length).SelectMany(first => Completions([first]))
            .Select(set => Array.ConvertAll(set, view => Views[view]))
            .Where(set => WorthOf(networks, set) is not null);
    }

    /// <summary>
    /// For each view, the most that a chain of views through it adds up to; negative infinity if there is none. Every set is such a
    /// chain. With more than two views a chain may also be too long, or too uneven in scale, to be a set.
    /// </summary>
    public double[] BestChainsThrough(ReadOnlySpan<double> values)
    {
        var (count, length) = (Views.Length, ImagesWanted);

        // By place in the chain and by view: the best sum of the views after it, and of those before it.
        var after = new double[length * count];
        var before = new double[length * count];
        after.AsSpan(0, (length - 1) * count).Fill(double.NegativeInfinity);
        before.AsSpan(count).Fill(double.NegativeInfinity);
        for (int place = 1, mirrored = length - 2; place < length; place++, mirrored--)
        {
            for (var view = 0; view < count; view++)
            {
                var reached = before[((place - 1) * count) + view] + values[view];
                ref var onward = ref after[(mirrored * count) + view];
                foreach (var next in Successors[view])
                {
                    before[(place * count) + next] = double.MaxNative(before[(place * count) + next], reached);
                    onward = double.MaxNative(onward, values[next] + after[((mirrored + 1) * count) + next]);
                }
            }
        }

        var best = new double[count];
        Array.Fill(best, double.NegativeInfinity);
        for (var cell = 0; cell < after.Length; cell++)
        {
            best[cell % count] = double.MaxNative(best[cell % count], before[cell] + values[cell % count] + after[cell]);
        }

        return best;
    }

    /// <summary>Finds which of the fleet's views could follow which, and leaves out those that are in no chain.</summary>
    public void LinkViews(IReadOnlyList<Network> networks, IEnumerable<NodeRef> offered)
    {
        if (!IsOpen)
        {
            return;
        }

        bool SuitsThoseTaken(ViewGeometry view) => ImagesWanted == 1 ? IsSet([view]) : taken.TrueForAll(other => test.AreNear(other, view));
        var suitable = offered.Where(view => SuitsThoseTaken(GeometryOf(networks, view)));
        Link(networks, [.. suitable.OrderBy(view => GeometryOf(networks, view).MiddleSeconds)]);
        var chains = BestChainsThrough(new double[Views.Length]);
        if (chains.Contains(double.NegativeInfinity))
        {
            Link(networks, [.. Views.Where((_, view) => chains[view] == 0)]);
        }
    }

    private static ViewGeometry GeometryOf(IReadOnlyList<Network> networks, NodeRef view) =>
        networks[view.Satellite].Views[networks[view.Satellite].Nodes[view.Node].Detail];

    private void Link(IReadOnlyList<Network> networks, NodeRef[] views)
    {
        Views = views;
        var geometry = Array.ConvertAll(views, view => GeometryOf(networks, view));
        Successors = new int[views.Length][];
        List<int> found = [];
        for (var view = 0; view < views.Length; view++)
        {
            var network = networks[views[view].Satellite];
            var latestSeconds = geometry[view].MiddleSeconds + Rule.MaxSecondsApart + PlanningGrid.ToleranceSeconds;
            found.Clear();
            for (var next = view + 1; ImagesWanted > 1 && next < views.Length && geometry[next].MiddleSeconds <= latestSeconds; next++)
            {
                if (CanFollow(geometry[view], geometry[next])
                    && (views[next].Satellite != network.Satellite || network.MayReach(views[view].Node, views[next].Node)))
                {
                    found.Add(next);
                }
            }

            Successors[view] = [.. found];
        }
    }
}
