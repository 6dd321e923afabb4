namespace Orbitflow.Solver;

/// <summary>The most that each task and antenna step could add to a plan. It sets where prices start and how far they move.</summary>
internal sealed class TaskWorth
{
    private static readonly double Mix = Tune.F("MIX", 0.5);
    private readonly double typicalScore;
    private readonly double[] highestPrices;
    private readonly int[] satellitesInView;

    public TaskWorth(Problem problem)
    {
        var tasks = problem.Tasks;
        (Of, highestPrices, satellitesInView, typicalScore) = (new double[tasks.Count], new double[tasks.Count], new int[tasks.Count], tasks.TypicalScore);
        foreach (var network in problem.Networks)
        {
            foreach (ref readonly var node in network.Nodes.AsSpan())
            {
                if (node.Kind == NodeKind.Image)
                {
                    var worth = tasks.Scores[node.Task] + (tasks.SizesMegabytes[node.Task] * network.BestScorePerMegabyte);
                    Of[node.Task] = Math.Max(Of[node.Task], worth);
                    highestPrices[node.Task] = Math.Max(highestPrices[node.Task], worth + node.StabilityBonus);
                    satellitesInView[node.Task] += node.Step == node.TaskFirstStep ? 1 : 0;
                }
            }
        }

        var heldValue = problem.Networks.Sum(network => network.Past.MemoryMegabytes * network.MostValuePerMegabyte(network.Past.FreeSeconds));
        Ceiling = problem.FrozenObjective + Of.Sum() + heldValue;
        OfAntennaStep = AntennaStepWorth(problem);
    }

    /// <summary>By task: its score and the best that its data could earn. Zero if no satellite can do it.</summary>
    public double[] Of { get; }
    public double OfAntennaStep { get; }

    /// <summary>The stated objective if everything in view were imaged and sent at once: a bound that needs no search.</summary>
    public double Ceiling { get; }

    public double HighestUsefulPrice(int task) => highestPrices[task];

    public double StepScale(int task) => (Mix * Of[task]) + ((1 - Mix) * typicalScore);

    /// <summary>The more satellites want a target, the nearer its price ends up to its worth.</summary>
    public void SetOpeningPrices(Prices prices)
    {
        var k = Tune.F("OPEN", 3);
        for (var task = 0; task < Of.Length; task++)
        {
            prices.Tasks[task] = Of[task] * satellitesInView[task] / (satellitesInView[task] + k);
        }
    }

    /// <summary>A step of downlink earns its station's score, and frees memory for part of an image.</summary>
    private double AntennaStepWorth(Problem problem)
    {
        var typicalMegabytes = problem.Tasks.SizesMegabytes.Where(size => size > 0).DefaultIfEmpty(double.PositiveInfinity).Average();
        var worths = problem.Networks.SelectMany(network => network.Runs.Select(run =>
        {
            var megabytes = Math.Min(run.MegabytesPerSecond * network.Grid.StepSeconds, network.Craft.CapacityMegabytes);
            return (megabytes * network.MostValuePerMegabyte(0)) + (typicalScore * Math.Clamp(megabytes / typicalMegabytes, 0.05, 1));
        }));
        return worths.DefaultIfEmpty(0).Average();
    }
}
