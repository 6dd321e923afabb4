using Orbitflow.Access;
using Orbitflow.Artifacts;
using Orbitflow.Contracts;
using Orbitflow.Flight;
using Orbitflow.Graph;
using Orbitflow.Solver.Pricing;
using Orbitflow.Solver.Search;

namespace Orbitflow.Solver.Tests;

internal static class Solving
{
    public static SolveRequest Request(this Mission mission, SolverSettings? settings = null)
    {
        var (access, graph) = (new AccessEngine(mission), new GraphEngine(mission));
        return new(mission, [.. mission.Satellites.Select(satellite => graph.Build(satellite, access.Find(satellite)))], settings ?? new());
    }

    public static Plan Solve(this Mission mission, SolverSettings? settings = null) => mission.Request(settings).Solve();

    /// <summary>Every plan that a test sees has passed the checker, its objective and bound included.</summary>
    public static Plan Solve(this SolveRequest request, SolveControl? control = null)
    {
        var plan = SolverEngine.Solve(request, control ?? new());
        Assert.Empty(ScheduleChecker.WithClaims(plan.Check(request.Mission), plan.Objective, plan.Bound).Violations);
        return plan;
    }

    /// <summary>With no MILP to cover for the route search.</summary>
    public static Plan SolveInOneIteration(this SolveRequest request)
    {
        var milp = new MilpParameters { MostNodesForWhole = 0 };
        return SolverEngine.Solve(
            request, SolverParameters.Default with { MostIdleIterations = 1, IdleShareOfGap = 2, Milp = milp }, new());
    }

    public static SearchContext Context(this SolveRequest request) =>
        PinSuspension.Begin(request, SolverParameters.Default, new()).Context;

    /// <summary>A search for prices that has yet to take a step.</summary>
    public static PriceSearch PriceSearch(this SearchContext context, bool memoryIsAmple = false)
    {
        var (problem, planner) = (context.Problem, context.Planner);
        var scales = planner.Scales with { IsAmple = memoryIsAmple };
        var plan = new Commitments(context, context.PinsOnly!, new(planner, new(0), new())).Complete();
        return new(problem, planner.Workers, context.Core, new(problem, scales, context.Worth, () => plan, new()), scales, new());
    }

    public static CheckResult Check(this Plan plan, Mission mission) => ScheduleChecker.Check(mission, plan.Activities);

    public static SolveRequest After(this SolveRequest request, Plan earlier, double frozenSeconds) => request with
    {
        Previous = new() { Mission = request.Mission.Id, Objective = earlier.Objective, Activities = earlier.Activities },
        PreviousPrices = earlier.Prices,
        FrozenUntil = Track.At(frozenSeconds),
    };

    public static Activity[] Contacts(this Plan plan) => [.. plan.Activities.Where(activity => activity.Type == ActivityType.Downlink)];

    public static Activity[] Images(this Plan plan) => [.. plan.Activities.Where(activity => activity.Type == ActivityType.Image)];
}
