using System.Diagnostics;
using Orbitflow.Artifacts;
using Orbitflow.Storage;

namespace Orbitflow.Hosting;

/// <summary>What a step hands in.</summary>
public sealed record StepResult(params IReadOnlyList<ArtifactRef> Outputs)
{
    public int Reused { get; init; }
    public int Updated { get; init; }
    public CheckRecord? Check { get; init; }
    public ArtifactRef? LaterChances { get; init; }
    public FailureRecord? Failure { get; init; }
}

/// <summary>What every consumer does around its engine: claim the step, work under the lease, record the outcome.</summary>
public static class StepRunner
{
    public static async Task RunStepAsync(
        this ServiceContext context, string mission, int run, Stage stage, int batch, Func<StepLease, Task<StepResult>> work)
    {
        ArgumentException.ThrowIfNullOrEmpty(mission);
        await using var lease = await StepLease.ClaimAsync(context, mission, run, stage, batch);
        if (lease is null)
        {
            return;
        }

        using var span = Telemetry.StartSpan(stage.ToString().ToLowerInvariant(), lease.Run.TraceParent, mission);
        span?.SetTag("orbitflow.run", run).SetTag("orbitflow.batch", batch);
        try
        {
            var result = await AttemptAsync(context, lease, work);
            span?.SetStatus(result.Failure is null ? ActivityStatusCode.Ok : ActivityStatusCode.Error, result.Failure?.Reason);
            await FinishAsync(context, lease, result);
        }
        catch (OperationCanceledException) when (lease.Lost.IsCancellationRequested)
        {
            context.Log.StepInterrupted(mission, run, stage, "its lease ended");
        }
        catch (ArtifactDamagedException damage)
        {
            context.Log.StepInterrupted(mission, run, stage, damage.Message);
            await RecomputeAsync(context, lease, damage);
        }

        // A what-if that was given up has cleared its scratch already, perhaps before this step's last write.
        if (lease.Run.Scratch is { } scratch && await context.Store.GetRunAsync(mission, run) is null)
        {
            await context.Store.ClearScratchAsync(scratch);
        }
    }

    private static async Task<StepResult> AttemptAsync(ServiceContext context, StepLease lease, Func<StepLease, Task<StepResult>> work)
    {
        var stage = lease.Step.Stage;
        if (stage == Stage.Announce)
        {
            // Giving up here would leave events with no answer, so this step is tried for as long as it takes.
            return await work(lease);
        }

        if (lease.Step.Attempts > context.Options.MaxAttempts)
        {
            return Failed($"gave up after {context.Options.MaxAttempts} attempts, none of which finished");
        }

        try
        {
            return await Scratch.UseAsync(lease.Run.Scratch, () => work(lease));
        }
        catch (MissionRefusedException refusal)
        {
            return new() { Failure = new(stage, refusal.Message, Refused: true, refusal.Pins) };
        }
        catch (Exception fault)
            when (!fault.IsStoreOutage() && fault is not ArtifactDamagedException && !lease.Lost.IsCancellationRequested)
        {
            // Engines are pure, so another attempt would end the same way.
            context.Log.StepCrashed(fault, lease.Run.Mission, lease.Run.Number, stage);
            return Failed($"{fault.GetType().Name}: {fault.Message}");
        }

        StepResult Failed(string reason) => new() { Failure = new(stage, reason) };
    }

    private static async Task FinishAsync(ServiceContext context, StepLease lease, StepResult result)
    {
        var now = context.Clock.GetUtcNow();
        var recorded = await lease.ChangeAsync(
            step => step.Released() with { FinishedAt = now, Outputs = result.Outputs, Reused = result.Reused, Updated = result.Updated },
            run => run with
            {
                Progress = lease.Progress ?? run.Progress,
                Check = result.Check ?? run.Check,
                LaterChances = result.LaterChances ?? run.LaterChances,
                Failure = result.Failure ?? run.Failure,
            });
        if (recorded)
        {
            var (step, seconds) = (lease.Step, (now - lease.Step.StartedAt!.Value).TotalSeconds);
            Telemetry.StageSeconds.Record(seconds, new KeyValuePair<string, object?>("stage", step.Stage.ToString()));
            context.Log.StepFinished(lease.Run.Mission, lease.Run.Number, step.Stage, step.Batch, seconds);
        }
    }

    /// <summary>Reopens the steps whose outputs are damaged. If the damage is to something that the run cannot make, it fails.</summary>
    private static async Task RecomputeAsync(ServiceContext context, StepLease lease, ArtifactDamagedException damage)
    {
        var artifacts = context.Store.Artifacts;
        var outputs = lease.Run.Steps.SelectMany(step => step.Outputs).ToHashSet();
        var canRecompute = outputs.Remove(damage.Artifact);
        HashSet<ArtifactRef> damaged = [damage.Artifact];
        foreach (var output in outputs)
        {
            try
            {
                await artifacts.VerifyAsync(output);
            }
            catch (ArtifactDamagedException)
            {
                damaged.Add(output);
            }
        }

        await Task.WhenAll(damaged.Select(artifacts.DiscardAsync));
        var others = damaged.Count > 1 ? $", with {damaged.Count - 1} more" : "";
        await lease.ChangeAsync(RunFlow.Released, run => canRecompute
            ? run.WithSteps(step => step.Outputs.Any(damaged.Contains), step => step with { FinishedAt = null, Outputs = [] })
                with
            { Notes = [.. run.Notes, $"{damage.Message}{others}; computed again"] }
            : run with { Failure = new(lease.Step.Stage, damage.Message) });
    }
}
