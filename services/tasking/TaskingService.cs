using MassTransit;
using Orbitflow.Contracts;
using Orbitflow.Contracts.Messages;
using Orbitflow.Hosting;
using Orbitflow.Input;
using Orbitflow.Storage;

namespace Orbitflow.Tasking;

/// <summary>Accepts events, keeps each mission's revisions, and starts and follows runs.</summary>
public sealed class TaskingService : Service, IConsumer<RunEnded>, IMessageHandler<RunEnded>
{
    private static readonly TimeSpan SweepInterval = TimeSpan.FromSeconds(1);

    private readonly ServiceContext context;
    private readonly JournalStore journals;
    private readonly RevisionLog revisions;
    private readonly RunStarter runs;
    private readonly EventIntake intake;
    private readonly bool onDemand;

    /// <param name="context">The store and the bus.</param>
    /// <param name="settings">Given by a command that starts each run itself, with <see cref="AdvanceAsync"/>.</param>
    public TaskingService(ServiceContext context, Func<RunSettings>? settings = null)
    {
        (this.context, onDemand) = (context, settings is not null);
        CheckInputLimits();
        journals = new(context.Store.Artifacts);
        revisions = new(context, journals);
        runs = new(context, revisions, journals, settings);
        intake = new(context, revisions, Wake);
    }

    public override string Name => "tasking";

    /// <summary>Returns once the event is stored.</summary>
    /// <exception cref="EventRejectedException">It changed nothing.</exception>
    /// <exception cref="TimeoutException">It moves the horizon, and the events before it are still not answered.</exception>
    public Task<EventReceipt> AcceptAsync(CloudEvent cloudEvent, CancellationToken cancel = default) =>
        AcceptBatchAsync([cloudEvent], cancel);

    /// <summary>
    /// As <see cref="AcceptAsync"/>, for events of one mission that are accepted all together or not at all, and get one replan.
    /// The receipt has the last revision that they made.
    /// </summary>
    public Task<EventReceipt> AcceptBatchAsync(IReadOnlyList<CloudEvent> events, CancellationToken cancel = default) =>
        intake.AcceptAsync(events, sentBy: null, cancel);

    /// <summary>Starts an empty store off with a mission from a file, and perhaps its schedule.</summary>
    public Task ImportAsync(Mission mission, Schedule? schedule) => revisions.ImportAsync(mission, schedule);

    /// <summary>Closes the mission's run if it has ended, and starts the next if a revision waits for one.</summary>
    public Task AdvanceAsync(string mission) => runs.AdvanceAsync(mission);

    public Task Consume(ConsumeContext<RunEnded> context) => HandleAsync(context.Message);

    Task IMessageHandler<RunEnded>.HandleAsync(RunEnded message) => HandleAsync(message);

    private Task HandleAsync(RunEnded message) =>
        onDemand ? Task.CompletedTask : runs.AdvanceAsync(message.Mission);

    public override void Consume(IReceiveEndpointConfigurator queue) => queue.Instance(this);

    public override void MapRoutes(IEndpointRouteBuilder routes)
    {
        new EventDoors(this, context).MapRoutes(routes);
        new FileRoutes(context.Store).MapRoutes(routes);
        var whatIf = new WhatIfDesk(context);
        whatIf.MapRoutes(routes);
        new StapiRoutes(this, whatIf, context).MapRoutes(routes);
    }

    public override Task RunAsync(CancellationToken stopping) =>
        onDemand
            ? Task.CompletedTask
            : Task.WhenAll(
                SweepAsync(stopping),
                new EventDoors(this, context).ListenAsync(stopping),
                context.Options.KeepImproving ? new Improver(context, revisions, runs).RunAsync(stopping) : Task.CompletedTask,
                context.Options.FollowWallClock ? new HorizonRoller(context, journals, this).RunAsync(stopping) : Task.CompletedTask);

    internal Task<EventReceipt> AcceptFromAsync(Caller caller, IReadOnlyList<CloudEvent> events, CancellationToken cancel = default) =>
    intake.AcceptAsync(events, caller.Name, cancel);

    private static void CheckInputLimits()
    {
        try
        {
            InputLimits.FromEnvironment();
        }
        catch (InputException problem)
        {
            throw new SettingsException(problem.Message);
        }
    }

    private void Wake(string mission)
    {
        if (!onDemand)
        {
            _ = Task.Run(() => TryAdvanceAsync(mission));
        }
    }

    /// <summary>Picks up whatever a crash, a lost message or an outage left undone.</summary>
    private async Task SweepAsync(CancellationToken stopping)
    {
        using var timer = new PeriodicTimer(SweepInterval, context.Clock);
        while (await timer.WaitForNextTickAsync(stopping))
        {
            try
            {
                await Task.WhenAll((await context.Store.ListBusyMissionsAsync()).Select(TryAdvanceAsync));
            }
            catch (StoreException fault)
            {
                context.Log.WillRetry("The sweep", fault.Message);
            }
        }
    }

    private async Task TryAdvanceAsync(string mission)
    {
        try
        {
            await runs.AdvanceAsync(mission);
        }
        catch (Exception fault)
        {
            context.Log.WillRetry($"Advancing mission {mission}", fault.Message);
        }
    }
}
