using Microsoft.AspNetCore.Http.HttpResults;
using Orbitflow.Contracts;
using Orbitflow.Desk;
using Orbitflow.Hosting;
using Orbitflow.Orders;
using Orbitflow.Storage;

namespace Orbitflow.Tasking;

/// <summary>Answers what some events would bring, by a trial of the replan that they would get.</summary>
internal sealed class WhatIfDesk
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(4);

    private readonly ServiceContext context;
    private readonly RevisionLog revisions;
    private readonly RunStarter runs;

    /// <summary>One at a time, whatever the mission, so that questions cannot crowd out planning.</summary>
    private readonly Turns turns = new();

    public WhatIfDesk(ServiceContext context)
    {
        // With journals of its own, it leaves the ones that real events use in their cache.
        var journals = new JournalStore(context.Store.Artifacts);
        this.context = context;
        revisions = new(context, journals);
        runs = new(context, revisions, journals, settings: null);
    }

    private ArtifactStore Artifacts => context.Store.Artifacts;

    public void MapRoutes(IEndpointRouteBuilder routes) => routes.MapPost("/missions/{id}/what-if", PostAsync)
        .WithMetadata(new ChangesNothing())
        .WithTags("Order desk")
        .WithSummary("What an event, or a list of them, would bring. It changes nothing")
        .Accepts<CloudEvent>(CloudEvent.MediaType, CloudEvent.BatchMediaType, "application/json")
        .ProducesProblem(StatusCodes.Status400BadRequest)
        .ProducesProblem(StatusCodes.Status404NotFound)
        .ProducesProblem(StatusCodes.Status422UnprocessableEntity);

    /// <summary>Whether an order would be promised if it came now. The trial stops at its first plan, which has settled that.</summary>
    /// <returns>Null if no answer could be had.</returns>
    public Task<GuaranteeState?> WouldPromiseAsync(MissionRecord record, CloudEvent addition, string order, CancellationToken cancel) =>
        InTurnAsync(async scratch =>
        {
            cancel.ThrowIfCancellationRequested();
            using var patience = CancellationTokenSource.CreateLinkedTokenSource(cancel);
            patience.CancelAfter(Patience);
            var run = (await TrialOfAsync(record, [addition], scratch)).Run;
            run = run with { Settings = run.Settings with { Solver = run.Settings.Solver with { Gap = 1 } } };
            var trial = await context.TryAsync(run, () => Task.FromResult(!patience.IsCancellationRequested), CancellationToken.None);
            var guarantees = trial is { Failure: null } ? (await Artifacts.GetAsync<Schedule>(trial.Schedule!)).Guarantees : null;
            return guarantees?.FirstOrDefault(each => each.Target == order)?.State;
        });

    private static List<OrderAtStake> AtStake(IEnumerable<string> ids, Mission mission, Schedule schedule)
    {
        var orders = mission.Targets.ToDictionary(order => order.Id);
        var reasons = schedule.Unscheduled.ToLookup(left => left.Target, left => left.Reason);
        return
        [
            .. ids.Select(id => orders[id]).OrderByDescending(order => order.Score)
                .Select(order => new OrderAtStake(order.Id, order.Score, order.Name, reasons[order.Id].FirstOrDefault())),
        ];
    }

    private static IEnumerable<string> Served(IEnumerable<Activity> activities, Schedule schedule) =>
        activities.Select(activity => activity.Target).OfType<string>().Except(schedule.Unscheduled.Select(left => left.Target));

    /// <summary>Gives a question a scratch for its artifacts, and clears that however the question ends.</summary>
    private Task<T> InTurnAsync<T>(Func<string, Task<T>> answer) => turns.TakeAsync("", async () =>
    {
        var scratch = Scratch.NewName();
        try
        {
            return await answer(scratch);
        }
        finally
        {
            await context.Store.ClearScratchAsync(scratch);
        }
    });

    private Task<(RunRecord Run, IReadOnlyList<string> Warnings)> TrialOfAsync(
        MissionRecord record, IReadOnlyList<CloudEvent> events, string scratch) => Scratch.UseAsync(scratch, async () =>
        {
            var draft = await revisions.TryOutAsync(record, events);
            var changed = record with { Current = draft.Count > 0 ? await draft.StoreAsync() : record.Current };
            return (await runs.NewRunAsync(changed, isTrial: true) with { Scratch = scratch }, draft.Warnings);
        });

    private async Task<Results<Ok<WhatIf>, ProblemHttpResult>> PostAsync(string id, HttpRequest request, IHostApplicationLifetime host)
    {
        using var body = new MemoryStream();
        await request.Body.CopyToAsync(body);
        using var patience = CancellationTokenSource.CreateLinkedTokenSource(request.HttpContext.RequestAborted, host.ApplicationStopping);
        patience.CancelAfter(Patience);
        try
        {
            var events = CloudEventReader.ReadAll(body.ToArray());
            return CloudEventReader.MissionOf(events) is var subject && subject != id
                ? throw new EventRejectedException($"subject = \"{subject}\" is not the mission's id, \"{id}\"")
                : await InTurnAsync(scratch => AnswerAsync(id, events, scratch, patience.Token));
        }
        catch (EventRejectedException rejected)
        {
            var status = rejected.IsConflict ? StatusCodes.Status409Conflict : StatusCodes.Status400BadRequest;
            return TypedResults.Problem(rejected.Message, title: "The event would be rejected", statusCode: status);
        }
        catch (OperationCanceledException)
        {
            return TypedResults.Problem("No answer could be had in time; ask again.", statusCode: StatusCodes.Status503ServiceUnavailable);
        }
    }

    private async Task<Results<Ok<WhatIf>, ProblemHttpResult>> AnswerAsync(
        string id, IReadOnlyList<CloudEvent> events, string scratch, CancellationToken cancel)
    {
        cancel.ThrowIfCancellationRequested();
        if (await context.Store.GetMissionAsync(id) is not { } record)
        {
            return CommonRoutes.NotFound($"There is no mission '{id}'.");
        }

        var (run, warnings) = await TrialOfAsync(record, events, scratch);
        var trial = await context.TryAsync(run, () => Task.FromResult(true), cancel);
        if (trial is not { Failure: null })
        {
            return TypedResults.Problem(
                trial?.Failure?.Reason ?? "The mission was deleted.", title: "The replan would fail",
                statusCode: StatusCodes.Status422UnprocessableEntity);
        }

        var mission = await Artifacts.GetMissionAsync(trial.MissionArtifact);
        var schedule = await Artifacts.GetAsync<Schedule>(trial.Schedule!);
        var before = record.Published is { } published ? await Artifacts.GetPlanInForceAsync(published) : null;
        var had = before is null ? [] : Served(RunQueries.StillToFly(before.Schedule, mission), before.Schedule).ToList();
        var has = Served(schedule.Activities, schedule).ToList();
        string[] pending = record.Busy ? ["Accepted events that have no schedule yet are part of this change."] : [];
        return TypedResults.Ok(new WhatIf
        {
            Mission = id,
            Revision = record.Current.Number,
            Objective = schedule.Objective,
            Bound = schedule.Bound,
            PreviousObjective = before?.Schedule.Objective,
            Cost = schedule.Cost,
            PreviousCost = before?.Schedule.Cost,
            Bookings = BookingChanges.Between(before?.Schedule, schedule, mission, run.Number),
            Change = await Artifacts.GetAsync<ScheduleChange>(trial.Change!),
            Won = AtStake(has.Except(had), mission, schedule),
            Lost = before is null ? [] : AtStake(had.Except(has), before.Mission, schedule),
            Guarantees = schedule.Guarantees?.Except(before?.Schedule.Guarantees ?? []).ToList() is [_, ..] changed ? changed : null,
            Warnings = [.. pending, .. warnings, .. schedule.Warnings.Except(before?.Schedule.Warnings ?? [])],
            Alerts = [.. Alerts.Of(mission, schedule).Except(before is null ? [] : Alerts.Of(before.Mission, before.Schedule))],
            Clock = mission.Clock,
        });
    }
}
