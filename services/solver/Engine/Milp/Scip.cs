using System.Globalization;
using Google.OrTools.LinearSolver;
using MPSolver = Google.OrTools.LinearSolver.Solver;

namespace Orbitflow.Solver.Milp;

/// <param name="Values">The best solution found, if any.</param>
/// <param name="Bound">No solution is better; negative infinity if there is none at all.</param>
/// <param name="IsFinished">It reached its own gap.</param>
internal sealed record MilpOutcome(double[]? Values, double Bound, bool IsFinished = false);

/// <summary>Solves a model with OR-Tools' SCIP. It runs on one thread and is limited by nodes, not time, so that it repeats.</summary>
internal static class Scip
{
    private const long WorkPerVariable = 100_000;

    /// <summary>On these flow models, many rounds of cuts, restarts and strong branching cost far more than they save.</summary>
    private const string Settings = """
        misc/catchctrlc = FALSE
        separating/maxroundsroot = 3
        separating/maxrounds = 0
        presolving/maxrestarts = 0
        branching/pscost/priority = 100000
        """;

    /// <summary>Some phases of SCIP cannot be interrupted; after this long it is left to finish alone, and its answer is dropped.</summary>
    private static readonly TimeSpan Grace = TimeSpan.FromMilliseconds(400);

    private static readonly MilpOutcome Unknown = new(null, double.PositiveInfinity);

    public static MilpOutcome Solve(LinearModel model, double gap, long mostNodes, SolveControl control)
    {
        if (control.MustStop)
        {
            return Unknown;
        }

        control.Budget?.Spend(WorkPerVariable * model.Variables.Count);
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(control.TimeLimit, control.Cancel);
        var token = stop.Token;
        var solving = Task.Factory.StartNew(
            () => Run(model, gap, mostNodes, token), CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        WaitHandle.WaitAny([((IAsyncResult)solving).AsyncWaitHandle, token.WaitHandle]);
        return Task.WaitAny([solving], Grace) == 0 ? solving.GetAwaiter().GetResult() : Unknown;
    }

    public static string ToMps(LinearModel model)
    {
        using var solver = Load(model);
        return solver.ExportModelAsMpsFormat(fixed_format: false, obfuscated: false);
    }

    private static MilpOutcome Run(LinearModel model, double gap, long mostNodes, CancellationToken stop)
    {
        using var solver = Load(model);
        using var parameters = new MPSolverParameters();
        parameters.SetDoubleParam(MPSolverParameters.DoubleParam.RELATIVE_MIP_GAP, gap);
        solver.SetSolverSpecificParametersAsString(
            string.Create(CultureInfo.InvariantCulture, $"{Settings}\nlimits/totalnodes = {mostNodes}"));

        // An interrupt that comes before the solve has begun is lost, so it is repeated.
        using var interrupts = new Timer(_ => _ = stop.IsCancellationRequested && solver.InterruptSolve(), null, 0, 20);
        var status = stop.IsCancellationRequested ? MPSolver.ResultStatus.NOT_SOLVED : solver.Solve(parameters);
        interrupts.DisposeAsync().AsTask().Wait(CancellationToken.None);
        return status switch
        {
            MPSolver.ResultStatus.OPTIMAL or MPSolver.ResultStatus.FEASIBLE =>
                new(
                    [.. solver.variables().Select(variable => variable.SolutionValue())],
                    solver.Objective().BestBound(),
                    IsFinished: status == MPSolver.ResultStatus.OPTIMAL),
            MPSolver.ResultStatus.INFEASIBLE => new(null, double.NegativeInfinity),
            _ => Unknown,
        };
    }

    private static MPSolver Load(LinearModel model)
    {
        var solver = MPSolver.CreateSolver("SCIP") ?? throw new InvalidOperationException("OR-Tools was built without SCIP.");
        var objective = solver.Objective();
        var variables = new Variable[model.Variables.Count];
        foreach (var (n, variable) in model.Variables.Index())
        {
            variables[n] = solver.MakeVar(variable.Least, variable.Most, variable.IsInteger, "");
            objective.SetCoefficient(variables[n], variable.Value);
        }

        foreach (var row in model.Rows)
        {
            var constraint = solver.MakeConstraint(row.Least, row.Most);
            for (var n = 0; n < row.Variables.Length; n++)
            {
                constraint.SetCoefficient(variables[row.Variables[n]], row.Factors[n]);
            }
        }

        objective.SetOffset(model.Offset);
        objective.SetMaximization();
        if (model.Hint.Count > 0)
        {
            solver.SetHint([.. model.Hint.Keys.Select(n => variables[n])], [.. model.Hint.Values]);
        }

        return solver;
    }
}
