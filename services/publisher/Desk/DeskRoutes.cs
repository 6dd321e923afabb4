using Microsoft.AspNetCore.Mvc;
using Orbitflow.Contracts;
using Orbitflow.Hosting;
using Orbitflow.Storage;

namespace Orbitflow.Publisher;

/// <summary>Orders over HTTP.</summary>
internal static class DeskRoutes
{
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
    }

    private static async Task<IResult> ListAsync(
        [FromServices] PlanningStore store, HttpRequest request, string id, string? status, string? cursor, int? limit, string? format,
        bool excel = false)
    {
        var desk = new OrderDesk(store);
        return (format ?? (request.Headers.Accept.ToString().StartsWith("text/csv", StringComparison.Ordinal) ? "csv" : "json")) switch
        {
            "json" => TypedResults.Ok(await desk.ListAsync(id, status, new(cursor, limit))),
            "csv" => ReviewEndpoints.Written(Sheet.MediaType, Sheet.Marked(excel, await desk.SheetAsync(id, status))),
            _ => throw new AuditException($"the format must be json or csv, not '{format}'", notFound: false),
        };
    }
}
