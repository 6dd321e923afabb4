namespace Orbitflow.Storage;

public sealed record PruneResult(int Runs, int Revisions, int Artifacts);

/// <summary>Removes old runs, and then whatever only they needed. It is safe beside running services.</summary>
public static class Pruning
{
    /// <summary>A run may have made or found an artifact that its record does not name yet, so recent ones are spared.</summary>
    private static readonly TimeSpan Grace = 6 * BlobStore.UseResolution;

    /// <summary>Keeps each mission's newest runs and its published one. Receipts stay, so that a repeat is always recognised.</summary>
    public static async Task<PruneResult> PruneAsync(this PlanningStore store, int keepRuns, DateTimeOffset now)
    {
        HashSet<string> needed = [];
        int runs = 0, revisions = 0, artifacts = 0;
        await foreach (var mission in store.Missions.ScanAsync(new()))
        {
            var oldestNeeded = mission.Published?.Revision ?? 0;
            await foreach (var run in store.Runs.ScanAsync(Numbered(mission)))
            {
                if (run.Number > mission.LastRun - keepRuns || run.Number == mission.Published?.Run)
                {
                    oldestNeeded = Math.Min(oldestNeeded, run.FirstAnsweredRevision());
                    Keep(await store.ListArtifactsAsync(run));
                }
                else if (await store.Runs.DeleteAsync(PlanningStore.Key(mission.Id, run.Number)))
                {
                    runs++;
                }
            }

            await KeepAsync(mission.Current);
            await foreach (var revision in store.Revisions.ScanAsync(Numbered(mission)))
            {
                if (revision.Number >= oldestNeeded)
                {
                    await KeepAsync(revision);
                }
                else if (await store.Revisions.DeleteAsync(PlanningStore.Key(mission.Id, revision.Number)))
                {
                    revisions++;
                }
            }

            Keep([mission.Published?.Schedule]);
        }

        await foreach (var header in store.Blobs.Headers.ScanAsync(new()))
        {
            if (!needed.Contains(header.Artifact.Key) && await store.Blobs.DeleteAsync(header.Artifact.Key, now - Grace))
            {
                artifacts++;
            }
        }

        return new(runs, revisions, artifacts);

        void Keep(IEnumerable<ArtifactRef?> used) => needed.UnionWith(used.OfType<ArtifactRef>().Select(artifact => artifact.Key));

        async Task KeepAsync(RevisionRecord revision)
        {
            Keep([revision.MissionArtifact, revision.EventData, .. revision.History]);
            Keep(await store.Artifacts.GetMissionPagesAsync(revision.MissionArtifact));
        }
    }

    private static KeyRange Numbered(MissionRecord mission) =>
        new(PlanningStore.Key(mission.Id, 0), PlanningStore.Key(mission.Id, int.MaxValue), Limit: 100);
}
