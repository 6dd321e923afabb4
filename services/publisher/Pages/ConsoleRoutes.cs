using Microsoft.AspNetCore.Mvc;
using Orbitflow.Contracts;
using Orbitflow.Desk;
using Orbitflow.Flight;
using Orbitflow.Hosting;
using Orbitflow.Storage;

namespace Orbitflow.Publisher;

/// <summary>What the console needs beyond the other routes. Each answer stays small however many orders a mission has.</summary>
internal static class ConsoleRoutes
{
    public static void MapConsole(this IEndpointRouteBuilder routes, PipelineOptions options)
    {
        var mission = routes.MapGroup("/missions/{id}").AddEndpointFilter(ReviewEndpoints.AnswerProblemsAsync);
        mission.MapGet("/alerts", AlertsAsync)
            .WithTags("Missions")
            .WithSummary("What needs an operator's attention, worst first")
            .ProducesProblem(StatusCodes.Status404NotFound);
        mission.MapGet("/setup", ([FromServices] PlanningStore store, string id) => SetupAsync(store, id, options))
            .ExcludeFromDescription();
        mission.MapGet("/definitions", DefinitionsAsync).ExcludeFromDescription();
    }

    private static async Task<Listing<Alert>> AlertsAsync([FromServices] PlanningStore store, string id, string? cursor, int? limit)
    {
        var record = await new AuditTrail(store).MissionAsync(id);
        List<Alert> alerts = [];
        if (record.LastRun > (record.Published?.Run ?? 0) && await store.GetRunAsync(id, record.LastRun) is { Failure: { } failure } run)
        {
            var standing = record.Published is null ? "The mission has no plan" : "The plan is out of date";
            alerts.Add(new(AlertLevel.Critical, AlertTopic.History,
                $"{standing}, because run {run.Number} failed: {failure.Reason}")
            { Run = run.Number });
        }

        if (record.Published is { } published)
        {
            var planned = await store.Artifacts.GetMissionAsync(published.MissionArtifact);
            alerts.AddRange(Alerts.Of(planned, await store.Artifacts.GetAsync<Schedule>(published.Schedule)));
        }

        return new Paging(cursor, limit).Of(alerts);
    }

    private static async Task<Setup> SetupAsync(PlanningStore store, string id, PipelineOptions options)
    {
        var (mission, schedule) = await NewestAsync(store, id);
        var carriers = (schedule?.Uplinks ?? []).Select(uplink => uplink.Contact).ToHashSet();
        var contacts = (schedule?.Activities ?? []).Where(activity => carriers.Contains(activity.Id)).ToDictionary(activity => activity.Id);
        return new(
            mission with
            {
                Targets = [.. mission.Targets.Where(order => order.Area is null).Take(1)],
                Satellites = [.. mission.Satellites.Select(satellite => satellite with { Ephemeris = null, OnBoard = null })],
                Clouds = null,
                Reported = null,
                QuotaUsed = null,
                Rejected = null,
            },
            options.FollowWallClock,
            schedule?.Record?.Since ?? mission.Horizon.Start,
            [.. (schedule?.Uplinks ?? []).Select(uplink => new UploadDue(uplink, contacts.GetValueOrDefault(uplink.Contact ?? "")))],
            schedule?.SuspendedPins ?? []);
    }

    private static async Task<Definitions> DefinitionsAsync(
        [FromServices] PlanningStore store, string id, [FromQuery] string[] target, [FromQuery] string[] activity)
    {
        var (mission, schedule) = await NewestAsync(store, id);
        var recorded = (schedule?.Record?.Satellites ?? []).SelectMany(record => record.Commands).Select(Commands.AsFlown);
        var activities = (schedule?.Activities ?? []).Concat(recorded).IntersectBy(activity, each => each.Id).ToList();
        return new([.. mission.Targets.IntersectBy(target.Concat(activities.Select(each => each.Target)), order => order.Id)], activities);
    }

    private static async Task<(Mission Mission, Schedule? Schedule)> NewestAsync(PlanningStore store, string id)
    {
        var record = await new AuditTrail(store).MissionAsync(id);
        return (
            await store.Artifacts.GetMissionAsync(record.NewestMissionArtifact),
            record.Published is { } published ? await store.Artifacts.GetAsync<Schedule>(published.Schedule) : null);
    }

    /// <param name="Mission">Without its bulk. Its one order stands for a typical one.</param>
    /// <param name="FollowsWallClock">Whether an event with no time counts as sent now.</param>
    /// <param name="RecordSince">The earliest moment that events still reach. One dated then leaves the clock alone.</param>
    /// <param name="Uploads">For each satellite that hears of plans by upload.</param>
    /// <param name="SuspendedPins">The published schedule's.</param>
    internal sealed record Setup(
        Mission Mission, bool FollowsWallClock, DateTimeOffset RecordSince, IReadOnlyList<UploadDue> Uploads,
        IReadOnlyList<SuspendedPin> SuspendedPins);

    internal sealed record UploadDue(UplinkContact Uplink, Activity? Contact);

    /// <summary>The orders and activities that were asked for, and the orders of those activities.</summary>
    internal sealed record Definitions(IReadOnlyList<Target> Targets, IReadOnlyList<Activity> Activities);
}
