namespace Orbitflow.Solver;

/// <summary>A route for every satellite, which together take no task twice and no more antennas than there are.</summary>
internal sealed class FleetPlan
{
    private readonly Problem problem;

    public FleetPlan(Problem problem)
        : this(problem, [.. problem.Networks.Select(Route.Idle)], new int[problem.Tasks.Count], [.. problem.Antennas.Capacity]) =>
        Array.Fill(Owners, Node.None);

    private FleetPlan(Problem problem, Route[] routes, int[] owners, int[] freeAntennas) =>
        (this.problem, Routes, Owners, FreeAntennas) = (problem, routes, owners, freeAntennas);

    public Route[] Routes { get; }

    /// <summary>The satellite that does each task, or <see cref="Node.None"/>.</summary>
    public int[] Owners { get; }
    public int[] FreeAntennas { get; }

    public double Objective => problem.FrozenObjective + Routes.Sum(route => route.Objective);

    public double StabilityBonus => Routes.Sum(route => route.StabilityBonus);

    public Merit Merit => Routes.Aggregate(default(Merit), (total, route) => total + route.Merit);

    public bool HoldsEveryPin => problem.Tasks.Pinned.All(task => Owners[task] != Node.None);

    public static (int First, int End)[] AntennaRowsOf(Network network, Visit[] visits)
    {
        var spans = new List<(int, int)>();
        foreach (var visit in visits)
        {
            ref readonly var entry = ref network.Nodes[visit.Entry];
            if (entry.Kind == NodeKind.Open)
            {
                spans.Add(network.Runs[entry.Run].Pool.RowsOf(entry.Step, network.Nodes[visit.Exit].Step));
            }
        }

        return [.. spans];
    }

    public bool IsHeldByAnother(int task, int satellite) => Owners[task] != Node.None && Owners[task] != satellite;

    public FleetPlan Copy() => new(problem, [.. Routes], [.. Owners], [.. FreeAntennas]);

    public bool TryAssign(int satellite, Route route) => TryAssign([(satellite, route)]);

    /// <summary>Gives satellites new routes all at once, or changes nothing if they clash with each other or the rest.</summary>
    public bool TryAssign(ReadOnlySpan<(int Satellite, Route Route)> changes)
    {
        foreach (var (satellite, _) in changes)
        {
            Release(satellite, Routes[satellite].Visits);
        }

        var taken = 0;
        while (taken < changes.Length && TryTake(changes[taken].Satellite, changes[taken].Route.Visits))
        {
            taken++;
        }

        if (taken == changes.Length)
        {
            foreach (var (satellite, route) in changes)
            {
                Routes[satellite] = route;
            }

            return true;
        }

        foreach (var (satellite, route) in changes[..taken])
        {
            Release(satellite, route.Visits);
        }

        foreach (var (satellite, _) in changes)
        {
            TryTake(satellite, Routes[satellite].Visits);
        }

        return false;
    }

    private bool TryTake(int satellite, Visit[] visits)
    {
        var network = problem.Networks[satellite];
        var fits = AddToFreeAntennas(network, visits, -1);
        foreach (var visit in visits)
        {
            if (network.Nodes[visit.Entry].Task is var task and not Node.None)
            {
                fits &= Owners[task] == Node.None;
                Owners[task] = Owners[task] == Node.None ? satellite : Owners[task];
            }
        }

        if (!fits)
        {
            Release(satellite, visits);
        }

        return fits;
    }

    private void Release(int satellite, Visit[] visits)
    {
        var network = problem.Networks[satellite];
        AddToFreeAntennas(network, visits, 1);
        foreach (var visit in visits)
        {
            if (network.Nodes[visit.Entry].Task is var task and not Node.None && Owners[task] == satellite)
            {
                Owners[task] = Node.None;
            }
        }
    }

    /// <returns>Whether no row ran short.</returns>
    private bool AddToFreeAntennas(Network network, Visit[] visits, int change)
    {
        var enough = true;
        foreach (var (first, end) in AntennaRowsOf(network, visits))
        {
            for (var row = first; row < end; row++)
            {
                enough &= (FreeAntennas[row] += change) >= 0;
            }
        }

        return enough;
    }
}
