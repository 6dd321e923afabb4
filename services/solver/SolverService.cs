using System.Diagnostics;
using MassTransit;
using Orbitflow.Artifacts;
using Orbitflow.Contracts.Messages;
using Orbitflow.Hosting;
using Orbitflow.Storage;

namespace Orbitflow.Solver;

/// <summary>Solves a run's graphs within its time limit and its lease.</summary>
public sealed class SolverService(ServiceContext service) : Service, IConsumer<SolvePlan>
{
    private const int FirstPlanPatience = 10;

    public override string Name => "solver";

    public override int ConcurrentMessages => service.Options.ConcurrentSolves;

    private ArtifactStore Artifacts => service.Store.Artifacts;

    public override void Consume(IReceiveEndpointConfigurator queue) => queue.Instance(this);

    public Task Consume(ConsumeContext<SolvePlan> context) =>
        service.RunStepAsync(context.Message.Mission, context.Message.Run, Stage.Solve, batch: 0, SolveAsync);

    private async Task<StepResult> SolveAsync(StepLease lease)
    {
        var run = lease.Run;
        var mission = await Artifacts.GetMissionAsync(run.MissionArtifact);
        var request = new SolveRequest(mission, await Artifacts.GetAllAsync<SatelliteGraph>(run.Graphs), run.Settings.Solver)
        {
            Previous = await service.Store.GetScheduleInForceAsync(run),
            FrozenUntil = run.FrozenUntil,
            PreviousPrices = await PreviousPricesAsync(run),
        };

        var (seconds, secondsWithNoPlan) = TimeAllowed(run.Settings);
        using var timeLimit = new CancellationTokenSource(TimeSpan.FromSeconds(secondsWithNoPlan));
        using var cancel = CancellationTokenSource.CreateLinkedTokenSource(lease.Lost, service.WrapUp);
        var clock = Stopwatch.StartNew();
        var control = new SolveControl
        {
            TimeLimit = timeLimit.Token,
            Cancel = cancel.Token,
            ElapsedSeconds = () => clock.Elapsed.TotalSeconds,
            Report = progress =>
            {
                timeLimit.CancelAfter(TimeSpan.FromSeconds(Math.Max(0, seconds - clock.Elapsed.TotalSeconds)));
                service.Watcher.SolverProgressed(lease.Progress = progress);
            },
        };
        var plan = await Task.Factory.StartNew(
            () => SolverEngine.Solve(request, control), CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        lease.Lost.ThrowIfCancellationRequested();
        return new(await Artifacts.AddAsync("plan", plan));
    }

    /// <summary>
    /// A command's deadline is firm. A service waits longer for the first plan, since without it a busy machine would answer
    /// an urgent target with the old schedule.
    /// </summary>
    private (double Seconds, double SecondsWithNoPlan) TimeAllowed(RunSettings settings)
    {
        if (settings.Deadline is not { } deadline)
        {
            return (settings.TimeLimitSeconds, Math.Min(FirstPlanPatience * settings.TimeLimitSeconds, PipelineOptions.MaxSolveSeconds));
        }

        var left = Math.Clamp((deadline - service.Clock.GetUtcNow()).TotalSeconds, 0, settings.TimeLimitSeconds);
        return (left, left);
    }

    /// <summary>They only speed the solve up, so it can do without them.</summary>
    private async Task<ShadowPrices?> PreviousPricesAsync(RunRecord run)
    {
        try
        {
            return run is { FrozenUntil: not null, Previous.Plan: { } plan } ? (await Artifacts.GetAsync<Plan>(plan)).Prices : null;
        }
        catch (ArtifactDamagedException)
        {
            return null;
        }
    }
}
