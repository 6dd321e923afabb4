using Orbitflow.Solver.Model;

namespace Orbitflow.Solver.Routing;

/// <summary>What everything costs. At any prices, the satellites' best priced routes plus the rules' income bound the objective.</summary>
internal sealed record Prices
{
    /// <summary>
    /// Indexed by request: of a point or a pinned contact, of a whole stereo set, or of each sweep of an area with a limit.
    /// </summary>
    public required double[] Requests { get; init; }

    /// <summary>Indexed by antenna row.</summary>
    public required double[] Antennas { get; init; }

    public required int[] AntennaCapacity { get; init; }

    /// <summary>Indexed by satellite, and then by stereo view. Only bounds read them.</summary>
    public required double[][] Views { get; init; }

    /// <summary>One figure for each lattice point.</summary>
    public required double[] Points { get; init; }

    /// <summary>The price of a unit of each day's money, on top of the mission's weight on cost. Empty if there is no budget.</summary>
    public required double[] Budget { get; init; }

    /// <summary>The price of an image in each row of the quotas.</summary>
    public required double[] Quotas { get; init; }

    /// <summary>Indexed by satellite.</summary>
    public required IOwnRule[][] Own { get; init; }

    /// <summary>A copy with requests and antennas made cheaper. It has the same rules on their own resources.</summary>
    public Prices Scaled(double requestShare, double antennaShare) => this with
    {
        Requests = Times(Requests, requestShare),
        Points = Times(Points, requestShare),
        Antennas = Times(Antennas, antennaShare),
        Budget = [.. Budget],
        Quotas = Times(Quotas, requestShare),
    };

    /// <summary>
    /// What the search pays for the money of an arc. One that may belong to several days pays the cheapest, as a bound needs.
    /// </summary>
    public double CostOf(in ArcCharge charge, Budget budget)
    {
        var cheapest = Budget.Length == 0 ? 0 : Budget[charge.FirstDay];
        for (var day = charge.FirstDay + 1; day <= charge.LastDay && day < Budget.Length; day++)
        {
            cheapest = Math.Min(cheapest, Budget[day]);
        }

        return charge.Money * (budget.Weight + cheapest);
    }

    private static double[] Times(double[] prices, double share)
    {
        var scaled = new double[prices.Length];
        for (var n = 0; n < prices.Length; n++)
        {
            scaled[n] = prices[n] * share;
        }

        return scaled;
    }
}
