using Orbitflow.Artifacts;
using Orbitflow.Contracts;
using Orbitflow.Solver.Milp;
using Orbitflow.Solver.Model;
using Orbitflow.Solver.Plans;
using Orbitflow.Solver.Routing;
using Orbitflow.Solver.Search;

namespace Orbitflow.Solver;

/// <summary>Turns graphs into a plan and a proven bound.</summary>
public static class SolverEngine
{
    /// <exception cref="MissionRefusedException">Pins clash, or a battery runs down with nothing to do.</exception>
    public static Plan Solve(SolveRequest request, SolveControl control) => Solve(request, SolverParameters.Default, control);

    /// <summary>The MILP that <see cref="SolverKind.Milp"/> solves, in free MPS format.</summary>
    public static string ExportMps(SolveRequest request)
    {
        var (context, _, _) = PinSuspension.Begin(request, SolverParameters.Default, new());
        var scope = MilpScope.Everything with { CountsStability = true };
        return Scip.ToMps(FleetMilp.Build(context.Problem, scope, context.PinsOnly!, new())!.Model);
    }

    internal static Plan Solve(SolveRequest request, SolverParameters parameters, SolveControl control)
    {
        var (context, suspended, suspendedTasks) = PinSuspension.Begin(request, parameters, control);
        var (problem, solution) = (context.Problem, new Solution(context, control));
        var discounts = request.LaterChances is { } later
            ? new WaitingDiscounts(request.Mission, later, parameters.SuccessPerLaterPass)
            : null;
        if (discounts is { IsEmpty: false } && context.With(discounts) is { } discounted)
        {
            solution.SearchDiscounted(discounted, request.PreviousPrices);
        }
        else
        {
            solution.Search(request.PreviousPrices);
        }

        var (best, isClosed, writer) = (solution.Best, solution.IsClosed, new PlanWriter(problem));
        return new()
        {
            Activities = writer.Write(best.Plan),
            Objective = best.Plan.Objective,
            Bound = best.StatedBound,
            BoundWithoutIdleSweeps = problem.Requests.Areas.Count > 0 ? best.StatedBound : null,
            StoppedBy = isClosed ? StopReason.Gap : control.Cancel.IsCancellationRequested ? StopReason.Cancel : StopReason.Time,
            Stalled = isClosed || control.MustStop ? null : true,
            UnavoidableSilences = Silences.Unavoidable(problem) is [_, ..] silences ? silences : null,
            AntennasForceSilences = solution.AntennasForceSilences ? true : null,
            FrozenLosses = [.. request.Basis?.Losses ?? [], .. writer.Losses(best.Plan)],
            SuspendedPins = suspended.Count > 0 ? suspended : null,
            SuspendedTasks = suspendedTasks.Count > 0 ? suspendedTasks : null,
            Guarantees = problem.Promises.StatesWith(problem.Pins.Promised),
            Prices = solution.Prices,
            Progress = best.Progress,
        };
    }
}
