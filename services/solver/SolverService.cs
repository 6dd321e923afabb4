using System.Diagnostics;
using MassTransit;
using Orbitflow.Artifacts;
using Orbitflow.Contracts;
using Orbitflow.Contracts.Messages;
using Orbitflow.Hosting;
using Orbitflow.Storage;

namespace Orbitflow.Solver;

/// <summary>Solves a run's graphs within its time limit and its lease.</summary>
public sealed class SolverService(ServiceContext service) : Service, IConsumer<SolvePlan>, IMessageHandler<SolvePlan>
{
    private const int FirstPlanPatience = 10;

    /// <summary>Half of what a command may overrun its limit by.</summary>
    private const double FirstPlanGraceSeconds = 0.5;

    private readonly RightOfWay rightOfWay = new();

    public override string Name => "solver";

    public override int ConcurrentMessages => service.Options.ConcurrentSolves;

    private ArtifactStore Artifacts => service.Store.Artifacts;

    public override void Consume(IReceiveEndpointConfigurator queue) => queue.Instance(this);

    public Task Consume(ConsumeContext<SolvePlan> context) => HandleAsync(context.Message);

    Task IMessageHandler<SolvePlan>.HandleAsync(SolvePlan message) => HandleAsync(message);

    private Task HandleAsync(SolvePlan message)
    {
        var (mission, run) = message;
        Task StepAsync() => service.RunStepAsync(mission, run, Stage.Solve, batch: 0, SolveAsync);
        if (run < RunRecord.FirstTrialNumber)
        {
            return rightOfWay.TakeAsync(StepAsync);
        }

        // A trial must not hold one of the queue's places. If it is lost, its lease runs out and it is sent again.
        _ = Task.Run(StepAsync);
        return Task.CompletedTask;
    }

    private async Task<StepResult> SolveAsync(StepLease lease)
    {
        var run = lease.Run;
        if (run.AdoptedPlan is { } adopted)
        {
            return new(adopted);
        }

        var mission = await Artifacts.GetMissionAsync(run.MissionArtifact);
        var basis = await service.Store.GetBasisAsync(run);
        var request = new SolveRequest(mission, await Artifacts.GetAllAsync<SatelliteGraph>(run.Graphs), run.Settings.Solver)
        {
            Basis = basis,
            Previous = basis is null ? await service.Store.GetScheduleInForceAsync(run) : null,
            FrozenUntil = run.FrozenUntil,
            PreviousPrices = await PreviousPricesAsync(run, mission),
            LaterChances = run.LaterChances is { } later ? await Artifacts.GetAsync<LaterChances>(later) : null,
        };
        var shared = mission.Stations.Where(station => station.Shared == true).ToDictionary(station => station.Id);
        var plan = shared.Count == 0 ? await SearchAsync(request, lease) : await SearchAndBookAsync(request, lease, shared);
        return new(await Artifacts.AddAsync("plan", plan));
    }

    /// <summary>Another mission may book an antenna during the search. It keeps it, and this one searches again.</summary>
    private async Task<Plan> SearchAndBookAsync(SolveRequest request, StepLease lease, Dictionary<string, Station> shared)
    {
        var settled = (request.Basis?.Settled ?? []).Select(activity => activity.Id).ToHashSet();
        while (true)
        {
            var others = await service.Store.GetOthersBookingsAsync(lease.Run.Mission);
            var plan = await SearchAsync(request with { Bookings = [.. others.Where(each => shared.ContainsKey(each.Station))] }, lease);
            var contacts = plan.Activities.Where(activity => shared.ContainsKey(activity.Station ?? "")).ToLookup(
                contact => settled.Contains(contact.Id),
                contact => new AntennaBooking(
                    contact.Station!, contact.Antenna!.Value, contact.Start, contact.End, shared[contact.Station!].SetupSeconds));
            if (lease.Run.IsTrial || await service.Store.TryBookAsync(lease.Run, [.. contacts[false]], [.. contacts[true]]))
            {
                return plan;
            }
        }
    }

