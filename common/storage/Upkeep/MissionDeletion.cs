namespace Orbitflow.Storage;

/// <param name="Mission">Its id.</param>
/// <param name="Records">How many revisions, receipts, runs and other records went with it.</param>
public sealed record DeletionResult(string Mission, int Records);

/// <summary>
/// Removes a mission and all its records, beside running services. A mark stands for as long as any may be left, and keeps the id
/// from being used again, since a new mission would take the old one's runs and receipts for its own.
/// </summary>
public static class MissionDeletion
{
    /// <summary>For a service that read the mission just before it went, and is about to write a revision or a run.</summary>
    private static readonly TimeSpan TimeForStragglers = TimeSpan.FromSeconds(2);

    /// <summary>Artifacts may be shared with other missions, and are left to pruning.</summary>
    /// <returns>Null if there is no such mission.</returns>
    public static async Task<DeletionResult?> DeleteMissionAsync(this PlanningStore store, string id)
    {
        var documents = store.Documents;
        var key = PlanningStore.Key(id);
        if (await documents.GetAsync(Shelf.Missions, key) is null && await documents.GetAsync(Shelf.Deletions, key) is null)
        {
            return null;
        }

        await documents.TryWriteAsync(Shelf.Deletions, new(key, 1, "{}"u8.ToArray()));
        return new(id, await FinishAsync(documents, key));
    }

    internal static async Task FinishInterruptedAsync(IDocumentStore documents)
    {
        foreach (var key in await documents.ListKeysAsync(Shelf.Deletions, new(Limit: int.MaxValue)))
        {
            await FinishAsync(documents, key);
        }
    }

    /// <exception cref="TimeoutException">A mission with that key is being deleted.</exception>
    internal static async Task CheckNotUnderWayAsync(IDocumentStore documents, string key)
    {
        if (await documents.GetAsync(Shelf.Deletions, key) is not null)
        {
            throw new TimeoutException(
                $"mission '{Uri.UnescapeDataString(key)}' is being deleted; send this again, or if that was interrupted, delete it again");
        }
    }

    private static async Task<int> FinishAsync(IDocumentStore documents, string key)
    {
        var records = await SweepAsync(documents, key);
        await Task.Delay(TimeForStragglers);

        // If the mark has gone, another deletion has finished, and what is there now belongs to a new mission.
        if (await documents.GetAsync(Shelf.Deletions, key) is not null)
        {
            records += await SweepAsync(documents, key);
            await documents.DeleteManyAsync(Shelf.Deletions, [key]);
        }

        return records;
    }

    /// <summary>The mission's own record is on the first shelf, so the services lose sight of it before the rest goes.</summary>
    private static async Task<int> SweepAsync(IDocumentStore documents, string key)
    {
        var records = 0;
        foreach (var shelf in Enum.GetValues<Shelf>().Except([Shelf.Artifacts, Shelf.Chunks, Shelf.Deletions, Shelf.Probes]))
        {
            if (await documents.GetAsync(shelf, key) is not null && BelongsTo(key, shelf, key))
            {
                await documents.DeleteManyAsync(shelf, [key]);
                records++;
            }

            await foreach (var page in documents.ScanKeysAsync(shelf, KeyRange.Under(key) with { After = key }))
            {
                if (page.Where(found => BelongsTo(key, shelf, found)).ToList() is [_, ..] owned)
                {
                    await documents.DeleteManyAsync(shelf, owned);
                    records += owned.Count;
                }
            }
        }

        return records;
    }

    /// <summary>A receipt's key is its mission's, a hyphen and a hash.</summary>
    private static bool BelongsTo(string missionKey, Shelf shelf, string key) => shelf == Shelf.Receipts && !key.Contains('/')
        ? key[..Math.Max(0, key.LastIndexOf('-'))] == missionKey
        : key.Split('/')[0] == missionKey;
}
