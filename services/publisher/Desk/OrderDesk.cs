using Orbitflow.Contracts;
using Orbitflow.Desk;
using Orbitflow.Storage;

namespace Orbitflow.Publisher;

/// <summary>A mission's orders. HTTP and the command line both ask here. A null mission means the store's only one.</summary>
public sealed class OrderDesk(PlanningStore store)
{
    internal OrderFilter Filter { get; init; } = new();

    public async Task<Listing<OrderState>> ListAsync(string? mission, string? status, Paging paging)
    {
        var book = await OpenAsync(mission);
        var found = await Passing(book, status, paging.Number ?? 0).Take(paging.Size + 1).ToListAsync();
        var page = paging.From(found, last => last.Place + 1);
        return new([.. page.Items.Select(each => each.Order)], page.Next);
    }

    public async Task<OrderState> FindAsync(string? mission, string target) =>
        (await (await OpenAsync(mission)).FindAsync(target) is { } order ? Filter.Apply(order) : null)
            ?? throw new AuditException($"the mission has had no order '{target}'");

    /// <summary>By status, in the order in which an order passes through them.</summary>
    public async Task<IReadOnlyDictionary<OrderStatus, int>> CountAsync(string? mission)
    {
        var book = await OpenAsync(mission);
        var counts = Filter.PassesAll
            ? null
            : await Passing(book, status: null).CountBy(each => each.Order.Status).ToDictionaryAsync();
        return Enum.GetValues<OrderStatus>()
            .ToDictionary(status => status, status => counts?.GetValueOrDefault(status) ?? book.Count(status));
    }

    /// <summary>Reads the orders, and gives what writes them as CSV. The satellite and times are those of an order's last image.</summary>
    public async Task<Action<Stream>> SheetAsync(string? mission, string? status)
    {
        var orders = await Passing(await OpenAsync(mission), status).Select(each => each.Order).ToListAsync();
        return stream => Sheet.Write(
            stream,
            ["target", "name", "score", "status", "since", "images", "satellite", "start", "deliveredAt", "coveredShare", "reason",
                "detail", "customer", "tier", "late", "guarantee", "rejected"],
            orders.Select(RowOf));
    }

    private static object?[] RowOf(OrderState order)
    {
        var last = order.Images is [.., var image] ? image : null;
        return
        [
            order.Target, order.Name, order.Score, StatusNames.Of(order.Status),
            order.History.ChangesOfStatus() is [.., var step] ? step.Time : null,
            order.Images.Count, last?.Satellite, last?.Start, last?.DeliveredAt, order.CoveredShare, order.Reason, order.Detail,
            order.Customer, order.Tier, order.Late is true ? "true" : null,
            order.Guarantee is { } guarantee ? StatusNames.Of(guarantee) : null, order.Images.Count(each => each.Rejected == true),
        ];
    }

    private IAsyncEnumerable<(int Place, OrderState Order)> Passing(OrderBook book, string? status, int firstPlace = 0) =>
        from entry in book.ListAsync(StatusNames.Parse<OrderStatus>(status, "status"), firstPlace, Filter.Viewer ?? Filter.Customer)
        let order = Filter.Apply(entry.Order)
        where order is not null
        select (entry.Place, order);

    private async Task<OrderBook> OpenAsync(string? mission) =>
        await OrderBook.ReadAsync(store, await new AuditTrail(store).MissionAsync(mission));
}
