using Orbitflow.Contracts.Messages;
using Orbitflow.Storage;

namespace Orbitflow.Hosting;

/// <summary>The order of a run's steps: access and graph for each batch of satellites, then solve, check and announce.</summary>
public static class RunFlow
{
    /// <summary>Keeps the run's record small, and its writers few.</summary>
    public const int MaxBatches = 16;

    public static IReadOnlyList<RunStep> Steps(int batches) =>
    [
        .. from stage in Enum.GetValues<Stage>()
           from batch in Enumerable.Range(0, stage <= Stage.Graph ? batches : 1)
           select new RunStep(stage, batch),
    ];

    /// <summary>Whether the step is still to do and has its inputs. A failed run has only its announcement left.</summary>
    internal static bool IsReady(this RunRecord run, RunStep step) => !step.Finished && step.Stage switch
    {
        _ when run.Failure is not null => step.Stage == Stage.Announce,
        Stage.Graph => run.Step(Stage.Access, step.Batch).Finished,
        _ => run.Steps.All(other => other.Stage >= step.Stage || other.Finished),
    };

    internal static object MessageFor(this RunRecord run, RunStep step) => step.Stage switch
    {
        Stage.Access => new FindWindows(run.Mission, run.Number, step.Batch),
        Stage.Graph => new BuildGraphs(run.Mission, run.Number, step.Batch),
        Stage.Solve => new SolvePlan(run.Mission, run.Number),
        Stage.Check => new CheckPlan(run.Mission, run.Number),
        _ => new AnnounceRun(run.Mission, run.Number),
    };

    internal static RunRecord WithSteps(this RunRecord run, Func<RunStep, bool> which, Func<RunStep, RunStep> change) =>
        run with { Steps = [.. run.Steps.Select(step => which(step) ? change(step) : step)] };

    internal static RunStep Released(this RunStep step) => step with { Lease = null, DueAt = null };
}
