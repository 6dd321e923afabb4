using System.Runtime.CompilerServices;

namespace Orbitflow.Solver;

/// <summary>
/// Looks for the prices that give the lowest bound: each round, every satellite takes its best priced route, and prices
/// follow demand.
/// </summary>
internal sealed class PriceSearch(SolverRun run, Prices prices)
{
    /// <summary>The share of a stage's rounds that pass before prices count towards its average.</summary>
    private const double SettlingShare = 0.3;
    private const double AntennaStepShare = 0.3;

    /// <summary>Health rows are few and overlap, so long steps on them only add noise.</summary>
    private const double HealthStepShare = 0.3;

    private readonly Problem problem = run.Problem;
    private readonly PriceTrend[] taskTrends = new PriceTrend[prices.Tasks.Length];
    private readonly PriceTrend[] antennaTrends = new PriceTrend[prices.Antennas.Length];

    public Prices Prices => prices;
    public Strictness Strictness { get; set; }

    /// <summary>About what a satellite should gain by a target. Task prices move by shares of it.</summary>
    public double Margin { get; set; }

    /// <summary>Each satellite's best priced route in the last round.</summary>
    public Visit[][] Demanded { get; } = [.. run.Problem.Networks.Select(_ => Array.Empty<Visit>())];

    /// <summary>The lowest proven bound so far.</summary>
    public double Bound { get; private set; } = double.PositiveInfinity;

    /// <summary>What the last round suggests the bound is. It is proven only where memory needed no rounding.</summary>
    public double Estimate { get; private set; } = double.PositiveInfinity;

    /// <summary>False while the prices are only an opening guess.</summary>
    public bool HasPriced { get; private set; }

    public bool EstimatesAreProofs => Array.TrueForAll(run.Workshop.SteeringScales, scale => scale.IsExact);

    /// <summary>The more satellites see a target, the nearer its price opens to its worth.</summary>
    public void Open()
    {
        for (var task = 0; task < prices.Tasks.Length; task++)
        {
            prices.Tasks[task] = Math.Max(0, run.Worth.Of[task] - (Margin / Math.Sqrt(Math.Max(1, run.Worth.Viewers[task]))));
        }
    }

    /// <summary>
    /// Rounds of moving each price by up to about a share of what its resource is worth. Prices then swing about their best
    /// values, so the stage ends on their average, which gives a far lower bound than any one round.
    /// </summary>
    public void Stage(int rounds, double stepShare)
    {
        if (!double.IsFinite(Estimate))
        {
            PriceRoutes();
        }

        for (var round = 1; round <= rounds && !run.Control.MustStop; round++)
        {
            FollowDemand(stepShare);
            if (round > rounds * SettlingShare)
            {
                prices.Average(endsStage: round == rounds);
            }

            PriceRoutes();
        }
    }

    public void PriceRoutes()
    {
        Estimate = Evaluate(network => run.Workshop.SteeringScales[network.Satellite], trace: true);
        Bound = EstimatesAreProofs ? Math.Min(Bound, Estimate) : Bound;
        HasPriced |= double.IsFinite(Estimate);
    }

    /// <summary>The proven bound at the present prices, rounding memory optimistically to at most so many levels.</summary>
    public double Prove(int levels)
    {
        var proven = EstimatesAreProofs ? Estimate : Evaluate(network => run.Workshop.ProvingScale(network, levels), trace: false);
        Bound = Math.Min(Bound, proven);
        return proven;
    }

    /// <summary>Forbidding returns triples the table, so it waits until they inflate the bound by a fair part of the gap.</summary>
    public void ForbidReturnsIfTheyMatter(double allowedGap)
    {
        var gained = problem.Networks.Sum(network =>
        {
            int[] tasks = [.. Demanded[network.Satellite].Select(visit => network.Nodes[visit.Entry].Task)];
            return tasks.Skip(2)
                .Where((task, n) => task != Node.None && task == tasks[n]).Sum(task => run.Worth.Of[task] - prices.Tasks[task]);
        });
        Strictness = Strictness with { ForbidsReturns = Strictness.ForbidsReturns || gained > allowedGap / 4 };
    }

    private double Evaluate(Func<Network, MemoryScale> scaleOf, bool trace)
    {
        var best = new double[problem.Networks.Count];
        var finished = run.Workshop.TryForEach(best.Length, run.Control, (n, bench) =>
        {
            var (network, slews) = (problem.Networks[n], run.Workshop.Slews[n]);
            bench.Values.Fill(network, new(prices), []);
            bench.Table.Fill(bench.Values, scaleOf(network), slews, Strictness, []);
            best[n] = bench.Table.Best + bench.Table.RoundingAllowance;
            Demanded[n] = trace ? RelaxedRoute.Trace(bench.Table, slews) : Demanded[n];
        });
        return finished ? problem.FrozenObjective + prices.Income() + best.Sum() : double.PositiveInfinity;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FollowDemand(double stepShare)
    {
        var (taskDemand, antennaDemand) = CountDemand();
        var (tasks, worth) = (problem.Tasks, run.Worth);
        for (var task = 0; task < taskDemand.Length; task++)
        {
            var move = taskTrends[task].Follow(taskDemand[task] - 1) * stepShare;
            prices.Tasks[task] = tasks.IsPinned[task]
                ? prices.Tasks[task] + (move * 4 * (worth.Of[task] + tasks.TypicalScore))
                : Math.Clamp(
                    prices.Tasks[task] + (move * Math.Max(Margin, (worth.Of[task] - prices.Tasks[task]) / 4)),
                    0,
                    worth.HighestUsefulPrice(task));
        }

        var (capacity, antennas, antennaStep) =
            (prices.AntennaCapacity, prices.Antennas, stepShare * AntennaStepShare * worth.OfAntennaStep);
        for (var row = 0; row < antennas.Length; row++)
        {
            var excess = antennas[row] > 0 || antennaDemand[row] > capacity[row] ? antennaDemand[row] - capacity[row] : 0;
            antennas[row] = Math.Max(0, antennas[row] + (antennaTrends[row].Follow(excess) * antennaStep));
        }

        for (var n = 0; n < Demanded.Length; n++)
        {
            prices.Energy[n]?.Follow(Demanded[n], stepShare * tasks.TypicalScore);
            prices.Health[n]?.Follow(Demanded[n], run.Incumbent.Plan.Routes[n], stepShare * Margin * HealthStepShare);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (int[] Tasks, int[] Antennas) CountDemand()
    {
        var (tasks, antennas) = (new int[prices.Tasks.Length], new int[prices.Antennas.Length]);
        foreach (var network in problem.Networks)
        {
            foreach (var visit in Demanded[network.Satellite])
            {
                if (network.Nodes[visit.Entry].Task is var task and not Node.None)
                {
                    tasks[task]++;
                }
            }

            foreach (var (first, end) in FleetPlan.AntennaRowsOf(network, Demanded[network.Satellite]))
            {
                for (var row = first; row < end; row++)
                {
                    antennas[row]++;
                }
            }
        }

        return (tasks, antennas);
    }
}
