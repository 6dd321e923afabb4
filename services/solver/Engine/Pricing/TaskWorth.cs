namespace Orbitflow.Solver;

/// <summary>The most that each task and antenna step could add to a plan. It sets where prices start and how far they move.</summary>
internal sealed class TaskWorth
{
    private readonly double typicalScore;
    private readonly double[] highestPrices;

    public TaskWorth(Problem problem)
    {
        var tasks = problem.Tasks;
        (Of, highestPrices, typicalScore) = (new double[tasks.Count], new double[tasks.Count], tasks.TypicalScore);
        Viewers = new int[tasks.Count];
        foreach (var network in problem.Networks)
        {
            var lastContactStep = network.Runs.Select(run => run.LastStep).DefaultIfEmpty(0).Max();
            foreach (ref readonly var node in network.Nodes.AsSpan())
            {
                if (node.Kind == NodeKind.Image)
                {
                    var (score, sent) = (tasks.Scores[node.Task], tasks.SizesMegabytes[node.Task] * network.BestScorePerMegabyte);
                    Of[node.Task] = Math.Max(Of[node.Task], score + (node.Step < lastContactStep ? sent : 0));
                    highestPrices[node.Task] = Math.Max(highestPrices[node.Task], score + sent + node.StabilityBonus);
                    Viewers[node.Task] += node.Step == node.TaskFirstStep ? 1 : 0;
                }
            }
        }

        var heldValue = problem.Networks.Sum(
            network => network.Past.MemoryMegabytes * network.MostValuePerMegabyte(network.Past.FreeSeconds));
        Ceiling = problem.FrozenObjective + Of.Sum() + heldValue;
        OfAntennaStep = AntennaStepWorth(problem);
    }

    /// <summary>By task: its score and the best that its data could earn. Zero if no satellite can do it.</summary>
    public double[] Of { get; }

    /// <summary>By task: how many satellites could do it.</summary>
    public int[] Viewers { get; }
    public double OfAntennaStep { get; }

    /// <summary>The stated objective if everything in view were imaged and sent at once: a bound that needs no search.</summary>
    public double Ceiling { get; }

    /// <summary>
    /// The more a first plan has to leave out, the more a satellite's time is worth, and the further prices are below worth.
    /// </summary>
    public double MarginAbove(double objective) =>
        Math.Clamp(5 * (Ceiling - objective) / Math.Max(1, Viewers.Count(viewers => viewers > 0)), typicalScore / 100, typicalScore);

    public double HighestUsefulPrice(int task) => highestPrices[task];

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
