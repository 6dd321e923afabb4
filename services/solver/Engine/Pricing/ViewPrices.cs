using Orbitflow.Solver.Model;
using Orbitflow.Solver.Routing;

namespace Orbitflow.Solver.Pricing;

/// <summary>
/// A view is taken only as part of the one set that its request buys. Each view has a price, and the request earns that of its
/// dearest set. A view that is demanded with no partners gets dearer and they get cheaper, so that every set costs about the same.
/// </summary>
internal sealed class ViewPrices : ISharedRule
{
    private readonly Problem problem;
    private readonly Prices all;
    private readonly double margin;

    /// <summary>Where each stereo request's views begin in <see cref="Prices"/>.</summary>
    private readonly int[] firstViews;

    private readonly double[] incomes;

    public ViewPrices(Problem problem, Prices all, double margin)
    {
        this.problem = problem;
        this.all = all;
        this.margin = margin;
        var requests = problem.Requests.Stereo;
        firstViews = new int[requests.Count + 1];
        incomes = new double[requests.Count];
        foreach (var (n, request) in requests.Index())
        {
            firstViews[n + 1] = firstViews[n] + request.Views.Length;
        }

        Prices = [.. requests.SelectMany(request => request.Views.Select(_ => all.Requests[request.Index] / request.ImagesWanted))];

        // A view that is in no set is never worth taking.
        Array.ForEach(all.Views, views => Array.Fill(views, double.PositiveInfinity));
        Settle();
    }

    public double[] Prices { get; }

    public double Income() => incomes.Sum();

    public void Follow(Visit[][] demanded, double stepShare)
    {
        var taken = demanded.SelectMany((visits, satellite) => visits.Select(visit => new NodeRef(satellite, visit.Entry)))
            .Where(view => problem[view].Form == ImageForm.View).ToLookup(view => problem[view].Request);
        Parallel.For(0, incomes.Length, problem.Cores, n =>
        {
            var request = problem.Requests.Stereo[n];
            var places = taken[request.Index].Select(view => Array.IndexOf(request.Views, view)).Order().ToList();
            foreach (var lone in WithoutWholeChains(request, places))
            {
                Prices[firstViews[n] + lone] += 2 * stepShare * margin;
            }

            Level(n);
        });
    }

    public void Settle() => Parallel.For(0, incomes.Length, problem.Cores, Level);

    private static List<int> WithoutWholeChains(StereoRequest request, List<int> views)
    {
        List<int>? ChainFrom(int view, int length) => length == 1
            ? [view]
            : request.Successors[view].Where(views.Contains).Select(next => ChainFrom(next, length - 1))
                .FirstOrDefault(rest => rest is not null)?.Prepend(view).ToList();
        while (views.Select(first => ChainFrom(first, request.ImagesWanted)).FirstOrDefault(chain => chain is not null) is { } whole)
        {
            views.RemoveAll(whole.Contains);
        }

        return views;
    }

    /// <summary>Moves each view's price so that the dearest set through it costs what the request does.</summary>
    private void Level(int n)
    {
        var request = problem.Requests.Stereo[n];
        var prices = Prices.AsSpan(firstViews[n]..firstViews[n + 1]);
        var dearest = request.BestChainsThrough(prices);
        for (var view = 0; view < prices.Length; view++)
        {
            prices[view] += (all.Requests[request.Index] - dearest[view]) / request.ImagesWanted;
        }

        // Any price can then rise by its share of what its dearest set falls short, and cost the bound nothing.
        dearest = request.BestChainsThrough(prices);
        incomes[n] = dearest.Append(0).Max();
        for (var view = 0; view < prices.Length; view++)
        {
            var node = request.Views[view];
            all.Views[node.Satellite][problem[node].Detail] = prices[view] + ((incomes[n] - dearest[view]) / request.ImagesWanted);
        }
    }
}
