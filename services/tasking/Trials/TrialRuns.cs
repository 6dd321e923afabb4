using Orbitflow.Hosting;
using Orbitflow.Storage;

namespace Orbitflow.Tasking;

/// <summary>
/// Sends a run through the services as a trial, and waits for it. Nothing else follows a trial, so this also keeps it going.
/// </summary>
internal static class TrialRuns
{
    private const int Numbers = 100_000_000;
    private static readonly TimeSpan CheckInterval = TimeSpan.FromMilliseconds(40);

    /// <param name="context">The store and the bus.</param>
    /// <param name="run">As it would be started for real.</param>
    /// <param name="isStillWanted">Asked while it waits.</param>
    /// <param name="cancel">Gives it up.</param>
    /// <returns>The trial as it ended. Null if it was no longer wanted, or its mission was deleted.</returns>
    public static async Task<RunRecord?> TryAsync(
        this ServiceContext context, RunRecord run, Func<Task<bool>> isStillWanted, CancellationToken cancel)
    {
        run = run with { Number = RunRecord.FirstTrialNumber + Random.Shared.Next(Numbers) };
        try
        {
            await context.Runs.StartAsync(run);
            while (await context.Store.GetRunAsync(run.Mission, run.Number) is { } trial && await isStillWanted())
            {
                if (trial.Status != RunStatus.Running)
                {
                    return trial;
                }

                await context.Runs.ResendOverdueAsync(run.Mission, run.Number);
                await Task.Delay(CheckInterval, cancel);
            }

            return null;
        }
        finally
        {
            await context.Store.RemoveTrialAsync(run);
        }
    }
}
