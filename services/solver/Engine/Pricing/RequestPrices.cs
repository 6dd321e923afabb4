using System.Runtime.CompilerServices;
using Orbitflow.Orders;
using Orbitflow.Solver.Model;
using Orbitflow.Solver.Routing;

namespace Orbitflow.Solver.Pricing;

/// <summary>
/// Each request is served at most once, and a compulsory one exactly once. A stereo set's price is shared out among its views by
/// <see cref="ViewPrices"/>, which also gives its income. An area's is that of each sweep, where it has a limit on them.
/// </summary>
internal sealed class RequestPrices : ISharedRule
{
    /// <summary>A pin's price must outweigh whatever it pushes aside, so it moves faster.</summary>
    private const double PinnedStepFactor = 4;

    private readonly Problem problem;
    private readonly RequestWorth worth;
    private readonly double margin;
    private readonly PriceTrend[] trends;
    private readonly float[] demand;

    /// <summary>How many nodes each request takes: infinite for an area with no limit.</summary>
    private readonly float[] supply;

    private readonly bool[] isCompulsory, hasOwner;
    private readonly double[] leastPrices;

    /// <param name="problem">The problem, whose requests are priced.</param>
    /// <param name="worth">The most that each request could add to a plan.</param>
    /// <param name="prices">Takes the opening prices: the more satellites see a request, the nearer to its worth.</param>
    /// <param name="margin">About what a satellite should gain by a request. Prices move by shares of it.</param>
    public RequestPrices(Problem problem, RequestWorth worth, double[] prices, double margin)
    {
        this.problem = problem;
        this.worth = worth;
        this.margin = margin;
        Prices = prices;
        trends = new PriceTrend[prices.Length];
        demand = new float[prices.Length];
        supply = new float[prices.Length];
        isCompulsory = new bool[prices.Length];
        hasOwner = new bool[prices.Length];
        leastPrices = new double[prices.Length];
        for (var index = 0; index < prices.Length; index++)
        {
            supply[index] = (float)problem.Requests[index].MostImages;
            hasOwner[index] = problem.Requests[index].HasOwner;
            isCompulsory[index] = problem.Pins.Compulsory.Contains(index) && !problem.Requests[index].HasRoomToRecur;
            leastPrices[index] = problem.Requests[index].HasRoomToRecur ? worth.Of[index] : 0;
            var surplus = margin * supply[index] / Math.Sqrt(Math.Max(1, worth.Viewers[index]));
            prices[index] = Math.Max(leastPrices[index], worth.Of[index] - surplus);
        }
    }

    public double[] Prices { get; }

    public double Income() => Prices.Sum() - problem.Requests.Stereo.Sum(stereo => Prices[stereo.Index])
        + problem.Requests.Areas.Where(area => Prices[area.Index] > 0).Sum(area => Prices[area.Index] * (supply[area.Index] - 1));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Follow(Visit[][] demanded, double stepShare)
    {
        Array.Clear(demand);
        foreach (var network in problem.Networks)
        {
            foreach (var visit in demanded[network.Satellite])
            {
                if (network.Nodes[visit.Entry].Request is var request and not Node.None)
                {
                    demand[request]++;
                }
            }
        }

        var (prices, typicalScore) = (Prices, problem.Requests.TypicalScore);
        for (var request = 0; request < prices.Length; request++)
        {
            var move = trends[request].Follow((demand[request] / supply[request]) - 1) * stepShare;
            var scale = double.MaxNative(margin, (worth.Of[request] - prices[request]) / 4);
            prices[request] = isCompulsory[request] ? prices[request] + (move * PinnedStepFactor * (worth.Of[request] + typicalScore))
                : !hasOwner[request] ? Math.Max(0, prices[request] + (move * typicalScore))
                : Math.Clamp(prices[request] + (move * scale), leastPrices[request], worth.HighestUsefulPrices[request]);
        }
    }
}
