using System.Text.Json;
using MemoryPack;
using Microsoft.Extensions.Caching.Memory;
using Orbitflow.Artifacts;
using Orbitflow.Contracts;

namespace Orbitflow.Storage;

/// <summary>
/// Typed, immutable artifacts: windows and graphs in MemoryPack, all else in JSON. What a process has written or read is
/// shared through a cache, so nobody may change it.
/// </summary>
public sealed class ArtifactStore
{
    private const int ItemsPerPage = 256;
    private const int BatchesReadAtOnce = 4;

    /// <summary>Roughly: text takes two bytes a letter, and a record has room for the fields that its JSON leaves out.</summary>
    private const int ObjectBytesPerJsonByte = 4;

    private readonly BlobStore blobs;
    private readonly IMemoryCache cache;
    private readonly SharedLoads loads = new();

    /// <summary>What has been added and is not yet written, in a view that holds writes back.</summary>
    private HeldBlobs? held;

    internal ArtifactStore(BlobStore blobs, IMemoryCache cache) => (this.blobs, this.cache) = (blobs, cache);

    /// <summary>The checksum that this value has, or would have, in the store.</summary>
    public static string Sha256Of<T>(T value) => ArtifactRef.HashOf(Encode(value));

    /// <summary>
    /// A view for one caller, whose additions are written together. They cannot be read or named before <see cref="FlushAsync"/>.
    /// </summary>
    public ArtifactStore HoldingWrites() => new(blobs, cache) { held = new(blobs) };

    public Task FlushAsync() => held?.FlushAsync() ?? Task.CompletedTask;

    public async Task<ArtifactRef?> FindAsync(string key) => (await FindAllAsync([key]))[0];

    /// <summary>What each key holds, in few calls.</summary>
    public Task<ArtifactRef?[]> FindAllAsync(IReadOnlyList<string> keys) => blobs.FindAsync(keys);

    /// <summary>Stores a result under the key of its inputs.</summary>
    public async Task<ArtifactRef> PutAsync<T>(string key, T value) => (await PutAllAsync([(key, value)]))[0];

    /// <summary>As <see cref="PutAsync"/>, in few calls.</summary>
    public Task<ArtifactRef[]> PutAllAsync<T>(IReadOnlyList<(string Key, T Value)> results) =>
        blobs.WriteAsync([.. results.Select(result => EncodeAndRemember(result.Value, _ => result.Key))]);

    /// <summary>Stores a value under the key of its own content.</summary>
    public async Task<ArtifactRef> AddAsync<T>(string kind, T value) => (await AddAllAsync(kind, [value]))[0];

    /// <summary>As <see cref="AddAsync"/>, in few calls.</summary>
    public async Task<IReadOnlyList<ArtifactRef>> AddAllAsync<T>(string kind, IEnumerable<T> values)
    {
        List<ArtifactRef> added = [];
        var writer = held ?? new(blobs);
        foreach (var value in values)
        {
            var blob = EncodeAndRemember(value, sha256 => $"{kind}-{sha256[..32]}");
            await writer.AddAsync(blob);
            added.Add(blob.Artifact);
        }

        await (held is null ? writer.FlushAsync() : Task.CompletedTask);
        return added;
    }

    /// <exception cref="ArtifactDamagedException">It is missing or fails its checksum.</exception>
    public async Task<T> GetAsync<T>(ArtifactRef artifact) =>
        TryRecall<T>(artifact, out var known)
            ? known!
            : await ShareAsync(artifact, async () => DecodeAndRemember<T>(artifact, await blobs.ReadAsync(artifact)));

    /// <summary>Reads what the cache lacks in batches, a few at a time, however large the fleet.</summary>
    public async Task<T[]> GetAllAsync<T>(IEnumerable<ArtifactRef> artifacts)
    {
        var wanted = artifacts.ToArray();
        var values = new T?[wanted.Length];
        var batches = wanted.Index().Where(each => !TryRecall(each.Item, out values[each.Index]))
            .InBatches(each => each.Item.Bytes).ToList();
        await Parallel.ForEachAsync(batches, new ParallelOptions { MaxDegreeOfParallelism = BatchesReadAtOnce }, async (batch, _) =>
        {
            var contents = await blobs.ReadAsync(batch.ConvertAll(each => each.Item));
            foreach (var ((index, artifact), content) in batch.Zip(contents))
            {
                values[index] = DecodeAndRemember<T>(artifact, content);
            }
        });
        return values!;
    }

