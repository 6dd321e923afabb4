namespace Orbitflow.Solver;

/// <summary>What both solvers work with, and the plan they start from: the pins, what was planned before, and the health contacts.</summary>
internal sealed class SolverRun
{
    public SolverRun(Problem problem, SolveControl control)
    {
        (Problem, Control) = (problem, control);
        Workshop = new(problem);
        Planner = new(Workshop);
        Sweeper = new(problem, Workshop, Planner, control);
        Worth = new(problem);
        Pins = new(problem, Workshop, Planner);
        NoPrices = new(problem, countsStability: true);

        var first = Pins.PlaceOrRefuse(control);
        if (problem.Planned.Count > 0 || first.Merit.OverdueSeconds > 0)
        {
            // A plan that is out of time should still keep its commitments, so this much is done whatever the limit.
            new Sweeper(problem, Workshop, Planner, new()).Improve(first, new(NoPrices) { Allows = (network, node) => network.Nodes[node].WasPlanned });
        }

        Incumbent = new(problem, first, Worth.Ceiling, control);
    }

    public Problem Problem { get; }
    public SolveControl Control { get; }
    public Workshop Workshop { get; }
    public RoutePlanner Planner { get; }
    public Sweeper Sweeper { get; }
    public TaskWorth Worth { get; }
    public PinPlacement Pins { get; }
    public Prices NoPrices { get; }
    public Incumbent Incumbent { get; }
}
