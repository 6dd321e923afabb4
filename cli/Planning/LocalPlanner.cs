using System.CommandLine;
using Microsoft.Extensions.Logging.Abstractions;
using Orbitflow.Artifacts;
using Orbitflow.Contracts;
using Orbitflow.Hosting;
using Orbitflow.Storage;
using Orbitflow.Tasking;

namespace Orbitflow.Cli.Planning;

/// <summary>The five services inside one command, with no bus between them, on a store of the command's own.</summary>
internal sealed class LocalPlanner : RunWatcher, IAsyncDisposable
{
    private const int CacheMegabytes = 4096;

    private readonly ParseResult command;
    private readonly PlanRequest request;
    private readonly OutputFolder folder;
    private readonly Pipeline pipeline;
    private readonly ProgressLine progress;
    private readonly Interrupts interrupts;
    private TaskCompletionSource<RunRecord> ended = new();
    private TaskCompletionSource planned = new();
    private DateTimeOffset solveBy;

    /// <summary>Once the files are written or the time is up, waiting for the services would only delay the exit.</summary>
    private bool leavesWorkInHand;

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
        pipeline.StartDirect();
    }

    public TaskingService Tasking => pipeline.Services.OfType<TaskingService>().Single();

    private PlanningStore Store => pipeline.Context.Store;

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
        var budget = TimeBudget.For(mission, request, shareOfTimeLeft);
        solveBy = budget.SolveBy;
        planned = new(TaskCreationOptions.RunContinuationsAsynchronously);
        ended = new(TaskCreationOptions.RunContinuationsAsynchronously);
        await Tasking.AdvanceAsync(id);
        await (budget.GiveUpAt is { } moment ? AwaitFirstPlanAsync(moment) : Task.CompletedTask);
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
        leavesWorkInHand = true;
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

    public override void SolverProgressed(SolverProgress progress)
    {
        planned.TrySetResult();
        this.progress.Show(progress);
    }

    public override void Faulted(Exception fault) => ended.TrySetException(fault);

    public async ValueTask DisposeAsync()
    {
        pipeline.WrapUp();
        if (!leavesWorkInHand)
        {
            await pipeline.DisposeAsync();
        }

        progress.Dispose();
        Store.Dispose();
        folder.Dispose();
        interrupts.Dispose();
    }

    private async Task AwaitFirstPlanAsync(DateTimeOffset giveUpAt)
    {
        var patience = TimeSpan.FromTicks(Math.Max(0, (giveUpAt - DateTimeOffset.UtcNow).Ticks));
        await ((Task)Task.WhenAny(planned.Task, ended.Task).WaitAsync(patience)).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        if (!planned.Task.IsCompleted && !ended.Task.IsCompleted)
        {
            leavesWorkInHand = true;
            progress.Clear();
            throw new CommandException(
                $"no plan can be had within the time limit of {request.TimeLimitSeconds} s, so nothing is written; raise --time-limit",
                ExitCode.Failure);
        }
    }

    private void WrapUp()
    {
        progress.Clear();
        command.Error().WriteLine("Stopping with the best plan so far. Press Ctrl-C again to stop with nothing.");
        pipeline.WrapUp();
    }
}
