using Microsoft.AspNetCore.Http.HttpResults;
using Orbitflow.Contracts;
using Orbitflow.Hosting;
using Orbitflow.Storage;

namespace Orbitflow.Publisher;

/// <summary>What a ground system reads over HTTP.</summary>
internal static class ScheduleRoutes
{
    private const int PageSize = 20;
    private const int MaxWaitSeconds = 60;
    private static readonly TimeSpan CheckInterval = TimeSpan.FromMilliseconds(50);

    public static void MapSchedules(this IEndpointRouteBuilder routes)
    {
        var mission = routes.MapGroup("/missions/{id}").WithTags("Missions").ProducesProblem(StatusCodes.Status404NotFound);
        mission.MapGet("/schedule", ScheduleAsync).WithSummary("The published schedule");
        mission.MapGet("/announcements", AnnouncementsAsync)
            .WithSummary("schedule.published and run.failed events, oldest first")
            .WithDescription(
                "Those of the runs numbered above `after`, or else from the last on. With none, waits up to `wait` seconds for one. "
                + "With `orders=true`, each schedule's is followed by its orders.changed.");
    }

    private static async Task<Results<Ok<Schedule>, ProblemHttpResult>> ScheduleAsync(string id, PlanningStore store)
    {
        return await store.GetMissionAsync(id) switch
        {
            null => CommonRoutes.NotFound($"There is no mission '{id}'."),
            { Published: { } published } => TypedResults.Ok(await store.Artifacts.GetAsync<Schedule>(published.Schedule)),
            { Busy: true } => CommonRoutes.NotFound($"The first schedule of mission '{id}' is still being planned."),
            var failed =>
                CommonRoutes.NotFound($"Mission '{id}' has no schedule: {(await store.GetRunAsync(id, failed.LastRun))?.Failure?.Reason}"),
        };
    }

    private static async Task<CloudEvent[]> AnnouncementsOfAsync(PlanningStore store, RunRecord run, bool withOrders) =>
        withOrders && run.OrdersChange is { } change
            ? [await Announcements.ForAsync(store, run), Announcements.ForOrders(run, await store.Artifacts.GetAsync<OrdersChange>(change))]
            : [await Announcements.ForAsync(store, run)];

    private static async Task<Results<Ok<CloudEvent[]>, ProblemHttpResult>> AnnouncementsAsync(
        string id,
        PlanningStore store,
        IHostApplicationLifetime host,
        CancellationToken aborted,
        int? after = null,
        int wait = 0,
        bool orders = false)
    {
        using var patience = CancellationTokenSource.CreateLinkedTokenSource(aborted, host.ApplicationStopping);
        patience.CancelAfter(TimeSpan.FromSeconds(Math.Clamp(wait, 0, MaxWaitSeconds)));
        while (await store.GetMissionAsync(id) is { } mission)
        {
            // The mission's record is small, so it is the one to poll; runs are read only when it shows that one has ended.
            var lastEnded = orders ? mission.LastRun : Math.Max(mission.LastRun, mission.Published?.Run ?? 0);
            after ??= Math.Max(0, lastEnded - 1);
            if (lastEnded > after || patience.IsCancellationRequested)
            {
                var runs = (await store.ListRunsAfterAsync(id, after.Value, PageSize)).Where(run => run.Number <= lastEnded);
                var announcements = await Task.WhenAll(runs.Select(run => AnnouncementsOfAsync(store, run, orders)));
                return TypedResults.Ok(announcements.SelectMany(each => each).ToArray());
            }

            await Task.Delay(CheckInterval, patience.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }

        return CommonRoutes.NotFound($"There is no mission '{id}'.");
    }
}
