using System.CommandLine;
using Microsoft.Extensions.Logging.Abstractions;
using Orbitflow.Artifacts;
using Orbitflow.Contracts;
using Orbitflow.Hosting;
using Orbitflow.Storage;
using Orbitflow.Tasking;

namespace Orbitflow.Cli.Planning;

/// <summary>The five services inside one command, on the in-memory bus and a store of the command's own.</summary>
internal sealed class LocalPlanner : RunWatcher, IAsyncDisposable
{
    private const int CacheMegabytes = 4096;

    private readonly ParseResult command;
    private readonly PlanRequest request;
    private readonly OutputFolder folder;
    private readonly Pipeline pipeline;
    private readonly ProgressLine progress;
    private readonly Interrupts interrupts;
    private readonly Task started;
    private TaskCompletionSource<RunRecord> ended = new();
    private DateTimeOffset solveBy;
    private bool finished;

    private LocalPlanner(ParseResult command, PlanRequest request, Interrupts interrupts, OutputFolder folder, PlanningStore store)
    {
        (this.command, this.request, this.interrupts, this.folder) = (command, request, interrupts, folder);
        progress = new(command.Error());

        // No other worker can take over, so a lease must outlast even a laptop's sleep.
        var options = new PipelineOptions { Threads = request.Solver.Threads, LeaseSeconds = 30 * 86_400, ReleaseClashingPins = false };
        var services = AllServices.ByName(() => new(request.Solver, request.TimeLimitSeconds, solveBy));
        pipeline = new(options, store, services.Values, NullLoggerFactory.Instance, this);
        interrupts.First.Register(WrapUp);
        interrupts.Second.Register(progress.Clear);
        started = Task.Run(pipeline.StartAsync);
        _ = started.ContinueWith(_ => WarmUp.BeforeTheRunAsync(pipeline), TaskScheduler.Default);
    }

    public TaskingService Tasking => pipeline.Services.OfType<TaskingService>().Single();

    private PlanningStore Store => pipeline.Context.Store;

    /// <summary>Returns while the bus is still starting.</summary>
    public static async Task<LocalPlanner> StartAsync(ParseResult command, PlanRequest request, string? earlierStore = null)
    {
        // Before the folder is touched, so that no signal can leave a draft in it.
        var interrupts = new Interrupts();
        OutputFolder? folder = null;
        try
        {
            folder = new(request.Folder, earlierStore);
            interrupts.Second.Register(folder.Dispose);
            var store = await PlanningStore.OpenAsync($"sqlite:{folder.DraftStore}", StoreUse.Private, CacheMegabytes);
            return new(command, request, interrupts, folder, store);
        }
        catch
        {
            folder?.Dispose();
            interrupts.Dispose();
            throw;
        }
    }

    /// <summary>Plans the mission's newest revision, unless it has its schedule already.</summary>
    public async Task RunAsync(string id, double shareOfTimeLeft = 1)
    {
        if (await Store.GetMissionAsync(id) is not { Busy: true } record)
        {
            return;
        }

        var mission = await Store.Artifacts.GetMissionAsync(record.Current.MissionArtifact);
        var now = DateTimeOffset.UtcNow;
        solveBy = now + ((request.EndBy - now) * shareOfTimeLeft) - TimeToPublish(mission);
        ended = new(TaskCreationOptions.RunContinuationsAsynchronously);
        await started;
        await Tasking.AdvanceAsync(id);
        var run = await ended.Task;
        progress.Clear();
        if (run.Failure is { } failure)
        {
            var violations = run.Check?.Violations.Skip(1).Take(10) ?? [];
            throw failure.Refused
                ? new CommandException(failure.Reason)
                : new CommandException(
                    string.Join('\n', [$"the {failure.Stage} stage failed: {failure.Reason}", .. violations]), ExitCode.Failure);
        }

        await Tasking.AdvanceAsync(id);
    }

    /// <summary>Writes the published schedule's files and prints its summary.</summary>
    public async Task FinishAsync(string id, Schedule? previous)
    {
        var published = (await Store.GetMissionAsync(id))!.Published!;
        var mission = await Store.Artifacts.GetMissionAsync(published.MissionArtifact);
        var schedule = await Store.Artifacts.GetAsync<Schedule>(published.Schedule);
        var plan = await Store.Artifacts.GetAsync<Plan>(published.Plan!);
        Store.Dispose();
        folder.Commit(mission, schedule, plan);
        finished = true;
        PlanSummary.Print(command, mission, schedule, previous, request.Folder);
    }

    public override void RunChanged(RunRecord run)
    {
        progress.Show(run);
        if (run.Step(Stage.Solve) is { Attempts: 0, DueAt: not null })
        {
            _ = Task.Run(WarmUp.BeforeTheCheck);
        }

        if (run.Status != RunStatus.Running)
        {
            ended.TrySetResult(run);
        }
    }

    public override void SolverProgressed(SolverProgress progress) => this.progress.Show(progress);

    public override void Faulted(Exception fault) => ended.TrySetException(fault);

    public async ValueTask DisposeAsync()
    {
        pipeline.WrapUp();
        var stopped = Task.Run(async () =>
        {
            await started.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            await pipeline.DisposeAsync();
        });

        // Once the files are written the bus has nothing in hand, and waiting for it to stop would only delay the exit.
        await (finished ? Task.CompletedTask : stopped);
        progress.Dispose();
        Store.Dispose();
        folder.Dispose();
        interrupts.Dispose();
    }

    /// <summary>
    /// What must be left of the time limit when the solver stops: to check the plan, explain what it leaves out, and write it.
    /// </summary>
    private static TimeSpan TimeToPublish(Mission mission)
    {
        var satelliteHours = mission.Satellites.Count * mission.Horizon.DurationSeconds / 3600;
        var satelliteSteps = satelliteHours * 3600 / mission.Planning.StepSeconds;
        return TimeSpan.FromSeconds(0.25 + (satelliteHours * 2e-4) + (satelliteSteps * 5e-7) + (mission.Targets.Count * 4e-5));
    }

    private void WrapUp()
    {
        progress.Clear();
        command.Error().WriteLine("Stopping with the best plan so far. Press Ctrl-C again to stop with nothing.");
        pipeline.WrapUp();
    }
}
