namespace Orbitflow.Solver;

/// <summary>Looks for the prices that give the lowest bound: each round, every satellite takes its best priced route, and prices follow demand.</summary>
internal sealed class PriceSearch
{
    private readonly Problem problem;
    private readonly Workshop workshop;
    private readonly SolveControl control;
    private readonly PriceTrend[] taskTrends;
    private readonly PriceTrend[] antennaTrends;
    private readonly int[] taskDemand;
    private readonly int[] antennaDemand;
    private readonly double antennaStepWorth;

    public PriceSearch(Problem problem, Workshop workshop, Prices prices, TaskWorth worth, SolveControl control)
    {
        (this.problem, this.workshop, Prices, Worth, this.control) = (problem, workshop, prices, worth, control);
        (taskTrends, taskDemand) = (new PriceTrend[prices.Tasks.Length], new int[prices.Tasks.Length]);
        (antennaTrends, antennaDemand) = (new PriceTrend[prices.Antennas.Length], new int[prices.Antennas.Length]);
        antennaStepWorth = worth.OfAntennaStep * Tune.F("ANT", 0.3);
        Demanded = new Visit[problem.Networks.Count][];
        Array.Fill(Demanded, []);
    }

    public Prices Prices { get; }
    public TaskWorth Worth { get; }
    public Strictness Strictness { get; set; }

    /// <summary>Each satellite's best priced route in the last round.</summary>
    public Visit[][] Demanded { get; }

    /// <summary>The lowest proven bound so far.</summary>
    public double Bound { get; private set; } = double.PositiveInfinity;

    /// <summary>What the last round suggests the bound is. It is proven only where memory needed no rounding.</summary>
    public double Estimate { get; private set; } = double.PositiveInfinity;

    public bool EstimatesAreProofs => Array.TrueForAll(workshop.SteeringScales, scale => scale.IsExact);

    /// <summary>Moves each price by up to about this share of what its resource is worth, then prices every route.</summary>
    public void Round(FleetPlan inHand, double stepShare)
    {
        if (double.IsFinite(Estimate))
        {
            FollowDemand(inHand, stepShare);
        }

        Estimate = Evaluate(network => workshop.SteeringScales[network.Satellite], trace: true);
        Bound = EstimatesAreProofs ? Math.Min(Bound, Estimate) : Bound;
    }

    /// <summary>Proves a bound at the present prices, rounding memory optimistically to at most so many levels.</summary>
    public void Prove(int levels) => Bound = Math.Min(Bound, Evaluate(network => workshop.ProvingScale(network, levels), trace: false));

    private double Evaluate(Func<Network, MemoryScale> scaleOf, bool trace)
    {
        var best = new double[problem.Networks.Count];
        var finished = workshop.TryForEach(best.Length, control, (n, bench) =>
        {
            var network = problem.Networks[n];
            bench.Values.Fill(network, new(Prices), []);
            bench.Table.Fill(bench.Values, scaleOf(network), workshop.Slews[n], Strictness, []);
            best[n] = bench.Table.Best + bench.Table.RoundingAllowance;
            if (trace)
            {
                Demanded[n] = RelaxedRoute.Trace(bench.Table, workshop.Slews[n]);
            }
        });
        return finished ? problem.FrozenObjective + Prices.Income() + best.Sum() : double.PositiveInfinity;
    }

    private void FollowDemand(FleetPlan inHand, double stepShare)
    {
        CountDemand();
        for (var task = 0; task < taskDemand.Length; task++)
        {
            var (price, worth) = (Prices.Tasks[task], Worth.Of[task]);
            var isPinned = problem.Tasks.IsPinned[task];
            price += taskTrends[task].Follow(taskDemand[task] - 1) * stepShare * (isPinned ? 4 * (worth + problem.Tasks.TypicalScore) : Worth.StepScale(task));
            Prices.Tasks[task] = isPinned ? price : Math.Clamp(price, 0, Worth.HighestUsefulPrice(task));
        }

        var (capacity, prices) = (Prices.AntennaCapacity, Prices.Antennas);
        for (var row = 0; row < prices.Length; row++)
        {
            if (prices[row] > 0 || antennaDemand[row] > capacity[row])
            {
                prices[row] = Math.Max(0, prices[row] + (antennaTrends[row].Follow(antennaDemand[row] - capacity[row]) * stepShare * antennaStepWorth));
            }
        }

        for (var n = 0; n < Demanded.Length; n++)
        {
            Prices.Energy[n]?.Follow(Demanded[n], stepShare);
            Prices.Health[n]?.Follow(Demanded[n], inHand.Routes[n], stepShare);
        }
    }

    private void CountDemand()
    {
        Array.Clear(taskDemand);
        Array.Clear(antennaDemand);
        foreach (var network in problem.Networks)
        {
            foreach (var visit in Demanded[network.Satellite])
            {
                if (network.Nodes[visit.Entry].Task is var task and not Node.None)
                {
                    taskDemand[task]++;
                }
            }

            foreach (var (first, end) in FleetPlan.AntennaRowsOf(network, Demanded[network.Satellite]))
            {
                for (var row = first; row < end; row++)
                {
                    antennaDemand[row]++;
                }
            }
        }
    }
}
