using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Mvc;
using Orbitflow.Artifacts;
using Orbitflow.Contracts;
using Orbitflow.Storage;

namespace Orbitflow.Publisher;

/// <summary>The audit routes and the live page.</summary>
public static class ReviewEndpoints
{
    private const string Html = "text/html; charset=utf-8";

    public static void MapReview(this IEndpointRouteBuilder routes)
    {
        // The page holds no data, and asks for a key when the routes below want one.
        routes.MapGet("/", () => Written(Html, stream => Page.Live.Write(stream))).AllowAnonymous().ExcludeFromDescription();

        var missions = routes.MapGroup("/missions")
            .WithTags("Audit")
            .AddEndpointFilter(AnswerProblemsAsync)
            .ProducesProblem(StatusCodes.Status400BadRequest)
            .ProducesProblem(StatusCodes.Status404NotFound);
        missions.MapGet("", ([FromServices] PlanningStore store, string? cursor, int? limit) =>
                new AuditTrail(store).MissionsAsync(new(cursor, limit)))
            .WithSummary("The missions, by id");
        missions.MapGet("/{id}/runs", ([FromServices] PlanningStore store, string id, string? cursor, int? limit) =>
                new AuditTrail(store).RunsAsync(id, new(cursor, limit)))
            .WithSummary("A mission's runs, newest first");
        missions.MapGet("/{id}/history", ([FromServices] PlanningStore store, string id, string? cursor, int? limit, bool brief = false) =>
                new AuditTrail(store) { OmitsLargeData = brief }.HistoryAsync(id, new(cursor, limit)))
            .WithSummary("All of a mission's events, oldest first, with who sent each")
            .WithDescription("With `brief=true`, data of over 16 KB is left out.");
        MapRun(missions.MapGroup("/{id}/runs/{run:int}"));
    }

    private static void MapRun(RouteGroupBuilder run)
    {
        Map("", "A run's state, settings, timings, check and hashes", audit => Task.FromResult(audit.Entry));
        Map("/mission", "The revision that it planned", audit => audit.MissionAsync());
        Map("/schedule", "The schedule that it made", audit => audit.ScheduleAsync());
        MapList("/events", "The events that it answers", (audit, paging) => audit.EventsAsync(paging));
        MapList("/changes", "What it changed", (audit, paging) => audit.ChangesAsync(paging));
        MapList("/graphs", "Each graph's size before and after pruning", (audit, paging) => audit.GraphSizesAsync(paging));
        MapList("/progress", "Objective and bound over time", (audit, paging) => audit.ProgressAsync(paging));
        MapList("/hashes", "Every artifact that it read or made", (audit, paging) => audit.HashesAsync(paging));
        MapList("/limits", "What more time at each station would be worth", (audit, paging) => audit.LimitsAsync(paging));
        MapList("/budget", "What each day spends, and what more money would be worth", (audit, paging) => audit.BudgetAsync(paging));
        run.MapGet("/windows", async ([AsParameters] RunRoute route, string? satellite, string? site, string? cursor, int? limit) =>
            await (await route.OpenAsync()).WindowsAsync(satellite, site, new(cursor, limit))).WithSummary("Its windows");
        run.MapGet("/nodes", async ([AsParameters] RunRoute route, string satellite, string? cursor, int? limit) =>
            await (await route.OpenAsync()).NodesAsync(satellite, new(cursor, limit))).WithSummary("One satellite's nodes");
        run.MapGet("/edges", async ([AsParameters] RunRoute route, string satellite, string? cursor, int? limit) =>
            await (await route.OpenAsync()).EdgesAsync(satellite, new(cursor, limit))).WithSummary("One satellite's edges");
        run.MapGet("/explanation", async ([AsParameters] RunRoute route, string target) =>
            await (await route.OpenAsync()).ExplainAsync(target)).WithSummary("One target's windows, and what won each");
        run.MapGet("/report.html", ([AsParameters] RunRoute route) => DrawnAsync(route, Html, ReportWriter.Write))
            .WithSummary("Its report, as one file")
            .Produces<string>(contentType: "text/html");
        run.MapGet("/view", ([AsParameters] RunRoute route) => DrawnAsync(route, "application/json", PlanView.Write))
            .ExcludeFromDescription();

        void Map<T>(string path, string summary, Func<RunAudit, Task<T>> answer) =>
            run.MapGet(path, async ([AsParameters] RunRoute route) => await answer(await route.OpenAsync())).WithSummary(summary);

        void MapList<T>(string path, string summary, Func<RunAudit, Paging, Task<Listing<T>>> answer) =>
            run.MapGet(path, async ([AsParameters] RunRoute route, string? cursor, int? limit) =>
                await answer(await route.OpenAsync(), new(cursor, limit))).WithSummary(summary);
    }

    private static async Task<FileContentHttpResult> DrawnAsync(RunRoute route, string type, Action<Stream, Mission, Schedule, Plan> draw)
    {
        var audit = await route.OpenAsync();
        var (mission, schedule, plan) = (await audit.MissionAsync(), await audit.ScheduleAsync(), await audit.PlanAsync());
        return Written(type, stream => draw(stream, mission, schedule, plan));
    }

    // Kestrel refuses synchronous writes, so the body is put together first.
    internal static FileContentHttpResult Written(string type, Action<Stream> write)
    {
        using var body = new MemoryStream();
        write(body);
        return TypedResults.Bytes(body.GetBuffer().AsMemory(0, (int)body.Length), type);
    }

    internal static async ValueTask<object?> AnswerProblemsAsync(EndpointFilterInvocationContext context, EndpointFilterDelegate next)
    {
        try
        {
            return await next(context);
        }
        catch (AuditException problem)
        {
            return TypedResults.Problem(
                problem.Message, statusCode: problem.NotFound ? StatusCodes.Status404NotFound : StatusCodes.Status400BadRequest);
        }
    }

    internal sealed record RunRoute(
        [FromServices] PlanningStore Store, [FromRoute(Name = "id")] string Id, [FromRoute(Name = "run")] int Run)
    {
        public Task<RunAudit> OpenAsync() => new AuditTrail(Store).RunAsync(Id, Run);
    }
}
