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

        var seconds = Math.Min(
            run.Settings.TimeLimitSeconds, (run.Settings.Deadline - service.Clock.GetUtcNow())?.TotalSeconds ?? double.MaxValue);
        using var timeLimit = new CancellationTokenSource(TimeSpan.FromSeconds(Math.Max(0, seconds)));
        using var cancel = CancellationTokenSource.CreateLinkedTokenSource(lease.Lost, service.WrapUp);
        var clock = Stopwatch.StartNew();
        var control = new SolveControl
        {
            TimeLimit = timeLimit.Token,
            Cancel = cancel.Token,
            ElapsedSeconds = () => clock.Elapsed.TotalSeconds,
            Report = progress => service.Watcher.SolverProgressed(lease.Progress = progress),
        };
        var plan = await Task.Factory.StartNew(
            () => SolverEngine.Solve(request, control), CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        lease.Lost.ThrowIfCancellationRequested();
        return new(await Artifacts.AddAsync("plan", plan));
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
