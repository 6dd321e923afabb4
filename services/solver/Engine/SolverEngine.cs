using Orbitflow.Artifacts;
using Orbitflow.Contracts;

namespace Orbitflow.Solver;

/// <summary>Turns graphs into a plan and a proven bound.</summary>
public static class SolverEngine
{
    /// <exception cref="MissionRefusedException">Pins clash, or a battery runs down with nothing to do.</exception>
    public static Plan Solve(SolveRequest request, SolveControl control)
    {
        var (run, suspended) = PinSuspension.Begin(request, control);
        var (isClosed, prices) = request.Settings.Solver == SolverKind.Milp
            ? (SolveByMilp(run), new ShadowPrices())
            : new Decomposition(run, request.PreviousPrices).Solve();
        var best = run.Incumbent;
        return new()
        {
            Activities = new PlanWriter(run.Problem).Write(best.Plan),
            Objective = best.Plan.Objective,
            Bound = best.StatedBound,
            StoppedBy = isClosed ? StopReason.Gap : control.Cancel.IsCancellationRequested ? StopReason.Cancel : StopReason.Time,
            FrozenLosses = [.. request.Basis?.Losses ?? [], .. run.Problem.Networks.SelectMany(network => network.Past.Losses)],
            SuspendedPins = suspended.Count > 0 ? suspended : null,
            Prices = prices,
            Progress = best.Progress,
        };
    }

    /// <summary>The MILP that <see cref="SolverKind.Milp"/> solves, in free MPS format.</summary>
    public static string ExportMps(SolveRequest request)
    {
        var (run, _) = PinSuspension.Begin(request, new());
        return Scip.ToMps(
            FleetMilp.Build(run.Problem, MilpScope.Everything with { CountsStability = true }, run.Incumbent.Plan, run.Control)!.Model);
    }

    private static bool SolveByMilp(SolverRun run)
    {
        var milp = new MilpSearch(run);
        run.Polish(run.Start.Copy());
        milp.SeekMissedHealthContacts();
        return milp.SolveWhole(long.MaxValue);
    }
}
