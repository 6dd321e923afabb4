namespace Orbitflow.Solver;

/// <summary>What both solvers work with.</summary>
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
        Start = WithCommitments(Pins.PlaceOrRefuse(control));
        Incumbent = new(problem, Start.Copy(), Worth.Ceiling, control);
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

    /// <summary>The plan that others are built on: the pins, what was planned before, and the health contacts.</summary>
    public FleetPlan Start { get; set; }

    /// <summary>Adds what was planned before and the health contacts. The first sweep is made whatever the time limit.</summary>
    public FleetPlan WithCommitments(FleetPlan pinsOnly)
    {
        var plan = pinsOnly.Copy();
        if (Problem.Planned.Count == 0 && plan.Merit.IsOnTime)
        {
            return plan;
        }

        var earlierOnly = new Offer(NoPrices) { Allows = (network, node) => network.Nodes[node].WasPlanned };
        new Sweeper(Problem, Workshop, Planner, new()).Improve(plan, earlierOnly);
        return new HealthRepair(this, pinsOnly, earlierOnly).Improve(plan);
    }

    /// <summary>Lets each satellite take whatever is left for free, then offers the plan to the incumbent.</summary>
    public void Polish(FleetPlan plan)
    {
        Sweeper.Improve(plan, new(NoPrices));
        Incumbent.Consider(plan);
    }
}
