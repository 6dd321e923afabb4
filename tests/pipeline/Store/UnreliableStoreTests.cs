using Microsoft.Extensions.Logging.Abstractions;
using Orbitflow.Cli;
using Orbitflow.Hosting;
using Orbitflow.Tasking;

namespace Orbitflow.Tests;

[Trait("Speed", "Slow")]
public class UnreliableStoreTests
{
    [Fact]
    public async Task WritesWhoseAnswerIsLost_StillGiveEachEventOneRevision()
    {
        using var folder = new TempFolder();
        var documents = new LosingAnswers(await StoreAddress.ConnectAsync($"sqlite:{folder["store.db"]}", StoreUse.Shared));
        using var store = new PlanningStore(new RetryingDocuments(documents), TimeProvider.System, cacheMegabytes: 64);
        var limits = new SolveLimits { Gap = 0.1, TimeLimitSeconds = 60 };
        var options = new PipelineOptions { LeaseSeconds = 2, MaxAttempts = 100, FirstPlan = limits, Replan = limits };
        await using var pipeline = new Pipeline(options, store, AllServices.ByName().Values, NullLoggerFactory.Instance);
        await pipeline.StartAsync();
        CloudEvent[] events =
            [Tiny.Submit(Tiny.Mission()), .. Enumerable.Range(1, 8).Select(turn => Tiny.Add(Tiny.Target($"new{turn}", new(turn)), turn))];

        foreach (var (index, each) in events.Index())
        {
            Assert.Equal(index + 1, (await pipeline.Services.OfType<TaskingService>().Single().AcceptAsync(each)).Revision);
        }

        var mission = await store.IdleAsync();
        Assert.Equal(events.Length, mission.Published.Revision);
        Assert.Equal(events.Select(each => each.Id), (await store.ListRevisionsAsync("tiny", 1, 99)).Select(revision => revision.Event.Id));
        Assert.True(documents.Lost > 10);
    }

    /// <summary>Makes every fourth write that succeeds look as if the connection had dropped.</summary>
    private sealed class LosingAnswers(IDocumentStore inner) : WatchedDocuments(inner)
    {
        private int writes;

        public int Lost => writes / 4;

        protected override async Task<bool> WriteAsync(Shelf shelf, Func<Task<bool>> write) =>
            await write()
            && (Interlocked.Increment(ref writes) % 4 != 0
                ? true
                : throw new StoreUnavailableException(new IOException("the answer was lost")));
    }
}
