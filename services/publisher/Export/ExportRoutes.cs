using Microsoft.AspNetCore.Mvc;
using Orbitflow.Contracts;
using Orbitflow.Storage;

namespace Orbitflow.Publisher;

/// <summary>Exports and uploads over HTTP.</summary>
internal static class ExportRoutes
{
    private const string WarningHeader = "Orbitflow-Warning";

    public static void MapExports(this IEndpointRouteBuilder routes)
    {
        var mission = routes.MapGroup("/missions/{id}")
            .WithTags("Order desk")
            .AddEndpointFilter(ReviewEndpoints.AnswerProblemsAsync)
            .ProducesProblem(StatusCodes.Status400BadRequest)
            .ProducesProblem(StatusCodes.Status404NotFound);
        mission.MapGet("/export", ExportAsync)
            .WithSummary("The published schedule, or a run's, as csv, contacts, commands, upload, aem, ics, czml or geojson")
            .WithDescription(
                "`satellite`, `station`, `from` and `to` choose a part of it, and `since` what has changed since that revision. "
                + $"The header {WarningHeader} says so if `from` reaches further back than the store does.")
            .Produces<string>(contentType: "text/csv");
        mission.MapGet("/uploads", UploadsAsync)
            .WithSummary("The upload that is due for each satellite whose commands have changed")
            .WithDescription("Of the published schedule, or of the run that `run` names. `satellite` and `station` choose among them.");
    }

    private static async Task<IResult> ExportAsync(
        [FromServices] PlanningStore store, HttpResponse response, string id, [AsParameters] ExportQuery query)
    {
        var audit = await new AuditTrail(store).RunAsync(id, query.Run);
        var part = new ExportPart(query.Satellite, query.Station, TimeOf("from", query.From), TimeOf("to", query.To));
        var export = await ScheduleExport.OfAsync(audit, part, query.Since);
        var type = ScheduleExport.MediaTypeOf(query.Format);
        response.Headers[WarningHeader] = export.WarningsOf(query.Format).ToArray();
        return ReviewEndpoints.Written(type, Sheet.Marked(query.Excel == true && type == Sheet.MediaType, export.Whole(query.Format)));
    }

    private static async Task<List<SatelliteUpload>> UploadsAsync(
        [FromServices] PlanningStore store, string id, int? run, string? satellite, string? station) =>
        (await ScheduleExport.OfAsync(await new AuditTrail(store).RunAsync(id, run), new(satellite, station), sinceRevision: null))
            .Uploads();

    internal static DateTimeOffset? TimeOf(string name, string? text) => string.IsNullOrEmpty(text) ? null
        : NodaTime.Text.OffsetDateTimePattern.Rfc3339.Parse(text.Replace(' ', '+')) is { Success: true } parsed
            ? parsed.Value.ToDateTimeOffset()
        : throw new AuditException($"{name} must be a time such as 2026-04-28T06:00:00Z, not '{text}'", notFound: false);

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
