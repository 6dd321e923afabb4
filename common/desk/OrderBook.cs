using Orbitflow.Contracts;
using Orbitflow.Flight;
using Orbitflow.Orders;
using Orbitflow.Storage;

namespace Orbitflow.Desk;

/// <summary>
/// Every order that a mission has had since it last started afresh, in the order in which they came. The publisher enters each
/// schedule. Whatever the stored book lacks, as in a command's store, a reader works out from the runs.
/// </summary>
public sealed class OrderBook
{
    private const string HeadName = "head";
    private const int RunsReadAtOnce = 50;
    private const int PagesReadAtOnce = 16;

    private readonly PlanningStore store;
    private readonly string mission;
    private readonly List<BookPage> pages;
    private int submittedRevision;
    private int lastRun;

    /// <summary>Null for a reader who wants only the orders.</summary>
    private Ledger? ledger;

    private OrderBook(PlanningStore store, string mission, BookHead? head)
    {
        this.store = store;
        this.mission = mission;
        pages = [.. (head?.Pages ?? []).Select(page => new BookPage(page))];
        submittedRevision = head?.SubmittedRevision ?? 0;
        lastRun = head?.Run ?? 0;
    }

    /// <summary>Writes nothing. Orders that no schedule has answered yet are pending.</summary>
    public static async Task<OrderBook> ReadAsync(PlanningStore store, MissionRecord record)
    {
        var book = new OrderBook(store, record.Id, await HeadShelf(store, record.Id).GetAsync(HeadName));
        await book.EnterRunsUpToAsync(record.Published?.Run ?? 0);
        if (record.Published?.Revision != record.Current.Number)
        {
            book.StartAfreshAt(record.Current.SubmittedRevision);
            await book.EnterAsync(await store.Artifacts.GetMissionAsync(record.Current.MissionArtifact), fates: null);
        }

        return book;
    }

    /// <summary>Enters a run's schedule in the stored book. Doing so twice is harmless.</summary>
    /// <returns>The <see cref="OrdersChange"/> that it brought. Null if a later run has been entered.</returns>
    public static async Task<ArtifactRef?> RecordAsync(PlanningStore store, RunRecord run)
    {
        var shelf = HeadShelf(store, run.Mission);
        while (true)
        {
            var head = await shelf.GetAsync(HeadName);
            if (head?.Run >= run.Number)
            {
                return head.Run == run.Number ? head.LastChange : null;
            }

            var (book, changes) = await WithRunAsync(store, head, run);
            var change = await store.Artifacts.AddAsync("orderschange", new OrdersChange(run.Mission, run.Revision, run.Number, changes));
            var next = new BookHead(book.submittedRevision, run.Number, await BookPage.SaveAsync(store.Artifacts, book.pages), change)
            {
                Days = await book.ledger!.Days.SaveAsync(),
            };
            await shelf.UpdateAsync(HeadName, latest => latest?.Run == head?.Run ? next : null);
        }
    }

    public int Count(OrderStatus? status) => pages.Sum(page => page.CountOf(status));

    /// <summary>From a place in the book on, each with its place. Places never change.</summary>
    public IAsyncEnumerable<(int Place, OrderState Order)> ListAsync(OrderStatus? status, int firstPlace = 0) =>
        ListAsync(status, firstPlace, customer: null);

    /// <summary>The newest order under an id.</summary>
    public async Task<OrderState?> FindAsync(string target) => (await FindAllAsync([target])).GetValueOrDefault(target);

    /// <summary>The same for several ids. Those that the book lacks are left out.</summary>
    public async Task<Dictionary<string, OrderState>> FindAllAsync(HashSet<string> targets)
    {
        Dictionary<string, OrderState> found = [];
        foreach (var some in Enumerable.Reverse(pages).Chunk(PagesReadAtOnce).TakeWhile(_ => found.Count < targets.Count))
        {
            var ids = await BookPage.ReadIdsAsync(store.Artifacts, some);
            var contents = await BookPage.ReadAsync(store.Artifacts, [.. some.Where((_, number) => targets.Overlaps(ids[number]))]);
            foreach (var booked in contents.SelectMany(Enumerable.Reverse).Where(each => targets.Contains(each.Order.Id)))
            {
                found.TryAdd(booked.Order.Id, booked.State);
            }
        }

        return found;
    }

    /// <summary>The mission's ledger, up to its published schedule. Writes nothing.</summary>
    internal static async Task<Ledger> ReadLedgerAsync(PlanningStore store, MissionRecord record)
    {
        var head = await HeadShelf(store, record.Id).GetAsync(HeadName);
        var book = await WithLedgerAsync(store, record.Id, head, head?.Days, isLedgerWhole: head?.Days is not null);
        await book.EnterRunsUpToAsync(record.Published?.Run ?? 0);
        return book.ledger!;
    }

