using Orbitflow.Contracts;
using Orbitflow.Storage;

namespace Orbitflow.Desk;

/// <summary>The one document of an order book, which names its pages.</summary>
/// <param name="SubmittedRevision">The fresh start that it belongs to.</param>
/// <param name="Run">The last run whose schedule it holds.</param>
/// <param name="Pages">In the order in which their orders came.</param>
/// <param name="LastChange">The <see cref="OrdersChange"/> of that run.</param>
internal sealed record BookHead(int SubmittedRevision, int Run, IReadOnlyList<StoredPage> Pages, ArtifactRef? LastChange = null)
{
    /// <summary>The pages of the mission's <see cref="Ledger"/>. Null in a book of version 0.2.0, which had none.</summary>
    public IReadOnlyDictionary<DateOnly, ArtifactRef>? Days { get; init; }
}

/// <param name="Orders">A list of <see cref="BookedOrder"/>.</param>
/// <param name="Ids">Their ids alone, so that a search need not read them.</param>
/// <param name="Counts">Of its orders, by status.</param>
/// <param name="IsClosed">Whether all its orders are.</param>
internal sealed record StoredPage(ArtifactRef Orders, ArtifactRef Ids, int[] Counts, bool IsClosed)
{
    /// <summary>Those that its orders name, so that one customer's list need not read the others' pages. Null if not known.</summary>
    public string[]? Customers { get; init; }
}

/// <summary>Orders that came one after another. Those of one day are together, so old pages are never read or written again.</summary>
internal sealed class BookPage
{
    public const int Capacity = 256;

    private readonly StoredPage? stored;
    private readonly BookedOrder[]? unsaved;
    private readonly int[] counts;

    public BookPage(StoredPage stored)
    {
        this.stored = stored;
        counts = stored.Counts;
        IsClosed = stored.IsClosed;
    }

    public BookPage(BookedOrder[] orders)
    {
        unsaved = orders;
        counts = [.. Enum.GetValues<OrderStatus>().Select(status => orders.Count(order => order.State.Status == status))];
        IsClosed = Array.TrueForAll(orders, order => order.IsClosed);
    }

    public bool IsClosed { get; }

    public int CountOf(OrderStatus? status) => status is { } one ? counts[(int)one] : counts.Sum();

    public bool MayHoldOrdersOf(string? customer) => customer is null || stored?.Customers?.Contains(customer) != false;

    public static async Task<BookedOrder[][]> ReadAsync(ArtifactStore artifacts, IReadOnlyList<BookPage> pages)
    {
        var read = new Queue<BookedOrder[]>(
            await artifacts.GetAllAsync<BookedOrder[]>(pages.Select(page => page.stored?.Orders).OfType<ArtifactRef>()));
        return [.. pages.Select(page => page.unsaved ?? read.Dequeue())];
    }

    public static async Task<string[][]> ReadIdsAsync(ArtifactStore artifacts, IReadOnlyList<BookPage> pages)
    {
        var read = new Queue<string[]>(await artifacts.GetAllAsync<string[]>(pages.Select(page => page.stored?.Ids).OfType<ArtifactRef>()));
        return [.. pages.Select(page => page.unsaved is null ? read.Dequeue() : page.UnsavedIds())];
    }

    /// <summary>Writes those that have changed, in few calls.</summary>
    public static async Task<List<StoredPage>> SaveAsync(ArtifactStore artifacts, IReadOnlyList<BookPage> pages)
    {
        var changed = pages.Where(page => page.stored is null).ToList();
        var orders = new Queue<ArtifactRef>(await artifacts.AddAllAsync("orders", changed.Select(page => page.unsaved)));
        var ids = new Queue<ArtifactRef>(await artifacts.AddAllAsync("orderids", changed.Select(page => page.UnsavedIds())));
        return [.. pages.Select(page => page.stored ?? new(orders.Dequeue(), ids.Dequeue(), page.counts, page.IsClosed)
        {
            Customers = [.. page.unsaved!.Select(order => order.State.Customer).OfType<string>().Distinct()],
        })];
    }

    private string[] UnsavedIds() => Array.ConvertAll(unsaved!, order => order.Order.Id);
}
