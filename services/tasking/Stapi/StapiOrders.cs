using System.Text.Json;
using System.Text.Json.Nodes;
using Orbitflow.Contracts;
using Orbitflow.Desk;
using Orbitflow.Storage;

namespace Orbitflow.Tasking;

/// <summary>What a customer asked for, in their own words.</summary>
/// <param name="Id">Also the id of its target, and of the event that added that.</param>
/// <param name="Product">The product's id.</param>
/// <param name="Created">The mission's clock then.</param>
/// <param name="Interval">As start/end.</param>
/// <param name="Body">The request.</param>
internal sealed record PlacedOrder(string Id, string Product, DateTimeOffset Created, string Interval, JsonObject Body);

/// <summary>One mission's STAPI orders. Each is an ordinary event; only the request is kept beside the order book.</summary>
internal sealed class StapiOrders(PlanningStore store, MissionRecord mission)
{
    private const string Source = "/orbitflow/stapi";

    private readonly DeskShelf<PlacedOrder> shelf = new(store, mission.Id, "stapi");

    public async Task<PlacedOrder> PlaceAsync(TaskingService tasking, StapiProduct product, StapiRequest request, Mission current)
    {
        var now = mission.Current.Now ?? current.Horizon.Start;
        if (request.End <= now)
        {
            throw new StapiException("datetime", $"the interval has ended by the mission's clock, {OrbitflowJson.FormatTime(now)}");
        }

        var id = Guid.CreateVersion7().ToString();
        var entry = request.Entry(id);
        StapiRequest.Resolve(entry, current);

        // The request goes first. If its event is then lost, the book has no such order, and it is never shown.
        var placed = new PlacedOrder(id, product.Id, now, StapiRequest.IntervalText(request.Start, request.End), request.Body);
        await shelf.UpdateAsync(id, _ => placed);
        await tasking.AcceptAsync(new()
        {
            Id = id,
            Source = Source,
            Type = EventTypes.TargetsAdded,
            Subject = mission.Id,
            Time = now,
            Data = JsonSerializer.SerializeToElement(new { targets = new[] { entry } }),
        });
        return placed;
    }

    public async Task<(PlacedOrder Placed, OrderState State)?> FindAsync(string id) =>
        await shelf.GetAsync(id) is { } placed && await (await OrderBook.ReadAsync(store, mission)).FindAsync(id) is { } state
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
            found.AddRange(wanted.Where(placed => states.ContainsKey(placed.Id)).Select(placed => (placed, states[placed.Id])));
            after = last.Id;
        }

        return [.. found.Take(count)];
    }
}