    /// <summary>The same list, which may leave out the orders of all but one customer.</summary>
    internal async IAsyncEnumerable<(int Place, OrderState Order)> ListAsync(OrderStatus? status, int firstPlace, string? customer)
    {
        for (var number = firstPlace / BookPage.Capacity; number < pages.Count; number++)
        {
            var page = pages[number];
            var orders = page.CountOf(status) > 0 && page.MayHoldOrdersOf(customer)
                ? (await BookPage.ReadAsync(store.Artifacts, [page]))[0]
                : [];
            foreach (var (place, order) in orders.Select((order, index) => ((number * BookPage.Capacity) + index, order.State)))
            {
                if (place >= firstPlace && (status ?? order.Status) == order.Status)
                {
                    yield return (place, order);
                }
            }
        }
    }

    internal async Task<BookedOrder?> FindByImageAsync(string id)
    {
        foreach (var some in Enumerable.Reverse(pages).Chunk(PagesReadAtOnce))
        {
            var orders = (await BookPage.ReadAsync(store.Artifacts, some)).SelectMany(Enumerable.Reverse);
            if (orders.FirstOrDefault(order => order.State.Images.Any(image => image.Id == id)) is { } found)
            {
                return found;
            }
        }

        return null;
    }

    private static DeskShelf<BookHead> HeadShelf(PlanningStore store, string mission) => new(store, mission, "book");

    /// <summary>A damaged page must not hold up the mission, so what it held is made again from the runs that are kept.</summary>
    private static async Task<(OrderBook Book, List<OrderChange> Changes)> WithRunAsync(PlanningStore store, BookHead? head, RunRecord run)
    {
        for (var (days, isLedgerWhole) = (head?.Days, head?.Days is not null); ; isLedgerWhole = false)
        {
            try
            {
                var book = await WithLedgerAsync(store, run.Mission, head, days, isLedgerWhole);
                await book.EnterRunsUpToAsync(run.Number - 1);
                return (book, await book.EnterAsync(run));
            }
            catch (ArtifactDamagedException damage) when (head?.Pages.Any(
                page => page.Orders == damage.Artifact || page.Ids == damage.Artifact) == true)
            {
                await store.Artifacts.DiscardAsync(damage.Artifact);
                head = null;
            }
            catch (ArtifactDamagedException damage) when (days?.Values.Contains(damage.Artifact) == true)
            {
                await store.Artifacts.DiscardAsync(damage.Artifact);
                days = days.Where(day => day.Value != damage.Artifact).ToDictionary();
            }
        }
    }

    private static async Task<OrderBook> WithLedgerAsync(
        PlanningStore store, string mission, BookHead? head, IReadOnlyDictionary<DateOnly, ArtifactRef>? days, bool isLedgerWhole)
    {
        var book = new OrderBook(store, mission, head) { ledger = new(store.Artifacts, days ?? new Dictionary<DateOnly, ArtifactRef>()) };
        if (head is not null && !isLedgerWhole)
        {
            await book.FillLedgerAsync(book.ledger);
        }

        return book;
    }

    /// <summary>Brings a ledger up to this book. Of the runs it needs only those that rolled, and the last.</summary>
    private async Task FillLedgerAsync(Ledger lacking)
    {
        Mission? latest = null;
        await ForEachPublishedAsync(after: 0, lastRun, async run =>
        {
            var (earlier, planned) = (latest, await store.Artifacts.GetMissionAsync(run.MissionArtifact));
            latest = planned;
            if (planned.Horizon.Start != earlier?.Horizon.Start || run.Number == lastRun)
            {
                lacking.SubmittedRevision = await SubmittedRevisionOfAsync(run);
                await lacking.EnterFlownAsync(run, planned, await store.Artifacts.GetAsync<Schedule>(run.Schedule!));
            }
        });
        lacking.SubmittedRevision = submittedRevision;
        var flown = new Horizon(DateTimeOffset.MinValue, latest?.Clock ?? DateTimeOffset.MinValue);
        foreach (var (number, page) in pages.Index())
        {
            foreach (var (index, order) in (await BookPage.ReadAsync(store.Artifacts, [page]))[0].Index())
            {
                await lacking.FollowAsync((number * BookPage.Capacity) + index, before: null, order, flown);
            }
        }
    }

    private Task EnterRunsUpToAsync(int last) => ForEachPublishedAsync(lastRun, last, EnterAsync);

    private async Task ForEachPublishedAsync(int after, int last, Func<RunRecord, Task> enter)
    {
        for (; after < last
            && await store.ListRunsAfterAsync(mission, after, RunsReadAtOnce) is [.., var newest] runs; after = newest.Number)
        {
            foreach (var run in runs.Where(run => run is { Failure: null, Schedule: not null } && run.Number <= last))
            {
                try
                {
                    await enter(run);
                }
                catch (ArtifactDamagedException damage) when (!IsOwn(damage.Artifact))
                {
                    // The next schedule tells where each order stands, and only a step of its history is lost.
                }
            }
        }

        static bool IsOwn(ArtifactRef artifact) =>
            artifact.Key.StartsWith("order", StringComparison.Ordinal) || artifact.Key.StartsWith("results", StringComparison.Ordinal);
    }