    /// <summary>Reads the stored bytes, whatever the cache holds.</summary>
    /// <exception cref="ArtifactDamagedException">It is missing or fails its checksum.</exception>
    public Task VerifyAsync(ArtifactRef artifact) => blobs.ReadAsync(artifact);

    /// <summary>Removes a damaged artifact, so that it can be made again.</summary>
    public Task DiscardAsync(ArtifactRef artifact) => blobs.DeleteAsync(artifact.Key, DateTimeOffset.MaxValue);

    /// <summary>
    /// Stores a long list in pages. A page of records equal to those in <paramref name="earlier"/> is not even encoded again.
    /// </summary>
    public async Task<IReadOnlyList<ArtifactRef>> AddPagesAsync<T>(string kind, IReadOnlyList<T> items, IReadOnlyList<ArtifactRef> earlier)
        where T : class
    {
        var pages = items.Chunk(ItemsPerPage).ToList();
        var stored = pages.Select((page, number) => Unchanged(earlier.ElementAtOrDefault(number), page)).ToList();
        var added = new Queue<ArtifactRef>(await AddAllAsync(kind, pages.Where((_, number) => stored[number] is null)));
        return [.. stored.Select(page => page ?? added.Dequeue())];

        ArtifactRef? Unchanged(ArtifactRef? old, T[] page) =>
            old is not null && Recall<T[]>(old)?.SequenceEqual(page) == true ? old : null;
    }

    public async Task<IReadOnlyList<T>> GetPagesAsync<T>(IReadOnlyList<ArtifactRef> pages) =>
        [.. (await GetAllAsync<T[]>(pages)).SelectMany(page => page)];

    internal Task<T> ShareAsync<T>(ArtifactRef artifact, Func<Task<T>> load) =>
        loads.JoinAsync(CacheKey<T>(artifact), async () => TryRecall<T>(artifact, out var known) ? known! : await load());

    internal T? Recall<T>(ArtifactRef artifact) => cache.Get<T>(CacheKey<T>(artifact));

    internal T Remember<T>(ArtifactRef artifact, T value, long bytes) =>
        cache.Set(CacheKey<T>(artifact), value, new MemoryCacheEntryOptions { Size = bytes, SlidingExpiration = TimeSpan.FromHours(1) });

    private static string CacheKey<T>(ArtifactRef artifact) => typeof(T).Name + artifact.Sha256;

    private static bool IsBinary<T>() => typeof(T) == typeof(SatelliteWindows) || typeof(T) == typeof(SatelliteGraph);

    private static long BytesInMemory<T>(byte[] content) => (long)content.Length * (IsBinary<T>() ? 1 : ObjectBytesPerJsonByte);

    private static byte[] Encode<T>(T value) =>
        IsBinary<T>() ? MemoryPackSerializer.Serialize(value) : JsonSerializer.SerializeToUtf8Bytes(value, CompiledJson.ForWriting);

    private static T Decode<T>(byte[] content) =>
        (IsBinary<T>() ? MemoryPackSerializer.Deserialize<T>(content) : JsonSerializer.Deserialize<T>(content, OrbitflowJson.Compact))!;

    private bool TryRecall<T>(ArtifactRef artifact, out T? value) => cache.TryGetValue(CacheKey<T>(artifact), out value);

    private T DecodeAndRemember<T>(ArtifactRef artifact, byte[] content) =>
        Remember(artifact, Decode<T>(content), BytesInMemory<T>(content));

    private (ArtifactRef Artifact, byte[] Content) EncodeAndRemember<T>(T value, Func<string, string> keyOfSha256)
    {
        var content = Encode(value);
        var sha256 = ArtifactRef.HashOf(content);
        var artifact = new ArtifactRef(Scratch.KeyFor(keyOfSha256(sha256)), sha256, content.Length);
        Remember(artifact, value, BytesInMemory<T>(content));
        return (artifact, content);
    }
}
