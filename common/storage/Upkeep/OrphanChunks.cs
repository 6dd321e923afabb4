namespace Orbitflow.Storage;

/// <summary>Chunks that no header names, because their writer, or whoever was deleting them, was killed halfway.</summary>
internal static class OrphanChunks
{
    /// <summary>Version 0.1.0 put no time in a chunk's name, so its writers get this long to show that they are alive.</summary>
    private static readonly TimeSpan TimeForUndatedWriters = TimeSpan.FromSeconds(5);

    /// <returns>How many were removed.</returns>
    public static async Task<int> RemoveAsync(PlanningStore store, DateTimeOffset writtenBefore)
    {
        List<ChunkName> orphans = [];
        await foreach (var keys in store.Documents.ScanKeysAsync(Shelf.Chunks, new()))
        {
            var oldEnough = keys.Select(ChunkName.Parse).OfType<ChunkName>().Where(chunk => !(chunk.WrittenAt > writtenBefore));
            orphans.AddRange(await WithoutHeaderAsync(store, [.. oldEnough]));
        }

        if (orphans.Exists(chunk => chunk.WrittenAt is null))
        {
            await Task.Delay(TimeForUndatedWriters);
            orphans = await WithoutHeaderAsync(store, orphans);
        }

        foreach (var batch in orphans.InBatches(_ => 0))
        {
            await store.Documents.DeleteManyAsync(Shelf.Chunks, batch.ConvertAll(chunk => chunk.Key));
        }

        return orphans.Count;
    }

    private static async Task<List<ChunkName>> WithoutHeaderAsync(PlanningStore store, List<ChunkName> chunks)
    {
        var headers = await store.Blobs.Headers.GetManyAsync(chunks.ConvertAll(chunk => chunk.Artifact));
        return chunks.FindAll(chunk => headers.GetValueOrDefault(chunk.Artifact)?.Copy != chunk.Copy);
    }

    private sealed record ChunkName(string Key, string Artifact, string Copy)
    {
        /// <summary>A version 7 GUID starts with 48 bits of Unix milliseconds.</summary>
        public DateTimeOffset? WrittenAt => Guid.TryParse(Copy, out var guid) && guid.Version == 7
            ? DateTimeOffset.FromUnixTimeMilliseconds(Convert.ToInt64(Copy[..12], 16))
            : null;

        public static ChunkName? Parse(string key) =>
            key.Split('/') is [.. var artifact, var copy, _] ? new(key, string.Join('/', artifact), copy) : null;
    }
}
