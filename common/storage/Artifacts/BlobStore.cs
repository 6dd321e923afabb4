using System.Buffers;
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

    /// <summary>Marks the blobs as in use, so that pruning spares them until a record names them.</summary>
    /// <returns>For each key, what it holds.</returns>
    public async Task<ArtifactRef?[]> FindAsync(IReadOnlyList<string> keys)
    {
        var now = clock.GetUtcNow();
        var headers = await Headers.GetManyAsync(keys);
        var found = new ArtifactRef?[keys.Count];
        foreach (var (index, key) in keys.Index())
        {
            var header = headers.GetValueOrDefault(key);
            if (IsStale(header))
            {
                await Headers.UpdateAsync(key, latest => IsStale(header = latest) ? latest! with { UsedAt = now } : null);
            }

            found[index] = header?.Artifact;
        }

        return found;

        bool IsStale(Header? header) => now - header?.UsedAt > UseResolution;
    }

    public async Task<ArtifactRef> WriteAsync(ArtifactRef artifact, byte[] content) => (await WriteAsync([(artifact, content)]))[0];

    /// <returns>What each key holds, which is another writer's content if that came first.</returns>
    public async Task<ArtifactRef[]> WriteAsync(IReadOnlyList<(ArtifactRef Artifact, byte[] Content)> blobs)
    {
        // Each writer has chunks of its own, so that deleting a blob cannot harm one that is being written again.
        // Their name holds the time, by which pruning tells those of a dead writer from those of a slow one.
        var now = clock.GetUtcNow();
        var headers = blobs.Select(blob => new Header(blob.Artifact, Guid.CreateVersion7(now).ToString("N"), now)).ToList();
        var chunks = headers.SelectMany((header, index) => header.Chunks().Select(chunk => (Chunk: chunk, blobs[index].Content)));
        foreach (var batch in chunks.InBatches(part => part.Chunk.Length))
        {
            await documents.TryAddManyAsync(Shelf.Chunks, batch.ConvertAll(part => Pack(part.Chunk, part.Content)));
        }

        if (headers.Count == 0 || await Headers.TryAddManyAsync(headers.Select(header => (header.Artifact.Key, header))))
        {
            return [.. headers.Select(header => header.Artifact)];
        }

        var stored = new ArtifactRef[headers.Count];
        foreach (var (index, header) in headers.Index())
        {
            stored[index] = await SettleClashAsync(header);
        }

        return stored;
    }

    public async Task<byte[]> ReadAsync(ArtifactRef artifact) => (await ReadAsync([artifact]))[0];

    public async Task<byte[][]> ReadAsync(IReadOnlyList<ArtifactRef> artifacts)
    {
        var headers = await Headers.GetManyAsync([.. artifacts.Select(artifact => artifact.Key)]);
        var blobs = artifacts.Select(artifact => headers.TryGetValue(artifact.Key, out var header)
            ? (Artifact: artifact, Header: header, Content: new byte[header.Artifact.Bytes])
            : throw new ArtifactDamagedException(artifact, "is missing")).ToList();
        var chunks = blobs.SelectMany(blob => blob.Header.Chunks().Select(chunk => (Chunk: chunk, Blob: blob)));
        using var decompressor = new Decompressor();
        foreach (var batch in chunks.InBatches(part => part.Chunk.Length))
        {
            var found = await documents.GetManyAsync(Shelf.Chunks, batch.ConvertAll(part => part.Chunk.Key));
            var packed = found.ToDictionary(document => document.Key);
            foreach (var (chunk, blob) in batch)
            {
                Unpack(decompressor, packed.GetValueOrDefault(chunk.Key), blob.Content.AsSpan(chunk.Offset, chunk.Length), blob.Artifact);
            }
        }

        return
        [
            .. blobs.Select(blob => ArtifactRef.HashOf(blob.Content) == blob.Artifact.Sha256
                ? blob.Content
                : throw new ArtifactDamagedException(blob.Artifact, "fails its checksum")),
        ];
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

    private static Document Pack(Chunk chunk, byte[] content)
    {
        using var packed = MemoryPool<byte>.Shared.Rent(Compressor.GetCompressBound(chunk.Length));
        compressor ??= new(level: 1);
        var length = compressor.Wrap(content.AsSpan(chunk.Offset, chunk.Length), packed.Memory.Span);
        return new(chunk.Key, 1, packed.Memory[..length].ToArray());
    }

    private static void Unpack(Decompressor decompressor, Document? chunk, Span<byte> into, ArtifactRef artifact)
    {
        try
        {
            decompressor.Unwrap(chunk?.ReadBody() ?? throw new ArtifactDamagedException(artifact, "has lost a chunk"), into);
        }
        catch (ZstdException)
        {
            throw new ArtifactDamagedException(artifact, "cannot be decompressed");
        }
    }

    /// <summary>The header that is there may be our own, if the answer to its write was lost.</summary>
    private async Task<ArtifactRef> SettleClashAsync(Header ours)
    {
        Header? first = null;
        await Headers.UpdateAsync(ours.Artifact.Key, existing => (first = existing) is null ? ours : null);
        if (first is not null && first.Copy != ours.Copy)
        {
            await DeleteChunksAsync(ours);
        }

        return (first ?? ours).Artifact;
    }

    private Task DeleteChunksAsync(Header header) =>
        documents.DeleteManyAsync(Shelf.Chunks, [.. header.Chunks().Select(chunk => chunk.Key)]);

    internal readonly record struct Chunk(string Key, int Offset, int Length);

    internal sealed record Header(ArtifactRef Artifact, string Copy, DateTimeOffset UsedAt)
    {
        public IEnumerable<Chunk> Chunks()
        {
            for (var offset = 0; offset < Artifact.Bytes; offset += ChunkBytes)
            {
                yield return new($"{Artifact.Key}/{Copy}/{offset}", offset, Math.Min(ChunkBytes, Artifact.Bytes - offset));
            }
        }
    }
}