    private async Task<Plan> SearchAsync(SolveRequest request, StepLease lease)
    {
        var (seconds, secondsWithNoPlan) = TimeAllowed(lease.Run.Settings);
        using var timeLimit = new CancellationTokenSource(TimeSpan.FromSeconds(secondsWithNoPlan));
        using var cancel = CancellationTokenSource.CreateLinkedTokenSource(lease.Lost, service.WrapUp);
        var clock = Stopwatch.StartNew();
        var control = new SolveControl
        {
            TimeLimit = timeLimit.Token,
            Cancel = cancel.Token,
            ElapsedSeconds = () => clock.Elapsed.TotalSeconds,
            GiveWay = lease.Run.IsTrial ? () => GiveWay(clock, timeLimit, seconds, cancel.Token) : null,
            Report = progress =>
            {
                timeLimit.CancelAfter(TimeSpan.FromSeconds(Math.Max(0, seconds - clock.Elapsed.TotalSeconds)));
                service.Watcher.SolverProgressed(lease.Progress = progress);
            },
        };
        var plan = await Task.Factory.StartNew(
            () => Solve(request, control, lease.Run), CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        lease.Lost.ThrowIfCancellationRequested();
        return plan;
    }

    /// <summary>
    /// A second crash in a row would stop the mission from replanning, so it is answered with what is fixed and nothing more.
    /// </summary>
    private Plan Solve(SolveRequest request, SolveControl control, RunRecord run)
    {
        try
        {
            return SolverEngine.Solve(request, control);
        }
        catch (Exception fault) when (run.FollowsFailure == true && fault is not MissionRefusedException && request.Basis is { } basis)
        {
            service.Log.StepCrashed(fault, run.Mission, run.Number, Stage.Solve);
            return new()
            {
                Activities = basis.Settled,
                Objective = 0,
                StoppedBy = StopReason.Time,
                Stalled = true,
                FrozenLosses = basis.Losses,
                Guarantees = basis.Guarantees,
            };
        }
    }

    /// <summary>The wait does not count against the trial's time.</summary>
    private void GiveWay(Stopwatch clock, CancellationTokenSource timeLimit, double seconds, CancellationToken cancel)
    {
        if (!rightOfWay.IsTaken)
        {
            return;
        }

        lock (clock)
        {
            clock.Stop();
            timeLimit.CancelAfter(Timeout.InfiniteTimeSpan);
            rightOfWay.WaitUntilFree(cancel);
            clock.Start();
            timeLimit.CancelAfter(TimeSpan.FromSeconds(Math.Max(0, seconds - clock.Elapsed.TotalSeconds)));
        }
    }

    /// <summary>
    /// A command's deadline is all but firm. A service waits longer for the first plan, since without it a busy machine would answer
    /// an urgent target with the old schedule.
    /// </summary>
    private (double Seconds, double SecondsWithNoPlan) TimeAllowed(RunSettings settings)
    {
        if (settings.Deadline is not { } deadline)
        {
            return (settings.TimeLimitSeconds, Math.Min(FirstPlanPatience * settings.TimeLimitSeconds, PipelineOptions.MaxSolveSeconds));
        }

        var left = Math.Clamp((deadline - service.Clock.GetUtcNow()).TotalSeconds, 0, settings.TimeLimitSeconds);
        return (left, left + FirstPlanGraceSeconds);
    }

    /// <summary>They only speed the solve up, so it can do without them. They say nothing of hours that are new.</summary>
    private async Task<ShadowPrices?> PreviousPricesAsync(RunRecord run, Mission mission)
    {
        if (run is not { FrozenUntil: not null, Previous: { Plan: { } plan } previous })
        {
            return null;
        }

        try
        {
            var earlier = (await Artifacts.GetMissionAsync(previous.MissionArtifact)).Horizon;
            if (mission.Horizon.End != earlier.End)
            {
                return null;
            }

            var steps = PlanningGrid.Of(mission).LastStep;
            ShadowPrices FromNowOn(ShadowPrices prices) => prices with
            {
                AntennaSteps = prices.AntennaSteps.ToDictionary(station => station.Key, station => station.Value.TakeLast(steps).ToArray()),
                Discounted = prices.Discounted is { } discounted ? FromNowOn(discounted) : null,
            };
            return FromNowOn((await Artifacts.GetAsync<Plan>(plan)).Prices);
        }
        catch (ArtifactDamagedException)
        {
            return null;
        }
    }
}
