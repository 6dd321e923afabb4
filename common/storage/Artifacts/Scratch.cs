namespace Orbitflow.Storage;

/// <summary>
/// A corner of the store for the artifacts of one what-if. No real run can find them there, so all of them can be removed at its end.
/// </summary>
internal static class Scratch
{
    private const string Prefix = "scratch-";

    private static readonly AsyncLocal<string?> Current = new();

    public static string NewName() => $"{Prefix}{Guid.NewGuid():N}";

    /// <summary>
    /// Sends every artifact that <paramref name="work"/> stores to the scratch of this name, or with null to the store proper.
    /// </summary>
    public static async Task<T> UseAsync<T>(string? name, Func<Task<T>> work)
    {
        Current.Value = name;
        return await work();
    }

    public static string KeyFor(string key) => Current.Value is { } name ? $"{name}/{key}" : key;

    public static async Task ClearScratchAsync(this PlanningStore store, string name)
    {
        foreach (var shelf in new[] { Shelf.Artifacts, Shelf.Chunks })
        {
            await foreach (var keys in store.Documents.ScanKeysAsync(shelf, KeyRange.Under(name)))
            {
                await store.Documents.DeleteManyAsync(shelf, keys);
            }
        }
    }
}
