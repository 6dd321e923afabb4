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
        var orders = mission.MapGroup("").WithMetadata(new OpenToCustomers());
        orders.MapGet("/orders", OrdersAsync)
            .WithSummary("Every order, in the order in which they came")
            .WithDescription("`q` is part of a name or id. With `format=csv`, or `Accept: text/csv`, all of them as one sheet.")
            .Produces<Listing<OrderState>>();
        orders.MapGet("/order-counts", ([AsParameters] OrdersRoute route) => route.Desk().CountAsync(route.Id))
            .WithSummary("How many orders have each status");
        orders.MapGet("/orders/{**target}", ([AsParameters] OrdersRoute route, string target) =>
                route.Desk().FindAsync(route.Id, CommonRoutes.Unescaped(target)))
            .WithSummary("The newest order under an id, with its images and its history");
        mission.MapGet("/stats", StatsAsync)
            .WithSummary("What was flown in a span of time: in all, and by day, customer, tier, satellite and station")
            .WithDescription("With `format=csv`, or `Accept: text/csv`, as one sheet.")
            .Produces<MissionResults>();
        mission.MapGet("/bookings", BookingsAsync)
            .WithSummary("What to ask each provider for, what to keep and what to give back, earliest first")
            .WithDescription("With `format=csv`, or `Accept: text/csv`, all of them as one sheet.")
            .Produces<Listing<BookingEntry>>();
    }

    private static async Task<IResult> OrdersAsync(
        [AsParameters] OrdersRoute route,
        string? status,
        string? customer,
        [FromQuery(Name = "q")] string? text,
        string? cursor,
        int? limit,
        string? format,
        bool excel = false) =>
        WantsSheet(route.Request, format)
            ? ReviewEndpoints.Written(Sheet.MediaType, Sheet.Marked(excel, await route.Desk(customer, text).SheetAsync(route.Id, status)))
            : TypedResults.Ok(await route.Desk(customer, text).ListAsync(route.Id, status, new(cursor, limit)));

    private static async Task<IResult> StatsAsync(
        [FromServices] PlanningStore store, HttpRequest request, string id, string? from, string? to, string? format, bool excel = false)
    {
        var results = await new ResultsDesk(store)
            .SumAsync(id, ExportRoutes.TimeOf(nameof(from), from), ExportRoutes.TimeOf(nameof(to), to));
        return WantsSheet(request, format)
            ? ReviewEndpoints.Written(Sheet.MediaType, Sheet.Marked(excel, ResultsDesk.SheetOf(results)))
            : TypedResults.Ok(results);
    }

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

    internal sealed record OrdersRoute([FromServices] PlanningStore Store, HttpRequest Request, [FromRoute(Name = "id")] string Id)
    {
        public OrderDesk Desk(string? customer = null, string? text = null) =>
            new(Store) { Filter = new(Caller.Of(Request).Customer, customer, text) };
    }
}
