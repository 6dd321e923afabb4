using ZstdSharp;

namespace Orbitflow.Storage;

/// <summary>Immutable bytes, compressed and in chunks. The header is written last, so a blob is either whole or absent.</summary>
internal sealed class BlobStore(IDocumentStore documents, TimeProvider clock)
{
    /// <summary>Before compression. MongoDB's limit on a document is 16 MB.</summary>
    internal const int ChunkBytes = 4 << 20;

    /// <summary>How far a header's <c>UsedAt</c> may lag. Pruning must spare anything younger.</summary>
    internal static readonly TimeSpan UseResolution = TimeSpan.FromMinutes(10);

    [ThreadStatic]
    private static Compressor? compressor;

    public RecordShelf<Header> Headers { get; } = new(documents, Shelf.Artifacts);

    /// <summary>Marks the blob as in use, so that pruning spares it until a record names it.</summary>
    public async Task<ArtifactRef?> FindAsync(string key)
    {
        Header? found = null;
        var now = clock.GetUtcNow();
        await Headers.UpdateAsync(key, header => now - (found = header)?.UsedAt > UseResolution ? header! with { UsedAt = now } : null);
        return found?.Artifact;
    }

    /// <returns>What the key holds, which is another writer's content if that came first.</returns>
    public async Task<ArtifactRef> WriteAsync(ArtifactRef artifact, byte[] content)
    {
        // Each writer has chunks of its own, so that deleting a blob cannot harm one that is being written again.
        var header = new Header(artifact, Guid.NewGuid().ToString("N"), clock.GetUtcNow());
        foreach (var (key, offset, length) in header.Chunks())
        {
            var packed = (compressor ??= new(level: 1)).Wrap(content.AsSpan(offset, length)).ToArray();
            await documents.TryWriteAsync(Shelf.Chunks, new(key, 1, packed));
        }

        Header? first = null;
        await Headers.UpdateAsync(artifact.Key, existing => (first = existing) is null ? header : null);
        if (first is not null && first.Copy != header.Copy)
        {
            await DeleteChunksAsync(header);
        }

        return first?.Artifact ?? artifact;
    }

    public async Task<byte[]> ReadAsync(ArtifactRef artifact)
    {
        var header = await Headers.GetAsync(artifact.Key) ?? throw new ArtifactDamagedException(artifact, "is missing");
        var content = new byte[header.Artifact.Bytes];
        using var decompressor = new Decompressor();
        foreach (var (key, offset, length) in header.Chunks())
        {
            var chunk = await documents.GetAsync(Shelf.Chunks, key) ?? throw new ArtifactDamagedException(artifact, "has lost a chunk");
            try
            {
                decompressor.Unwrap(chunk.ReadBody(), content.AsSpan(offset, length));
            }
            catch (ZstdException)
            {
                throw new ArtifactDamagedException(artifact, "cannot be decompressed");
            }
        }

        return ArtifactRef.HashOf(content) == artifact.Sha256
            ? content
            : throw new ArtifactDamagedException(artifact, "fails its checksum");
    }

    public async Task<bool> DeleteAsync(string key, DateTimeOffset unusedSince)
    {
        Header? found = null;
        if (!await Headers.DeleteAsync(key, header => (found = header).UsedAt <= unusedSince))
        {
            return false;
        }

        await DeleteChunksAsync(found!);
        return true;
    }

    private Task<bool[]> DeleteChunksAsync(Header header) =>
        Task.WhenAll(header.Chunks().Select(chunk => documents.TryDeleteAsync(Shelf.Chunks, chunk.Key, 1)));

    internal sealed record Header(ArtifactRef Artifact, string Copy, DateTimeOffset UsedAt)
    {
        public IEnumerable<(string Key, int Offset, int Length)> Chunks()
        {
            for (var offset = 0; offset < Artifact.Bytes; offset += ChunkBytes)
            {
                yield return ($"{Artifact.Key}/{Copy}/{offset}", offset, Math.Min(ChunkBytes, Artifact.Bytes - offset));
            }
        }
    }
}
