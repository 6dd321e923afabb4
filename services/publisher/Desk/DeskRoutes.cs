using Microsoft.AspNetCore.Mvc;
using Orbitflow.Contracts;
using Orbitflow.Hosting;
using Orbitflow.Storage;

namespace Orbitflow.Publisher;

/// <summary>Orders and bookings over HTTP.</summary>
internal static class DeskRoutes
{
    public static void MapDesk(this IEndpointRouteBuilder routes)
    {
        var mission = routes.MapGroup("/missions/{id}")
            .WithTags("Order desk")
            .AddEndpointFilter(ReviewEndpoints.AnswerProblemsAsync)
            .ProducesProblem(StatusCodes.Status400BadRequest)
            .ProducesProblem(StatusCodes.Status404NotFound);
        mission.MapGet("/orders", OrdersAsync)
            .WithSummary("Every order, in the order in which they came")
            .WithDescription("With `format=csv`, or `Accept: text/csv`, all of them as one sheet.")
            .Produces<Listing<OrderState>>();
        mission.MapGet("/order-counts", ([FromServices] PlanningStore store, string id) => new OrderDesk(store).CountAsync(id))
            .WithSummary("How many orders have each status");
        mission.MapGet("/orders/{**target}", ([FromServices] PlanningStore store, string id, string target) =>
                new OrderDesk(store).FindAsync(id, CommonRoutes.Unescaped(target)))
            .WithSummary("The newest order under an id, with its images and its history");
        mission.MapGet("/bookings", BookingsAsync)
            .WithSummary("What to ask each provider for, what to keep and what to give back, earliest first")
            .WithDescription("With `format=csv`, or `Accept: text/csv`, all of them as one sheet.")
            .Produces<Listing<BookingEntry>>();
    }

    private static async Task<IResult> OrdersAsync(
        [FromServices] PlanningStore store,
        HttpRequest request,
        string id,
        string? status,
        string? cursor,
        int? limit,
        string? format,
        bool excel = false) =>
        WantsSheet(request, format)
            ? ReviewEndpoints.Written(Sheet.MediaType, Sheet.Marked(excel, await new OrderDesk(store).SheetAsync(id, status)))
            : TypedResults.Ok(await new OrderDesk(store).ListAsync(id, status, new(cursor, limit)));

    private static async Task<IResult> BookingsAsync(
        [FromServices] PlanningStore store,
        HttpRequest request,
        string id,
        string? state,
        string? cursor,
        int? limit,
        string? format,
        bool excel = false) =>
        WantsSheet(request, format)
            ? ReviewEndpoints.Written(Sheet.MediaType, Sheet.Marked(excel, await new BookingDesk(store).SheetAsync(id, state)))
            : TypedResults.Ok(new Paging(cursor, limit).Of(await new BookingDesk(store).ListAsync(id, state)));

    private static bool WantsSheet(HttpRequest request, string? format) => format switch
    {
        null => request.Headers.Accept.ToString().StartsWith("text/csv", StringComparison.Ordinal),
        "json" or "csv" => format == "csv",
        _ => throw new AuditException($"the format must be json or csv, not '{format}'", notFound: false),
    };
}
