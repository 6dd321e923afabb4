using System.Text.Json;
using Orbitflow.Contracts;

namespace Orbitflow.Storage;

/// <summary>The artifacts that records name, found in their JSON so that no new field can be overlooked.</summary>
internal sealed class NamedArtifacts(ArtifactStore store)
{
    private readonly HashSet<string> keys = [];

    public bool Contains(string key) => keys.Contains(key);

    public Task AddFromAsync<T>(T record) => AddFromAsync(JsonSerializer.SerializeToElement(record, OrbitflowJson.Compact));

    public async Task AddFromAsync(JsonElement record)
    {
        foreach (var artifact in Within(record).Where(artifact => keys.Add(artifact.Key)))
        {
            keys.UnionWith((await PagesOfAsync(artifact)).Select(page => page.Key));
        }
    }

    private static IEnumerable<ArtifactRef> Within(JsonElement json) => json.ValueKind switch
    {
        JsonValueKind.Object when Has(json, "key", JsonValueKind.String) && Has(json, "sha256", JsonValueKind.String) =>
            [new(json.GetProperty("key").GetString()!, json.GetProperty("sha256").GetString()!, 0)],
        JsonValueKind.Object => json.EnumerateObject().SelectMany(field => Within(field.Value)),
        JsonValueKind.Array => json.EnumerateArray().SelectMany(Within),
        _ => [],
    };

    private static bool Has(JsonElement json, string name, JsonValueKind kind) =>
        json.TryGetProperty(name, out var value) && value.ValueKind == kind;

    private async Task<IReadOnlyList<ArtifactRef>> PagesOfAsync(ArtifactRef artifact)
    {
        try
        {
            return artifact.IsOfKind("mission") ? await store.GetMissionPagesAsync(artifact) : [];
        }
        catch (ArtifactDamagedException)
        {
            // Pages that only a lost manifest named are of no use.
            return [];
        }
    }
}
