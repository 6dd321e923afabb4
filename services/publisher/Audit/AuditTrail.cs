using System.Text.Json;
using Orbitflow.Contracts;
using Orbitflow.Storage;

namespace Orbitflow.Publisher;

/// <summary>The missions and runs of a store. HTTP and the command line both ask here, so they give the same answers.</summary>
public sealed class AuditTrail(PlanningStore store)
{
    internal bool OmitsLargeData { get; init; }

    public async Task<Listing<MissionEntry>> MissionsAsync(Paging paging)
    {
        var missions = await store.ListMissionsAsync(paging.Cursor, paging.Size + 1);
        return paging.From<MissionEntry>(
            [.. missions.Select(each =>
                new MissionEntry(each.Id, each.Current.Number, each.LastRun, each.Busy, each.Published?.Run, each.Current.Now))],
            last => last.Id);
    }

    /// <summary>Newest first.</summary>
    public async Task<Listing<RunEntry>> RunsAsync(string? mission, Paging paging)
    {
        var runs = await store.ListRunsAsync((await MissionAsync(mission)).Id, paging.Number ?? int.MaxValue, paging.Size + 1);
        return paging.From<RunEntry>([.. runs.Select(RunEntry.Of)], last => last.Number);
    }

    /// <param name="mission">Null means the store's only mission.</param>
    /// <param name="number">Null means the run of the published schedule or, with none, the newest.</param>
    public async Task<RunAudit> RunAsync(string? mission, int? number)
    {
        var record = await MissionAsync(mission);
        var wanted = number ?? (record.Published is { Run: > 0 } published ? published.Run : Math.Max(1, record.LastRun));
        var run = await store.GetRunAsync(record.Id, wanted) ?? throw new AuditException($"mission '{record.Id}' has no run {wanted}");
        return new(store, run);
    }

    /// <summary>All of a mission's events that the store still holds, oldest first.</summary>
    internal async Task<Listing<EventEntry>> HistoryAsync(string? mission, Paging paging)
    {
        var record = await MissionAsync(mission);
        return await EventsAsync(record.Id, firstRevision: 0, record.Current.Number, paging);
    }

    internal async Task<Listing<EventEntry>> EventsAsync(string mission, int firstRevision, int lastRevision, Paging paging)
    {
        List<EventEntry> events = [];
        var first = Math.Max(firstRevision, paging.Number ?? 0);
        foreach (var revision in await store.ListRevisionsAsync(mission, first, lastRevision, paging.Size + 1))
        {
            var data = revision.Event.Type == EventTypes.MissionSubmitted ? null
                : revision.EventData is { } stored && !OmitsLargeData ? await store.Artifacts.GetAsync<JsonElement?>(stored)
                : revision.Event.Data;
            events.Add(new(revision.Number, revision.ReceivedAt, revision.Event with { Data = data }) { SentBy = revision.SentBy });
        }

        return paging.From(events, last => last.Revision + 1);
    }

    internal async Task<MissionRecord> MissionAsync(string? id)
    {
        if (id is not null)
        {
            return await store.GetMissionAsync(id) ?? throw new AuditException($"there is no mission '{id}'");
        }

        return await store.ListMissionsAsync(limit: 5) switch
        {
            [] => throw new AuditException("the store holds no mission"),
            [var only] => only,
            var several => throw new AuditException(
                $"the store holds several missions, such as {string.Join(", ", several.Select(each => each.Id))}: name one",
                notFound: false),
        };
    }
}
