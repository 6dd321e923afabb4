using System.Security.Cryptography;
using System.Text.Json;
using System.Text.Json.Nodes;
using Orbitflow.Contracts;
using Orbitflow.Desk;
using Orbitflow.Hosting;
using Orbitflow.Storage;

namespace Orbitflow.Tasking;

/// <summary>What a customer asked for, in their own words.</summary>
/// <param name="Id">Also the id of its target, and of the event that added that.</param>
/// <param name="Product">The product's id.</param>
/// <param name="Created">The mission's clock then.</param>
/// <param name="Interval">As start/end.</param>
/// <param name="Body">The request.</param>
internal sealed record PlacedOrder(string Id, string Product, DateTimeOffset Created, string Interval, JsonObject Body)
{
    /// <summary>
    /// STAPI's reference models refuse an open end. So an open start is when the order was placed, and an open end is never.
    /// </summary>
    public string ClosedInterval() => Interval.Split('/') is [var start, var end]
        ? $"{(start == ".." ? OrbitflowJson.FormatTime(Created) : start)}/{(end == ".." ? "9999-12-31T23:59:59Z" : end)}"
        : Interval;
}

/// <summary>One mission's STAPI orders. Each is an ordinary event; only the request is kept beside the order book.</summary>
internal sealed class StapiOrders(PlanningStore store, MissionRecord mission, Caller caller)
{
    private const string Source = "/orbitflow/stapi";

    private readonly DeskShelf<PlacedOrder> shelf = new(store, mission.Id, "stapi");
    private readonly DeskShelf<PlacedOrder> byIdempotencyKey = new(store, mission.Id, "idempotency");

    /// <summary>A request that comes again with its idempotency key gets the first one's order.</summary>
    public async Task<(PlacedOrder Placed, OrderState? State)> PlaceAsync(
        TaskingService tasking, StapiProduct product, StapiRequest request, Mission current, string? idempotencyKey)
    {
        var keyName = idempotencyKey is null ? null : NameOf(idempotencyKey);
        if (keyName is not null && await byIdempotencyKey.GetAsync(keyName) is { } first
            && await FindAsync(Matching(first, product, request).Id) is { } known)
        {
            return known;
        }

        var now = NowIn(current);
        if (request.End <= now)
        {
            throw new StapiException("datetime", $"the interval has ended by the mission's clock, {OrbitflowJson.FormatTime(now)}");
        }

        var interval = StapiRequest.IntervalText(request.Start, request.End);
        var placed = new PlacedOrder(Guid.CreateVersion7().ToString(), product.Id, now, interval, request.Body);
        var entry = CustomerTerms.Apply(request.Entry(placed.Id, current), caller.Customer, current);
        StapiRequest.Resolve(entry, current);
        if (keyName is not null && await byIdempotencyKey.UpdateAsync(keyName, earlier => earlier is null ? placed : null) is null)
        {
            // An earlier try is under way, or lost its event. Under that order's id, the event is accepted only once.
            placed = Matching((await byIdempotencyKey.GetAsync(keyName))!, product, request);
            entry["id"] = placed.Id;
        }

        // The request goes first. If its event is then lost, the book has no such order, and it is never shown.
        await shelf.UpdateAsync(placed.Id, _ => placed);
        await tasking.AcceptFromAsync(caller, [Addition(placed.Id, entry, current)]);
        return (placed, null);
    }

    /// <summary>The event that places an order.</summary>
    public CloudEvent Addition(string id, JsonObject entry, Mission current) =>
        EventOf(id, EventTypes.TargetsAdded, current, new { targets = new[] { entry } });

    /// <summary>Cancels any order that the caller may see, however it was placed, if it still wants an image.</summary>
    /// <returns>The status that it had. Null if there is no such order.</returns>
    public async Task<OrderStatus?> CancelAsync(TaskingService tasking, string id, Mission current)
    {
        var state = (await (await OrderBook.ReadAsync(store, mission)).FindAsync(id))?.SeenBy(caller.Customer);

        // The book learns that an order has changed hands only from the next schedule.
        if (caller.Customer is not null && current.Targets.Any(order => order.Id == id && order.Customer != caller.Customer))
        {
            return null;
        }

        if (state?.Status is OrderStatus.Pending or OrderStatus.Planned)
        {
            var cancellation = EventOf(Guid.CreateVersion7().ToString(), EventTypes.TargetsCancelled, current, new TargetIds([id]));
            await tasking.AcceptFromAsync(caller, [cancellation]);
        }

        return state?.Status;
    }

    public async Task<(PlacedOrder Placed, OrderState State)?> FindAsync(string id) =>
        await shelf.GetAsync(id) is { } placed
            && (await (await OrderBook.ReadAsync(store, mission)).FindAsync(id))?.SeenBy(caller.Customer) is { } state
            ? (placed, state)
            : null;

    /// <summary>Oldest first.</summary>
    public async Task<List<(PlacedOrder Placed, OrderState State)>> ListAsync(string? product, string? after, int count)
    {
        var book = await OrderBook.ReadAsync(store, mission);
        List<(PlacedOrder, OrderState)> found = [];
        while (found.Count < count && await shelf.ListAsync(after, Math.Max(count, 100)) is [.., var last] page)
        {
            var wanted = page.Where(placed => (product ?? placed.Product) == placed.Product).ToList();
            var states = await book.FindAllAsync([.. wanted.Select(placed => placed.Id)]);
            found.AddRange(
                from placed in wanted
                let state = states.GetValueOrDefault(placed.Id)?.SeenBy(caller.Customer)
                where state is not null
                select (placed, state));
            after = last.Id;
        }

        return [.. found.Take(count)];
    }

    private static PlacedOrder Matching(PlacedOrder first, StapiProduct product, StapiRequest request) =>
        first.Product == product.Id && JsonNode.DeepEquals(first.Body, request.Body)
            ? first
            : throw new StapiException("", $"this {EventRelay.IdempotencyHeader} was used for another request, the order {first.Id}");

    /// <summary>Each customer has keys of its own, so that one cannot learn of another's order by guessing.</summary>
    private string NameOf(string idempotencyKey) =>
        Convert.ToHexStringLower(SHA256.HashData(JsonSerializer.SerializeToUtf8Bytes(new[] { caller.Customer, idempotencyKey })));

    private DateTimeOffset NowIn(Mission current) => mission.Current.Now ?? current.Horizon.Start;

    private CloudEvent EventOf<T>(string id, string type, Mission current, T data) =>
        new CloudEvent { Id = id, Source = Source, Type = type, Subject = mission.Id, Time = NowIn(current) }.WithData(data);
}
