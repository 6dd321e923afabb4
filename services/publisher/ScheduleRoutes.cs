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
    private const string TypePrefix = "orbitflow.";
    private static readonly TimeSpan CheckInterval = TimeSpan.FromMilliseconds(50);

    public static void MapSchedules(this IEndpointRouteBuilder routes)
    {
        var mission = routes.MapGroup("/missions/{id}").WithTags("Missions").ProducesProblem(StatusCodes.Status404NotFound);
        mission.MapGet("/schedule", ScheduleAsync).WithSummary("The published schedule");
        mission.MapGet("/announcements", AnnouncementsAsync)
            .WithSummary("schedule.published and run.failed events, oldest first")
            .WithDescription(
                "Those of the runs numbered above `after`, or else from the last on. With none, waits up to `wait` seconds for one. "
                + "`types` names the types to give, with commas between. Only so are bookings.changed and orders.changed given, after their schedule's.");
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

    private static async Task<IEnumerable<CloudEvent>> AnnouncementsOfAsync(PlanningStore store, RunRecord run, string[] types)
    {
        List<CloudEvent> all = [await Announcements.ForAsync(store, run)];
        if (types.Contains(EventTypes.BookingsChanged) && run is { BookingsChange: { } bookings, Failure: null })
        {
            all.Add(Announcements.ForBookings(run, await store.Artifacts.GetAsync<BookingsChange>(bookings)));
        }

        if (types.Contains(EventTypes.OrdersChanged) && run.OrdersChange is { } orders)
        {
            all.Add(Announcements.ForOrders(run, await store.Artifacts.GetAsync<OrdersChange>(orders)));
        }

        return all.Where(announcement => types.Contains(announcement.Type));
    }

    private static string[] TypesOf(IEnumerable<string?> given)
    {
        string[] names = [.. given.SelectMany(list => (list ?? "").Split(',', StringSplitOptions.TrimEntries)).Where(name => name != "")];
        return names.Length == 0
            ? [.. EventTypes.Outgoing.Keys]
            : [.. names.Select(name => name.StartsWith(TypePrefix, StringComparison.Ordinal) ? name : TypePrefix + name)];
    }

    private static async Task<Results<Ok<CloudEvent[]>, ProblemHttpResult>> AnnouncementsAsync(
        string id,
        PlanningStore store,
        IHostApplicationLifetime host,
        CancellationToken aborted,
        int? after = null,
        int wait = 0,
        string[]? types = null)
    {
        var wanted = TypesOf(types ?? []);
        if (wanted.Except(EventTypes.Outgoing.Keys.Concat(EventTypes.OnRequest.Keys)).FirstOrDefault() is { } unknown)
        {
            return TypedResults.Problem($"Orbitflow does not announce '{unknown}'.", statusCode: StatusCodes.Status400BadRequest);
        }

        using var patience = CancellationTokenSource.CreateLinkedTokenSource(aborted, host.ApplicationStopping);
        patience.CancelAfter(TimeSpan.FromSeconds(Math.Clamp(wait, 0, MaxWaitSeconds)));
        while (await store.GetMissionAsync(id) is { } mission)
        {
            // The mission's record is small, so it is the one to poll; runs are read only when it shows that one has ended.
            var lastEnded = wanted.Contains(EventTypes.OrdersChanged)
                ? mission.LastRun
                : Math.Max(mission.LastRun, mission.Published?.Run ?? 0);
            after ??= Math.Max(0, lastEnded - 1);
            while (lastEnded > after)
            {
                var runs = (await store.ListRunsAfterAsync(id, after.Value, PageSize)).Where(run => run.Number <= lastEnded).ToList();
                var announcements = await Task.WhenAll(runs.Select(run => AnnouncementsOfAsync(store, run, wanted)));
                if (announcements.SelectMany(each => each).ToArray() is [_, ..] found)
                {
                    return TypedResults.Ok(found);
                }

                after = runs is [.., var last] ? last.Number : lastEnded;
            }

            if (patience.IsCancellationRequested)
            {
                return TypedResults.Ok<CloudEvent[]>([]);
            }

            await Task.Delay(CheckInterval, patience.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }

        return CommonRoutes.NotFound($"There is no mission '{id}'.");
    }
}
