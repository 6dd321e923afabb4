using System.CommandLine;
using System.Runtime.InteropServices;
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
    private const int Interrupted = 130;
    private const int CacheMegabytes = 4096;

    private readonly ParseResult command;
    private readonly PlanRequest request;
    private readonly OutputFolder folder;
    private readonly Pipeline pipeline;
    private readonly ProgressLine progress;
    private readonly PosixSignalRegistration[] signals;
    private readonly Task started;
    private TaskCompletionSource<RunRecord> ended = new();
    private DateTimeOffset solveBy;
    private int interrupts;

    private LocalPlanner(ParseResult command, PlanRequest request, OutputFolder folder, PlanningStore store)
    {
        (this.command, this.request, this.folder, progress) = (command, request, folder, new(command.Error()));

        // No other worker can take over, so a lease must outlast even a laptop's sleep.
        var options = new PipelineOptions { Threads = request.Solver.Threads, LeaseSeconds = 30 * 86_400, ReleaseClashingPins = false };
        var services = AllServices.ByName(() => new(request.Solver, request.TimeLimitSeconds, solveBy));
        pipeline = new(options, store, services.Values, NullLoggerFactory.Instance, this);
        signals =
            [PosixSignalRegistration.Create(PosixSignal.SIGINT, Interrupt), PosixSignalRegistration.Create(PosixSignal.SIGTERM, Interrupt)];
        started = Task.Run(pipeline.StartAsync);
    }

    public TaskingService Tasking => pipeline.Services.OfType<TaskingService>().Single();

    private PlanningStore Store => pipeline.Context.Store;

    /// <summary>Returns while the bus is still starting.</summary>
    public static async Task<LocalPlanner> StartAsync(ParseResult command, PlanRequest request, string? earlierStore = null)
    {
        var folder = new OutputFolder(request.Folder, earlierStore);
        try
        {
            return new(
                command, request, folder, await PlanningStore.OpenAsync($"sqlite:{folder.DraftStore}", StoreUse.Private, CacheMegabytes));
        }
        catch
        {
            folder.Dispose();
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
        PlanSummary.Print(command, mission, schedule, previous, request.Folder);
    }

    public override void RunChanged(RunRecord run)
    {
        progress.Show(run);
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
        await started.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await pipeline.DisposeAsync();
        Store.Dispose();
        folder.Dispose();
        Array.ForEach(signals, signal => signal.Dispose());
    }

    /// <summary>
    /// What must be left of the time limit when the solver stops: to check the plan, explain what it leaves out, and write it.
    /// </summary>
    private static TimeSpan TimeToPublish(Mission mission)
    {
        var satelliteHours = mission.Satellites.Count * mission.Horizon.DurationSeconds / 3600;
        return TimeSpan.FromSeconds(0.4 + (satelliteHours * 3e-4) + (mission.Targets.Count * 4e-5));
    }

    private void Interrupt(PosixSignalContext signal)
    {
        signal.Cancel = true;
        progress.Clear();
        if (Interlocked.Increment(ref interrupts) == 1)
        {
            command.Error().WriteLine("Stopping with the best plan so far. Press Ctrl-C again to stop with nothing.");
            pipeline.WrapUp();
            return;
        }

        folder.Dispose();
        Environment.Exit(Interrupted);
    }
}
