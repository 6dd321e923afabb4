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

    private readonly BlobStore blobs;
    private readonly IMemoryCache cache;
    private readonly SharedLoads loads = new();

    internal ArtifactStore(BlobStore blobs, IMemoryCache cache) => (this.blobs, this.cache) = (blobs, cache);

    /// <summary>The checksum that this value has, or would have, in the store.</summary>
    public static string Sha256Of<T>(T value) => ArtifactRef.HashOf(Encode(value));

    public Task<ArtifactRef?> FindAsync(string key) => blobs.FindAsync(key);

    /// <summary>Stores a result under the key of its inputs.</summary>
    public Task<ArtifactRef> PutAsync<T>(string key, T value)
    {
        var content = Encode(value);
        return WriteAsync(new(key, ArtifactRef.HashOf(content), content.Length), content, value);
    }

    /// <summary>Stores a value under the key of its own content.</summary>
    public async Task<ArtifactRef> AddAsync<T>(string kind, T value)
    {
        var content = Encode(value);
        var sha256 = ArtifactRef.HashOf(content);
        var artifact = new ArtifactRef($"{kind}-{sha256[..32]}", sha256, content.Length);
        if (await blobs.FindAsync(artifact.Key) is null)
        {
            return await WriteAsync(artifact, content, value);
        }

        Remember(artifact, value, artifact.Bytes);
        return artifact;
    }

    /// <exception cref="ArtifactDamagedException">It is missing or fails its checksum.</exception>
    public async Task<T> GetAsync<T>(ArtifactRef artifact) =>
        Recall<T>(artifact) ?? Remember(artifact, Decode<T>(await blobs.ReadAsync(artifact)), artifact.Bytes);

    public Task<T[]> GetAllAsync<T>(IEnumerable<ArtifactRef> artifacts) =>
        Task.WhenAll(artifacts.Select(artifact => Task.Run(() => GetAsync<T>(artifact))));

    /// <summary>Reads the stored bytes, whatever the cache holds.</summary>
    /// <exception cref="ArtifactDamagedException">It is missing or fails its checksum.</exception>
    public Task VerifyAsync(ArtifactRef artifact) => blobs.ReadAsync(artifact);

    /// <summary>Removes a damaged artifact, so that it can be made again.</summary>
    public Task DiscardAsync(ArtifactRef artifact) => blobs.DeleteAsync(artifact.Key, DateTimeOffset.MaxValue);

    /// <summary>
    /// Stores a long list in pages. A page of the same objects as in <paramref name="earlier"/> is not even encoded again.
    /// </summary>
    public async Task<IReadOnlyList<ArtifactRef>> AddPagesAsync<T>(string kind, IReadOnlyList<T> items, IReadOnlyList<ArtifactRef> earlier)
        where T : class
    {
        List<ArtifactRef> pages = [];
        foreach (var page in items.Chunk(ItemsPerPage))
        {
            var old = earlier.ElementAtOrDefault(pages.Count);
            var unchanged = old is not null && Recall<T[]>(old)?.SequenceEqual<object>(page, ReferenceEqualityComparer.Instance) == true;
            pages.Add(unchanged ? old! : await AddAsync(kind, page));
        }

        return pages;
    }

    public async Task<IReadOnlyList<T>> GetPagesAsync<T>(IReadOnlyList<ArtifactRef> pages)
    {
        List<T> items = [];
        foreach (var page in pages)
        {
            items.AddRange(await GetAsync<T[]>(page));
        }

        return items;
    }

    internal Task<T> ShareAsync<T>(ArtifactRef artifact, Func<Task<T>> load) =>
        loads.JoinAsync(CacheKey<T>(artifact), async () => Recall<T>(artifact) ?? await load());

    internal T? Recall<T>(ArtifactRef artifact) => cache.Get<T>(CacheKey<T>(artifact));

    internal T Remember<T>(ArtifactRef artifact, T value, long bytes) =>
        cache.Set(CacheKey<T>(artifact), value, new MemoryCacheEntryOptions { Size = bytes, SlidingExpiration = TimeSpan.FromHours(1) });

    private static string CacheKey<T>(ArtifactRef artifact) => typeof(T).Name + artifact.Sha256;

    private static bool IsBinary<T>() => typeof(T) == typeof(SatelliteWindows) || typeof(T) == typeof(SatelliteGraph);

    private static byte[] Encode<T>(T value) =>
        IsBinary<T>() ? MemoryPackSerializer.Serialize(value) : JsonSerializer.SerializeToUtf8Bytes(value, OrbitflowJson.Compact);

    private static T Decode<T>(byte[] content) =>
        (IsBinary<T>() ? MemoryPackSerializer.Deserialize<T>(content) : JsonSerializer.Deserialize<T>(content, OrbitflowJson.Compact))!;

    private async Task<ArtifactRef> WriteAsync<T>(ArtifactRef artifact, byte[] content, T value)
    {
        Remember(artifact, value, artifact.Bytes);
        return await blobs.WriteAsync(artifact, content);
    }
}