    private async Task<int> SubmittedRevisionOfAsync(RunRecord run) =>
        await store.ListRevisionsAsync(mission, run.Revision, run.Revision) is [var own] ? own.SubmittedRevision : submittedRevision;

    private async Task<List<OrderChange>> EnterAsync(RunRecord run)
    {
        var planned = await store.Artifacts.GetMissionAsync(run.MissionArtifact);
        var schedule = await store.Artifacts.GetAsync<Schedule>(run.Schedule!);
        StartAfreshAt(await SubmittedRevisionOfAsync(run));
        lastRun = run.Number;
        if (ledger is not null)
        {
            ledger.SubmittedRevision = submittedRevision;
            await ledger.EnterFlownAsync(run, planned, schedule);
        }

        return await EnterAsync(planned, new OrderFates(planned, schedule));
    }

    private void StartAfreshAt(int revision)
    {
        if (revision != submittedRevision)
        {
            pages.Clear();
            submittedRevision = revision;
        }
    }

    /// <param name="planned">Its orders that the book lacks are added.</param>
    /// <param name="fates">Null to leave the others as they are.</param>
    private async Task<List<OrderChange>> EnterAsync(Mission planned, OrderFates? fates)
    {
        var open = await OpenPagesAsync(planned);
        var known = open.Values.SelectMany(orders => orders).Where(order => !order.IsClosed)
            .ToLookup(order => order.Order.Id, order => order.Order);
        var lastNumber = Math.Max(0, pages.Count - 1);
        var received = planned.Targets.Where(order => !known[order.Id].Any(each => each.IsSameOrderAs(order))).Select(OrderFates.Received)
            .ToList();
        foreach (var (offset, orders) in (open.GetValueOrDefault(lastNumber) ?? []).Concat(received).Chunk(BookPage.Capacity).Index())
        {
            open[lastNumber + offset] = orders;
        }

        List<OrderChange> changes = [];
        foreach (var (number, before) in open)
        {
            var after = Array.ConvertAll(before, order => fates is null || order.IsClosed ? order : fates.After(order));
            foreach (var (index, (was, now)) in before.Zip(after).Index().Where(each => fates is not null && !each.Item.First.IsClosed))
            {
                if (now.State.Status != was.State.Status || was.State.History.Count == 0)
                {
                    changes.Add(new(now.Order.Id, now.State.Status, was.State.History.Count == 0 ? null : was.State.Status));
                }

                await (ledger?.FollowAsync((number * BookPage.Capacity) + index, was, now, fates!.Recorded) ?? default);
            }

            if (number == pages.Count)
            {
                pages.Add(new(after));
            }
            else if ((number == lastNumber && received.Count > 0)
                || !before.SequenceEqual<object>(after, ReferenceEqualityComparer.Instance))
            {
                pages[number] = new(after);
            }
        }

        return changes;
    }

    /// <summary>By number, the last page and those with an order that can still change. A rejection reopens its order.</summary>
    private async Task<SortedDictionary<int, BookedOrder[]>> OpenPagesAsync(Mission planned)
    {
        SortedDictionary<int, BookedOrder[]> open = [];
        async Task ReadAsync(List<int> numbers)
        {
            foreach (var (number, orders) in numbers.Zip(
                await BookPage.ReadAsync(store.Artifacts, numbers.ConvertAll(each => pages[each]))))
            {
                open[number] = orders;
            }
        }

        await ReadAsync([.. Enumerable.Range(0, pages.Count).Where(number => !pages[number].IsClosed || number == pages.Count - 1)]);
        var entered = open.Values.SelectMany(orders => orders).Where(order => !order.IsClosed).SelectMany(order => order.State.Images);
        if (planned.Rejected?.ExceptBy(entered.Select(image => image.Id), each => each.Image.Id).ToList() is not [_, ..] late)
        {
            return open;
        }

        var (wanted, ids) = (late.Select(each => each.Image.Target!).ToHashSet(), await BookPage.ReadIdsAsync(store.Artifacts, pages));
        await ReadAsync([.. Enumerable.Range(0, pages.Count).Where(number => !open.ContainsKey(number) && wanted.Overlaps(ids[number]))]);
        var rejections = new Attempts(late);
        return new(open.ToDictionary(
            page => page.Key,
            page => Array.ConvertAll(
                page.Value, order => rejections.RejectedOf(order.Order).Any() ? order with { IsClosed = false } : order)));
    }
}
