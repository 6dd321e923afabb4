using Orbitflow.Artifacts;
using Orbitflow.Storage;

namespace Orbitflow.Hosting;

/// <summary>One worker's hold on one step. It is renewed until disposed; a worker that cannot renew it is told to stop.</summary>
public sealed class StepLease : IAsyncDisposable
{
    /// <summary>Each renewal writes the run's whole record, so only new progress is worth one sooner than this.</summary>
    private const double RenewAfterShareOfLease = 0.2;

    private readonly ServiceContext context;
    private readonly CancellationTokenSource lost = new();
    private readonly PeriodicTimer heartbeat;
    private readonly Task renewing;

    private StepLease(ServiceContext context, RunRecord run, string token)
    {
        (this.context, Run, Step) = (context, run, run.Steps.Single(step => step.Lease == token));
        heartbeat = new(TimeSpan.FromSeconds(Math.Min(1, context.Options.LeaseSeconds / 4)), context.Clock);
        ExpireAt(Step.DueAt!.Value);
        renewing = RenewAsync();
    }

    /// <summary>The run as it was when the step was claimed.</summary>
    public RunRecord Run { get; }

    public RunStep Step { get; }

    public CancellationToken Lost => lost.Token;

    /// <summary>Written to the run with each renewal.</summary>
    public SolverProgress? Progress { get; set; }

    public async ValueTask DisposeAsync()
    {
        heartbeat.Dispose();
        await renewing;
        lost.Dispose();
    }

    /// <returns>Null if the step is done, not ready, in other hands, or no step at all.</returns>
    internal static async Task<StepLease?> ClaimAsync(ServiceContext context, string mission, int number, Stage stage, int batch)
    {
        var token = Guid.NewGuid().ToString("N");
        var claimed = await context.Runs.ChangeAsync(mission, number, run =>
        {
            var now = context.Clock.GetUtcNow();
            return run.Steps.FirstOrDefault(step => step.Stage == stage && step.Batch == batch) switch
            {
                { } ours when ours.Lease == token => run,
                { } free when run.IsReady(free) && (free.Lease is null || free.DueAt <= now) => run.WithSteps(
                    step => step == free,
                    step => step with
                    {
                        Lease = token,
                        DueAt = now + context.Options.Lease,
                        StartedAt = now,
                        Attempts = step.Attempts + 1,
                    }),
                _ => null,
            };
        });
        return claimed is null ? null : new(context, claimed, token);
    }

    /// <summary>Changes the step, and then the run, if the lease still holds.</summary>
    internal async Task<bool> ChangeAsync(Func<RunStep, RunStep> changeStep, Func<RunRecord, RunRecord> changeRun) =>
        await context.Runs.ChangeAsync(
            Run.Mission, Run.Number, run => run.Steps.Any(IsOurs) ? changeRun(run.WithSteps(IsOurs, changeStep)) : null)
            is not null;

    private bool IsOurs(RunStep step) => step.Lease == Step.Lease;

    private void ExpireAt(DateTimeOffset moment) =>
        lost.CancelAfter(TimeSpan.FromTicks(Math.Max(0, (moment - context.Clock.GetUtcNow()).Ticks)));

    private async Task RenewAsync()
    {
        var heldUntil = Step.DueAt!.Value;
        SolverProgress? written = null;
        while (await heartbeat.WaitForNextTickAsync() && !lost.IsCancellationRequested)
        {
            var until = context.Clock.GetUtcNow() + context.Options.Lease;
            var progress = Progress;
            if (progress == written && until - heldUntil < context.Options.Lease * RenewAfterShareOfLease)
            {
                continue;
            }

            try
            {
                var held = await ChangeAsync(step => step with { DueAt = until }, run => run with { Progress = progress ?? run.Progress });
                ExpireAt(held ? until : DateTimeOffset.MinValue);
                heldUntil = until;
                written = progress;
            }
            catch (StoreException fault)
            {
                context.Log.WillRetry("Renewing a lease", fault.Message);
            }
        }
    }
}
