using Orbitflow.Contracts;
using Orbitflow.Desk;
using Orbitflow.Orders;
using Orbitflow.Storage;

namespace Orbitflow.Publisher;

/// <summary>Sums up a mission's ledger. HTTP and the command line both ask here.</summary>
internal sealed class ResultsDesk(PlanningStore store)
{
    public static readonly string[] Columns =
    [
        "group", "id", "images", "rejected", "ordersDelivered", "ordersExpired", "ordersLate", "score", "medianLatencySeconds", "contacts",
        "contactSeconds", "megabytesSent", "cost",
    ];

    [Flags]
    private enum Subjects
    {
        Images = 1,
        Orders = 2,
        Contacts = 4,
        All = Images | Orders | Contacts,
    }

    /// <summary>One row for the total, and one for each entry of each list.</summary>
    public static IEnumerable<object?[]> RowsOf(MissionResults results) =>
        from list in new (string Name, IReadOnlyList<ResultFigures> Entries)[]
        {
            ("total", [results.Total]), ("day", results.Days), ("customer", results.Customers), ("tier", results.Tiers),
            ("satellite", results.Satellites), ("station", results.Stations),
        }
        from each in list.Entries
        select new object?[]
        {
            list.Name, each.Id, each.Images, each.Rejected, each.OrdersDelivered, each.OrdersExpired, each.OrdersLate, each.Score,
            each.MedianLatencySeconds, each.Contacts, each.ContactSeconds, each.MegabytesSent, each.Cost,
        };

    public static Action<Stream> SheetOf(MissionResults results) => stream => Sheet.Write(stream, Columns, RowsOf(results));

    /// <param name="mission">Null means the store's only one.</param>
    /// <param name="from">Null leaves that end open.</param>
    /// <param name="to">The first moment that does not count.</param>
    public async Task<MissionResults> SumAsync(string? mission, DateTimeOffset? from, DateTimeOffset? to)
    {
        if (from >= to)
        {
            throw new AuditException("the span must end after it begins", notFound: false);
        }

        var record = await new AuditTrail(store).MissionAsync(mission);
        var entries = await (await OrderBook.ReadLedgerAsync(store, record)).Days.BetweenAsync(from, to);
        List<ResultFigures> By(Func<LedgerEntry, string?> idOf, Subjects subjects) =>
        [
            .. entries.GroupBy(idOf).Where(group => group.Key is not null).OrderBy(group => group.Key, StringComparer.Ordinal)
                .Select(group => FiguresOf(group, subjects) with { Id = group.Key }),
        ];
        return new()
        {
            Mission = record.Id,
            From = from,
            To = to,
            Total = FiguresOf(entries, Subjects.All),
            Days = By(entry => $"{entry.At.UtcDay():O}", Subjects.All),
            Customers = By(entry => entry.Customer, Subjects.Images | Subjects.Orders),
            Tiers = By(entry => entry.Tier, Subjects.Images | Subjects.Orders),
            Satellites = By(entry => entry.Satellite, Subjects.Images | Subjects.Contacts),
            Stations = By(entry => entry.Station, Subjects.Contacts),
        };
    }

    private static ResultFigures FiguresOf(IEnumerable<LedgerEntry> entries, Subjects subjects)
    {
        var byKind = entries.ToLookup(entry => entry.Kind);
        IEnumerable<LedgerEntry>? Of(EntryKind kind, Subjects subject) => subjects.HasFlag(subject) ? byKind[kind] : null;
        var (images, contacts) = (Of(EntryKind.Image, Subjects.Images), Of(EntryKind.Contact, Subjects.Contacts));
        var delivered = Of(EntryKind.OrderDelivered, Subjects.Orders);
        double[] latencies = [.. byKind[EntryKind.Image].Select(image => image.LatencySeconds).OfType<double>().Order()];
        return new()
        {
            Images = images?.Count(),
            Rejected = images?.Count(image => image.IsRejected == true),
            OrdersDelivered = delivered?.Count(),
            OrdersExpired = Of(EntryKind.OrderExpired, Subjects.Orders)?.Count(),
            OrdersLate = delivered?.Count(order => order.IsLate == true),
            Score = Rounded(images?.Where(image => image is { IsRejected: null, IsLate: null }).Sum(image => image.Score)),
            MedianLatencySeconds = latencies.Length == 0
                ? null
                : Rounded((latencies[(latencies.Length - 1) / 2] + latencies[latencies.Length / 2]) / 2),
            Contacts = contacts?.Count(),
            ContactSeconds = Rounded(contacts?.Sum(contact => contact.Seconds)),
            MegabytesSent = Rounded(contacts?.Sum(contact => contact.Megabytes)),
            Cost = Rounded(Of(EntryKind.Payment, Subjects.Contacts)?.Sum(payment => payment.Cost)),
        };
    }

    private static double? Rounded(double? figure) => figure is { } value ? Math.Round(value, 6) : null;
}
