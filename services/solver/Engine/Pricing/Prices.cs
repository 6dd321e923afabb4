using Orbitflow.Artifacts;

namespace Orbitflow.Solver;

/// <summary>
/// Lagrange multipliers for every rule that the dynamic programme does not keep. At any prices, the satellites' best
/// priced routes plus <see cref="Income"/> bound the objective.
/// </summary>
internal sealed class Prices
{
    private readonly Problem problem;
    private (double[] Tasks, double[] Antennas, int Count) sums = ([], [], 0);

    public Prices(Problem problem, bool countsStability)
    {
        (this.problem, CountsStability) = (problem, countsStability);
        Tasks = new double[problem.Tasks.Count];
        Antennas = new double[AntennaCapacity.Length];
        Energy = [.. problem.Networks.Select(network => network.Craft.ExactBattery is null ? null : new EnergyRows(network))];
        Health = [.. problem.Networks.Select(network => network.Craft.Health is null ? null : new HealthRows(network))];
    }

    private Prices(Prices other, bool countsStability) =>
        (problem, CountsStability, Tasks, Antennas, Energy, Health) =
        (other.problem, countsStability, [.. other.Tasks], [.. other.Antennas], other.Energy, other.Health);

    /// <summary>Whether these price the search's objective, with its reward for unchanged activities, or the stated one.</summary>
    public bool CountsStability { get; }

    /// <summary>Negative only for a pinned task.</summary>
    public double[] Tasks { get; }
    public double[] Antennas { get; }
    public EnergyRows?[] Energy { get; }
    public HealthRows?[] Health { get; }

    public int[] AntennaCapacity => problem.Antennas.Capacity;

    /// <summary>The copy has its own task and antenna prices, and shares the satellites' rows.</summary>
    public Prices Copy(bool countsStability) => new(this, countsStability);

    public void Discount(double taskShare, double antennaShare)
    {
        Scale(Tasks, taskShare, Tasks);
        Scale(Antennas, antennaShare, Antennas);
    }

    /// <summary>Counts the present prices towards a stage's average, which replaces them as the stage ends.</summary>
    public void Average(bool endsStage)
    {
        sums = sums.Count == 0 ? ([.. Tasks], [.. Antennas], 1) : (Add(sums.Tasks, Tasks), Add(sums.Antennas, Antennas), sums.Count + 1);
        if (endsStage)
        {
            Scale(sums.Tasks, 1.0 / sums.Count, Tasks);
            Scale(sums.Antennas, 1.0 / sums.Count, Antennas);
            sums.Count = 0;
        }

        foreach (var (energy, health) in Energy.Zip(Health))
        {
            energy?.Average(endsStage);
            health?.Average(endsStage);
        }
    }

    /// <summary>What selling all of every resource would bring in.</summary>
    public double Income()
    {
        var income = Tasks.Sum() + Energy.Sum(rows => rows?.Income ?? 0) + Health.Sum(rows => rows?.Income ?? 0);
        var capacity = AntennaCapacity;
        for (var row = 0; row < Antennas.Length; row++)
        {
            income += Antennas[row] * capacity[row];
        }

        return income;
    }

    public ShadowPrices Export(TaskWorth worth)
    {
        var steps = PlanningGrid.Of(problem.Mission).LastStep;
        return new()
        {
            Targets = problem.Mission.Targets.Index().Where(entry => worth.Viewers[entry.Index] > 0)
                .ToDictionary(entry => entry.Item.Id, entry => Math.Round(Math.Max(0, Tasks[entry.Index]), 6)),
            AntennaSteps = problem.Antennas.All.GroupBy(pool => pool.Station.Id).ToDictionary(
                station => station.Key,
                station => Enumerable.Range(0, steps)
                    .Select(step => (float)Math.Round(station.Max(pool => Antennas[pool.FirstRow + step]), 5)).ToArray()),
        };
    }

    /// <summary>
    /// A target that is new, or now worth far more, keeps the price it has. Antenna prices are taken only while the grid has the
    /// same length. A wrong start costs time, never validity.
    /// </summary>
    public void Import(ShadowPrices earlier, TaskWorth worth)
    {
        foreach (var (task, target) in problem.Mission.Targets.Index())
        {
            var price = Math.Clamp(earlier.Targets.GetValueOrDefault(target.Id, Tasks[task]), 0, worth.HighestUsefulPrice(task));
            Tasks[task] = worth.Of[task] - price > 5 * problem.Tasks.TypicalScore ? Tasks[task] : price;
        }

        foreach (var pool in problem.Antennas.All)
        {
            if (earlier.AntennaSteps.TryGetValue(pool.Station.Id, out var prices)
                && prices.Length == PlanningGrid.Of(problem.Mission).LastStep)
            {
                foreach (var (step, price) in prices.Index())
                {
                    Antennas[pool.FirstRow + step] = Math.Max(0, price);
                }
            }
        }
    }

    private static void Scale(double[] from, double factor, double[] into)
    {
        for (var n = 0; n < from.Length; n++)
        {
            into[n] = from[n] * factor;
        }
    }

    private static double[] Add(double[] sums, double[] prices)
    {
        for (var n = 0; n < sums.Length; n++)
        {
            sums[n] += prices[n];
        }

        return sums;
    }
}
