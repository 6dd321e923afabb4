using Orbitflow.Contracts;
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

    private readonly PlanningStore store;
    private readonly string mission;
    private readonly List<BookPage> pages;
    private int submittedRevision;
    private int lastRun;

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
            var next = new BookHead(book.submittedRevision, run.Number, await BookPage.SaveAsync(store.Artifacts, book.pages), change);
            await shelf.UpdateAsync(HeadName, latest => latest?.Run == head?.Run ? next : null);
        }
    }

    public int Count(OrderStatus? status) => pages.Sum(page => page.CountOf(status));

    /// <summary>From a place in the book on, each with its place. Places never change.</summary>
    public async IAsyncEnumerable<(int Place, OrderState Order)> ListAsync(OrderStatus? status, int firstPlace = 0)
    {
        for (var number = firstPlace / BookPage.Capacity; number < pages.Count; number++)
        {
            var orders = pages[number].CountOf(status) == 0 ? [] : (await BookPage.ReadAsync(store.Artifacts, [pages[number]]))[0];
            foreach (var (place, order) in orders.Select((order, index) => ((number * BookPage.Capacity) + index, order.State)))
            {
                if (place >= firstPlace && (status ?? order.Status) == order.Status)
                {
                    yield return (place, order);
                }
            }
        }
    }

    /// <summary>The newest order under an id.</summary>
    public async Task<OrderState?> FindAsync(string target) => (await FindAllAsync([target])).GetValueOrDefault(target);

    /// <summary>The same for several ids. Those that the book lacks are left out.</summary>
    public async Task<Dictionary<string, OrderState>> FindAllAsync(HashSet<string> targets)
    {
        var ids = await BookPage.ReadIdsAsync(store.Artifacts, pages);
        var holding = pages.Where((_, number) => targets.Overlaps(ids[number])).ToList();
        return (await BookPage.ReadAsync(store.Artifacts, holding)).SelectMany(orders => orders)
            .Where(each => targets.Contains(each.Order.Id))
            .GroupBy(each => each.Order.Id)
            .ToDictionary(orders => orders.Key, orders => orders.Last().State);
    }

    private static DeskShelf<BookHead> HeadShelf(PlanningStore store, string mission) => new(store, mission, "book");

    /// <summary>A damaged page must not hold up the mission, so the book is then made again from the runs that are kept.</summary>
    private static async Task<(OrderBook Book, List<OrderChange> Changes)> WithRunAsync(PlanningStore store, BookHead? head, RunRecord run)
    {
        try
        {
            var book = new OrderBook(store, run.Mission, head);
            await book.EnterRunsUpToAsync(run.Number - 1);
            return (book, await book.EnterAsync(run));
        }
        catch (ArtifactDamagedException damage) when (head?.Pages.Any(page => page.Orders == damage.Artifact) == true)
        {
            await store.Artifacts.DiscardAsync(damage.Artifact);
            return await WithRunAsync(store, head: null, run);
        }
    }

    private async Task EnterRunsUpToAsync(int last)
    {
        for (var after = lastRun;
            after < last && await store.ListRunsAfterAsync(mission, after, RunsReadAtOnce) is [.., var newest] runs;
            after = newest.Number)
        {
            foreach (var run in runs.Where(run => run is { Failure: null, Schedule: not null } && run.Number <= last))
            {
                try
                {
                    await EnterAsync(run);
                }
                catch (ArtifactDamagedException damage) when (!damage.Artifact.Key.StartsWith("order", StringComparison.Ordinal))
                {
                    // The next schedule tells where each order stands, and only a step of its history is lost.
                }
            }
        }
    }

    private async Task<List<OrderChange>> EnterAsync(RunRecord run)
    {
        var planned = await store.Artifacts.GetMissionAsync(run.MissionArtifact);
        var fates = new OrderFates(planned, await store.Artifacts.GetAsync<Schedule>(run.Schedule!));
        var revision = await store.ListRevisionsAsync(mission, run.Revision, run.Revision);
        StartAfreshAt(revision is [var own] ? own.SubmittedRevision : submittedRevision);
        lastRun = run.Number;
        return await EnterAsync(planned, fates);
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
        var open = Enumerable.Range(0, pages.Count).Where(number => !pages[number].IsClosed || number == pages.Count - 1).ToList();
        var contents = await BookPage.ReadAsync(store.Artifacts, open.ConvertAll(number => pages[number]));
        var known =
            contents.SelectMany(orders => orders).Where(order => !order.IsClosed).ToLookup(order => order.Order.Id, order => order.Order);
        List<OrderChange> changes = [];
        BookedOrder After(BookedOrder before)
        {
            var after = fates is null || before.IsClosed ? before : fates.After(before);
            if (after.State.History is [.., var step] && step.Status != (before.State.History is [.., var last] ? last.Status : null))
            {
                changes.Add(new(after.Order.Id, after.State.Status, before.State.History.Count == 0 ? null : before.State.Status));
            }

            return after;
        }

        foreach (var (index, number) in open.Index())
        {
            var before = contents[index];
            contents[index] = Array.ConvertAll(before, After);
            pages[number] = before.SequenceEqual<object>(contents[index], ReferenceEqualityComparer.Instance)
                ? pages[number]
                : new(contents[index]);
        }

        var added = planned.Targets.Where(order => !known[order.Id].Any(each => Flight.Commands.IsSameOrderAs(each, order)));
        if (added.Select(OrderFates.Received).Select(After).ToList() is [_, ..] received)
        {
            pages.RemoveRange(Math.Max(0, pages.Count - 1), Math.Min(1, pages.Count));
            pages.AddRange(
                (contents.LastOrDefault() ?? []).Concat(received).Chunk(BookPage.Capacity).Select(orders => new BookPage(orders)));
        }

        return changes;
    }
}
