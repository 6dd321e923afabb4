using System.Collections.Concurrent;
using Orbitflow.Artifacts;

namespace Orbitflow.Solver;

/// <summary>One thread's buffers for finding routes.</summary>
internal sealed class Workbench
{
    public Workbench() => Search = new(Table);

    public NodeValues Values { get; } = new();
    public CompletionTable Table { get; } = new();
    public RouteSearch Search { get; }
}

/// <summary>
/// Runs work on satellites in parallel, and keeps what is worked out once for each. No result depends on which thread ran it.
/// </summary>
internal sealed class Workshop
{
    /// <summary>Enough levels to steer prices and plans by. An exact scale may take more, since it also proves.</summary>
    public const int FewestSteeringLevels = 32;

    /// <summary>An exact scale is worth more levels, since it also proves.</summary>
    public const int ExactLevels = 128;
    private const int MostTableCells = 1 << 23;

    private readonly Problem problem;
    private readonly ConcurrentBag<Workbench> benches = [];
    private readonly MemoryFacts[] memory;

    public Workshop(Problem problem)
    {
        this.problem = problem;
        var agilities = problem.Networks.Select(network => network.Craft.Agility).ToList();
        var tables = agilities.Distinct().ToDictionary(agility => agility, agility => new SlewTable(agility));
        Slews = [.. agilities.Select(agility => tables[agility])];
        memory = new MemoryFacts[Slews.Length];
        Parallel.For(0, memory.Length, problem.Cores, n => memory[n] = MemoryScale.Measure(problem.Networks[n]));
        SteerWith(FewestSteeringLevels);
    }

    public SlewTable[] Slews { get; }

    /// <summary>How memory is counted in moving prices.</summary>
    public MemoryScale[] SteeringScales { get; private set; } = [];

    /// <summary>Twice as fine: a route that counts on rounding has to drop an image when it is flown.</summary>
    public MemoryScale[] PlanningScales { get; private set; } = [];

    public void SteerWith(int levels)
    {
        MemoryScale[] ScalesOf(int most) =>
        [
            .. problem.Networks.Select(network => ProvingScale(network, Math.Max(ExactLevels, 2 * levels)) is { IsExact: true } exact
                ? exact
                : MemoryScale.For(network, memory[network.Satellite], Affordable(network, most), optimistic: false)),
        ];

        (SteeringScales, PlanningScales) = (ScalesOf(levels), ScalesOf(2 * levels));
    }

    public MemoryScale ProvingScale(Network network, int levels) =>
        MemoryScale.For(network, memory[network.Satellite], Affordable(network, levels), optimistic: true);

    /// <summary>False if it was told to stop before all the work was done.</summary>
    public bool TryForEach(int count, SolveControl control, Action<int, Workbench> work)
    {
        var (next, workers) = (-1, Math.Clamp(problem.Cores.MaxDegreeOfParallelism, 1, Math.Max(1, count)));
        Parallel.For(0, workers, problem.Cores, _ => Use(bench =>
        {
            while (!control.MustStop && Interlocked.Increment(ref next) is var item && item < count)
            {
                work(item, bench);
            }

            return true;
        }));
        return next >= count - 1;
    }

    public T Use<T>(Func<Workbench, T> work)
    {
        var bench = benches.TryTake(out var idle) ? idle : new();
        var result = work(bench);
        benches.Add(bench);
        return result;
    }

    private static int Affordable(Network network, int levels) =>
        Math.Min(levels, Math.Max(ExactLevels, MostTableCells / network.Nodes.Length));
}
