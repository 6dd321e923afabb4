using Orbitflow.Solver.Model;
using Orbitflow.Solver.Routing;

namespace Orbitflow.Solver.Pricing;

/// <summary>
/// No customer has more images in a day than its quota. What a row's price rises by is taken off its requests' own prices, so that only
/// the requests that no two satellites want become dearer.
/// </summary>
internal sealed class QuotaPrices : ISharedRule
{
    /// <summary>Demand that is this share over a quota moves its price as far as one user too many moves an antenna's.</summary>
    private const double TellingShare = 0.1;

    private readonly Problem problem;
    private readonly double[] requestPrices;
    private readonly double fullStep;
    private readonly PriceTrend[] trends;

    /// <summary>Indexed by row, the requests for one image that have their first chance in it.</summary>
    private readonly ILookup<int, int> pointRequests;

    /// <param name="problem">The problem, whose quotas are priced.</param>
    /// <param name="worth">A row's price opens just under the worth of the best request that it has no room for.</param>
    /// <param name="prices">With the requests' opening prices.</param>
    /// <param name="margin">About what a satellite should gain by a request.</param>
    public QuotaPrices(Problem problem, RequestWorth worth, Prices prices, double margin)
    {
        (this.problem, Prices, requestPrices) = (problem, prices.Quotas, prices.Requests);
        fullStep = Math.Max(margin, problem.Requests.TypicalScore / 4);
        trends = new PriceTrend[Prices.Length];
        pointRequests = problem.Requests.All.OfType<PointRequest>().Select(request => request.Index)
            .Where(request => problem.Images.Of(request).Count > 0 && !problem.Pins.Compulsory.Contains(request))
            .ToLookup(request => problem.Quotas.RowOf(problem[problem.Images.Of(request)[0]]));
        for (var row = 0; row < Prices.Length; row++)
        {
            var leftOut = pointRequests[row].Select(request => worth.Of[request]).OrderDescending()
                .ElementAtOrDefault(problem.Quotas.Left[row]);
            Move(row, leftOut - margin);
        }
    }

    public double[] Prices { get; }

    public double Income() => Prices.Zip(problem.Quotas.Left, (price, left) => price * left).Sum();

    public void Follow(Visit[][] demanded, double stepShare)
    {
        var demand = new int[Prices.Length];
        foreach (var network in problem.Networks)
        {
            problem.Quotas.Tally(demand, network, demanded[network.Satellite], 1);
        }

        for (var row = 0; row < Prices.Length; row++)
        {
            var left = problem.Quotas.Left[row];
            var excess = (demand[row] - left) / Math.Max(1, TellingShare * left);
            Move(row, trends[row].Follow(excess > 0 || Prices[row] > 0 ? (float)excess : 0) * stepShare * fullStep);
        }
    }

    private void Move(int row, double rise)
    {
        rise = Math.Max(rise, -Prices[row]);
        Prices[row] += rise;
        foreach (var request in pointRequests[row].Where(request => requestPrices[request] > 0))
        {
            requestPrices[request] = Math.Max(0, requestPrices[request] - rise);
        }
    }
}
