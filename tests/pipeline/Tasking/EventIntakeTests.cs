using Microsoft.Extensions.Logging.Abstractions;
using Orbitflow.Hosting;
using Orbitflow.Tasking;

namespace Orbitflow.Tests;

public sealed class EventIntakeTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task DeliveriesThatShareAWrite_AreEachAnsweredAsIfAlone()
    {
        using var store = await OpenAsync();
        var revisions = new RevisionLog(ContextOf(store), new(store.Artifacts));
        await revisions.TryAppendAsync(null, [Delivery.InThisTrace(Tiny.Submit(Tiny.Mission()))]);
        var (down, takenBack, added) = (Tiny.Down("north", 10), Tiny.Down("south", 11), Tiny.Add(Tiny.Target("new", new(1)), 12));

        var answers = await revisions.TryAppendAsync(await store.GetMissionAsync("tiny"),
        [
            Delivery.InThisTrace(down),
            Delivery.InThisTrace(takenBack, Tiny.Down("nowhere", 11)),
            Delivery.InThisTrace(down),
            Delivery.InThisTrace(Tiny.Down("south", 10) with { Id = down.Id }),
            Delivery.InThisTrace(added),
        ]);

        Assert.Equal(
            [(2, false), (null, null), (2, true), (null, null), (3, false)],
            answers.Select(answer => (answer.Receipt?.Revision, answer.Receipt?.Repeat)));
        Assert.Contains("event 2 of the batch", answers[1].Refusal.Message);
        Assert.True(Assert.IsType<EventRejectedException>(answers[3].Refusal).IsConflict);

        var current = (await store.GetMissionAsync("tiny")).Current;
        await store.FileRevisionAsync(current);
        Assert.Null(await store.FindReceiptAsync("tiny", takenBack));
        var journal = (await new JournalStore(store.Artifacts).LoadAsync(current)).Journal;
        Assert.Equal([down.Id, added.Id], journal.Entries.Skip(1).Select(entry => entry.Event.Id));
        Assert.Equal(["north"], journal.Inputs.Mission.Stations.Where(each => each.Outages.Count > 0).Select(each => each.Id));
    }

    [Fact]
    public async Task AFlood_MakesOneWholeRevisionOfEachEventInTheirOrder()
    {
        var random = new Random(1);
        var events = Enumerable.Range(0, 300).Select(number => Tiny.Add(Tiny.Target($"new-{number}", random), number / 10.0)).ToList();
        using (var store = await OpenAsync())
        {
            var context = ContextOf(store);
            var intake = new EventIntake(context, new(context, new(store.Artifacts)), wake: _ => { });
            var sent = events.Prepend(Tiny.Submit(Tiny.Mission(targets: 10)))
                .Select(each => intake.AcceptAsync([each], sentBy: null, default));

            Assert.Equal(Enumerable.Range(1, 301), (await Task.WhenAll(sent)).Select(receipt => receipt.Revision));
        }

        using var reopened = await OpenAsync();
        await reopened.FileRevisionAsync((await reopened.GetMissionAsync("tiny")).Current);
        var revisions = await reopened.ListRevisionsAsync("tiny", 2, 301);
        Assert.Equal(events.Select(each => each.Id), revisions.Select(revision => revision.Event.Id));
        Assert.Contains(revisions, revision => revision.RestOfBatch is not null);
        foreach (var revision in revisions)
        {
            var mission = await reopened.Artifacts.GetMissionAsync(revision.MissionArtifact);
            Assert.Equal((revision.Number, 9 + revision.Number), (mission.Revision, mission.Targets.Count));
            Assert.Equal(revision.Number, (await reopened.FindReceiptAsync("tiny", revision.Event)).Revision);
        }
    }

    private static ServiceContext ContextOf(PlanningStore store) => new(new(), store, NullLoggerFactory.Instance, new(), default);

    private Task<PlanningStore> OpenAsync() => PlanningStore.OpenAsync($"sqlite:{folder["store.db"]}", StoreUse.Shared);
}
