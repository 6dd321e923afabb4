using System.Text.Json;

namespace Orbitflow.Storage;

public sealed record PruneResult(int Runs, int Revisions, int Artifacts)
{
    /// <summary>Parts of artifacts whose writer was killed.</summary>
    public int OrphanChunks { get; init; }
}

/// <summary>Removes old runs, and then whatever only they needed. It is safe beside running services.</summary>
public static class Pruning
{
    /// <summary>A run may have made or found an artifact that its record does not name yet, so recent ones are spared.</summary>
    private static readonly TimeSpan Grace = 6 * BlobStore.UseResolution;

    /// <summary>Those that are pruned here, or name no artifact. Every record of any other shelf keeps what it names.</summary>
    private static readonly Shelf[] KnownShelves =
        [Shelf.Missions, Shelf.Revisions, Shelf.Receipts, Shelf.Runs, Shelf.Artifacts, Shelf.Chunks, Shelf.Outbox, Shelf.Webhooks];

    /// <summary>Keeps each mission's newest runs and its published one. Receipts stay, so that a repeat is always recognised.</summary>
    public static async Task<PruneResult> PruneAsync(this PlanningStore store, int keepRuns, DateTimeOffset now)
    {
        await MissionDeletion.FinishInterruptedAsync(store.Documents);
        var needed = new NamedArtifacts(store.Artifacts);
        int runs = 0, revisions = 0, artifacts = 0;
        await foreach (var mission in store.Missions.ScanAsync(new()))
        {
            var oldestNeeded = mission.Published?.Revision ?? 0;
            await foreach (var run in store.Runs.ScanAsync(Numbered(mission)))
            {
                if (run.IsTrial
                    ? run.CreatedAt > now - Grace
                    : run.Number > mission.LastRun - keepRuns || run.Number == mission.Published?.Run)
                {
                    oldestNeeded = Math.Min(oldestNeeded, run.FirstAnsweredRevision());
                    await needed.AddFromAsync(run);
                    await needed.AddFromAsync(await store.ListArtifactsAsync(run));
                }
                else if (await store.Runs.DeleteAsync(PlanningStore.Key(mission.Id, run.Number)))
                {
                    runs++;
                }
            }

            await needed.AddFromAsync(mission);
            await foreach (var revision in store.Revisions.ScanAsync(Numbered(mission)))
            {
                if (revision.Number >= oldestNeeded)
                {
                    await needed.AddFromAsync(revision);
                }
                else if (await store.Revisions.DeleteAsync(PlanningStore.Key(mission.Id, revision.Number)))
                {
                    revisions++;
                }
            }
        }

        foreach (var shelf in Enum.GetValues<Shelf>().Except(KnownShelves))
        {
            await foreach (var document in store.Documents.ScanAsync(shelf).SelectMany(page => page))
            {
                await needed.AddFromAsync(JsonElement.Parse(document.ReadBody()));
            }
        }

        await foreach (var header in store.Blobs.Headers.ScanAsync(new()))
        {
            if (!needed.Contains(header.Artifact.Key) && await store.Blobs.DeleteAsync(header.Artifact.Key, now - Grace))
            {
                artifacts++;
            }
        }

        return new(runs, revisions, artifacts) { OrphanChunks = await OrphanChunks.RemoveAsync(store, now - Grace) };
    }

    /// <summary>Gives the space of what was removed back to the disk. Only SQLite needs this.</summary>
    /// <returns>How many bytes that was.</returns>
    public static Task<long> CompactAsync(this PlanningStore store) => store.Documents.CompactAsync();

    private static KeyRange Numbered(MissionRecord mission) =>
        new(PlanningStore.Key(mission.Id, 0), PlanningStore.Key(mission.Id, int.MaxValue), Limit: 100);
}
