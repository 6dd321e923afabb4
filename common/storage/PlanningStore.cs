using System.Text;
using Microsoft.Extensions.Caching.Memory;
using Orbitflow.Contracts;

namespace Orbitflow.Storage;

/// <summary>Missions, their revisions and runs, and the artifacts that those name, on SQLite or MongoDB.</summary>
public sealed class PlanningStore : IDisposable
{
    /// <summary>What <c>orbitflow plan</c> calls the store in its output folder.</summary>
    public const string FileName = "store.db";

    private readonly IDocumentStore documents;
    private readonly MemoryCache cache;

    internal PlanningStore(IDocumentStore documents, TimeProvider clock, int cacheMegabytes, bool isPrivate = false)
    {
        this.documents = documents;
        cache = new(new MemoryCacheOptions { SizeLimit = (long)cacheMegabytes << 20, CompactionPercentage = 0.25 });
        Missions = new(documents, Shelf.Missions, mission => mission.Busy, key => MissionDeletion.CheckNotUnderWayAsync(documents, key))
        {
            RecallsLastWrite = isPrivate,
        };
        Revisions = new(documents, Shelf.Revisions) { RecallsLastWrite = isPrivate };
        Receipts = new(documents, Shelf.Receipts);
        Runs = new(documents, Shelf.Runs) { RecallsLastWrite = isPrivate };
        Blobs = new(documents, clock);
        Artifacts = new(Blobs, cache);
    }

    public ArtifactStore Artifacts { get; }

    internal RecordShelf<MissionRecord> Missions { get; }

    internal RecordShelf<RevisionRecord> Revisions { get; }

    internal RecordShelf<Receipt> Receipts { get; }

    internal RecordShelf<RunRecord> Runs { get; }

    internal BlobStore Blobs { get; }

    internal IDocumentStore Documents => documents;

    /// <summary>Opens <c>sqlite:PATH</c> or <c>mongodb://…</c>; an existing store may also be named by its file or folder.</summary>
    public static async Task<PlanningStore> OpenAsync(string address, StoreUse use = StoreUse.Existing, int cacheMegabytes = 512) =>
        new(await StoreAddress.ConnectAsync(address, use), TimeProvider.System, cacheMegabytes, isPrivate: use == StoreUse.Private);

    public Task<MissionRecord?> GetMissionAsync(string id) => Missions.GetAsync(Key(id));

    public Task<IReadOnlyList<MissionRecord>> ListMissionsAsync(string? after = null, int limit = 100) =>
        Missions.ListAsync(new(After: Key(after ?? ""), Limit: limit));

    /// <summary>The ids of the missions with a revision that is not yet answered.</summary>
    public async Task<IReadOnlyList<string>> ListBusyMissionsAsync()
    {
        var busy = await documents.ListAsync(Shelf.Missions, new(Limit: int.MaxValue, BusyOnly: true));
        return [.. busy.Select(found => Uri.UnescapeDataString(found.Key))];
    }

    /// <summary>Compare-and-swap: <paramref name="change"/> may run several times, and returns null to write nothing.</summary>
    public Task<MissionRecord?> UpdateMissionAsync(string id, Func<MissionRecord?, MissionRecord?> change) =>
        Missions.UpdateAsync(Key(id), change);

    /// <summary>Copies a revision out of its mission's record. This must happen before another takes its place there.</summary>
    public async Task FileRevisionAsync(RevisionRecord revision)
    {
        if ((await FindAcceptedAsync(revision.Mission, revision.Event))?.Event.Revision == revision.Number)
        {
            return;
        }

        var earlier = revision.RestOfBatch is { } rest ? await Artifacts.GetAsync<RevisionRecord[]>(rest) : [];
        foreach (var batch in earlier.Append(revision).InBatches(_ => 0))
        {
            await Revisions.TryAddManyAsync(batch.Select(each => (Key(each.Mission, each.Number), each)));
        }

        // Its own receipt is filed last, and so vouches for all the rest.
        foreach (var batch in earlier.InBatches(_ => 0).Append([revision]))
        {
            await Receipts.TryAddManyAsync(batch.Select(each => (ReceiptKey(each.Mission, each.Event), Receipt.For(each))));
        }
    }

    /// <summary>The filed revision that an event with this source and id made.</summary>
    public async Task<EventReference?> FindReceiptAsync(string mission, CloudEvent cloudEvent) =>
        (await FindAcceptedAsync(mission, cloudEvent))?.Event;

    /// <summary>As <see cref="FindReceiptAsync"/>, with what tells a repeat of that event from another under its id.</summary>
    public async Task<AcceptedEvent?> FindAcceptedAsync(string mission, CloudEvent cloudEvent) =>
        (await Receipts.GetAsync(ReceiptKey(mission, cloudEvent)))?.Accepted();

    /// <summary>As <see cref="FindAcceptedAsync"/>, in few calls: those of the events that have been accepted.</summary>
    public async Task<IReadOnlyList<AcceptedEvent>> FindAllAcceptedAsync(string mission, IEnumerable<CloudEvent> events) =>
        [.. (await Receipts.GetManyAsync([.. events.Select(each => ReceiptKey(mission, each))])).Values.Select(each => each.Accepted())];

    /// <summary>Oldest first, both ends included. A revision is listed from the time that a run covers it.</summary>
    public Task<IReadOnlyList<RevisionRecord>> ListRevisionsAsync(string mission, int first, int last, int limit = int.MaxValue) =>
        Revisions.ListAsync(new(Key(mission, first - 1L), Key(mission, last + 1L), limit));

    public Task<RunRecord?> GetRunAsync(string mission, int number) => Runs.GetAsync(Key(mission, number));

    /// <summary>Newest first.</summary>
    public Task<IReadOnlyList<RunRecord>> ListRunsAsync(string mission, int before = int.MaxValue, int limit = 100) =>
        Runs.ListAsync(new(Key(mission, 0), Key(mission, Math.Min(before, RunRecord.FirstTrialNumber)), limit, Descending: true));

    /// <summary>Oldest first.</summary>
    public Task<IReadOnlyList<RunRecord>> ListRunsAfterAsync(string mission, int after, int limit) =>
        Runs.ListAsync(new(Key(mission, after), Key(mission, RunRecord.FirstTrialNumber), limit));

    public Task<bool> TryAddRunAsync(RunRecord run) => Runs.TryAddAsync(Key(run.Mission, run.Number), run);

    /// <summary>Whoever is still at work on it then loses the lease.</summary>
    public Task RemoveTrialAsync(RunRecord trial) =>
        documents.DeleteManyAsync(Shelf.Runs, trial.IsTrial ? [Key(trial.Mission, trial.Number)] : []);

    /// <summary>As <see cref="UpdateMissionAsync"/>. A run that does not exist is left alone.</summary>
    public Task<RunRecord?> UpdateRunAsync(string mission, int number, Func<RunRecord, RunRecord?> change) =>
        Runs.UpdateAsync(Key(mission, number), run => run is null ? null : change(run));

    public Task PingAsync() => documents.GetAsync(Shelf.Missions, "");

    public void Dispose()
    {
        documents.Dispose();
        cache.Dispose();
    }

    internal static string Key(string mission) => Uri.EscapeDataString(mission);

    internal static string Key(string mission, long number) => $"{Key(mission)}/{Math.Max(number, 0):D10}";

    private static string ReceiptKey(string mission, CloudEvent cloudEvent) =>
        ArtifactRef.KeyFor(Key(mission), Encoding.UTF8.GetBytes(cloudEvent.Source), Encoding.UTF8.GetBytes(cloudEvent.Id));
}
