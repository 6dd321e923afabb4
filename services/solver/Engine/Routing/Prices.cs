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

    /// <summary>Indexed by satellite.</summary>
    public required IOwnRule[][] Own { get; init; }

    /// <summary>A copy with what satellites share made cheaper. It has the same rules on their own resources.</summary>
    public Prices Scaled(double requestShare, double antennaShare) => this with
    {
        Requests = Times(Requests, requestShare),
        Points = Times(Points, requestShare),
        Antennas = Times(Antennas, antennaShare),
    };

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
