using Microsoft.AspNetCore.Mvc;
using Orbitflow.Contracts;
using Orbitflow.Hosting;
using Orbitflow.Storage;

namespace Orbitflow.Publisher;

/// <summary>Orders and exports over HTTP.</summary>
internal static class DeskRoutes
{
    private const string Csv = "text/csv; charset=utf-8";

    public static void MapOrders(this IEndpointRouteBuilder routes)
    {
        var mission = routes.MapGroup("/missions/{id}")
            .WithTags("Order desk")
            .AddEndpointFilter(ReviewEndpoints.AnswerProblemsAsync)
            .ProducesProblem(StatusCodes.Status400BadRequest)
            .ProducesProblem(StatusCodes.Status404NotFound);
        mission.MapGet("/orders", ListAsync)
            .WithSummary("Every order, in the order in which they came")
            .WithDescription("With `format=csv`, or `Accept: text/csv`, all of them as one sheet.")
            .Produces<Listing<OrderState>>();
        mission.MapGet("/order-counts", ([FromServices] PlanningStore store, string id) => new OrderDesk(store).CountAsync(id))
            .WithSummary("How many orders have each status");
        mission.MapGet("/orders/{**target}", ([FromServices] PlanningStore store, string id, string target) =>
                new OrderDesk(store).FindAsync(id, CommonRoutes.Unescaped(target)))
            .WithSummary("The newest order under an id, with its images and its history");
        mission.MapGet("/export", ExportAsync)
            .WithSummary("The published schedule, or a run's, as csv, contacts, commands, aem, ics, czml or geojson")
            .WithDescription(
                "`satellite`, `station`, `from` and `to` choose a part of it, and `since` what has changed since that revision.")
            .Produces<string>(contentType: "text/csv");
    }

    private static async Task<IResult> ListAsync(
        [FromServices] PlanningStore store, HttpRequest request, string id, string? status, string? cursor, int? limit, string? format,
        bool excel = false)
    {
        var desk = new OrderDesk(store);
        return (format ?? (request.Headers.Accept.ToString().StartsWith("text/csv", StringComparison.Ordinal) ? "csv" : "json")) switch
        {
            "json" => TypedResults.Ok(await desk.ListAsync(id, status, new(cursor, limit))),
            "csv" => ReviewEndpoints.Written(Csv, Marked(excel, await desk.SheetAsync(id, status))),
            _ => throw new AuditException($"the format must be json or csv, not '{format}'", notFound: false),
        };
    }

    private static async Task<IResult> ExportAsync([FromServices] PlanningStore store, string id, [AsParameters] ExportQuery query)
    {
        var audit = await new AuditTrail(store).RunAsync(id, query.Run);
        var part = new ExportPart(query.Satellite, query.Station, TimeOf("from", query.From), TimeOf("to", query.To));
        var export = await ScheduleExport.OfAsync(audit, part, query.Since);
        var type = ScheduleExport.MediaTypeOf(query.Format);
        return ReviewEndpoints.Written(type, Marked(query.Excel == true && type == Csv, export.Whole(query.Format)));
    }

    private static DateTimeOffset? TimeOf(string name, string? text) => string.IsNullOrEmpty(text) ? null
        : NodaTime.Text.OffsetDateTimePattern.Rfc3339.Parse(text.Replace(' ', '+')) is { Success: true } parsed
            ? parsed.Value.ToDateTimeOffset()
        : throw new AuditException($"{name} must be a time such as 2026-04-28T06:00:00Z, not '{text}'", notFound: false);

    private static Action<Stream> Marked(bool forExcel, Action<Stream> write) => stream =>
    {
        stream.Write(forExcel ? System.Text.Encoding.UTF8.Preamble : []);
        write(stream);
    };

    internal sealed record ExportQuery(
        [FromQuery(Name = "format")] string Format,
        [FromQuery(Name = "run")] int? Run,
        [FromQuery(Name = "satellite")] string? Satellite,
        [FromQuery(Name = "station")] string? Station,
        [FromQuery(Name = "from")] string? From,
        [FromQuery(Name = "to")] string? To,
        [FromQuery(Name = "since")] int? Since,
        [FromQuery(Name = "excel")] bool? Excel);
}
