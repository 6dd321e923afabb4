namespace Orbitflow.Storage;

/// <summary>
/// One kind of the order desk's records for one mission. They are deleted with it, and keep the artifacts that they name.
/// </summary>
public sealed class DeskShelf<T>(PlanningStore store, string mission, string kind)
    where T : class
{
    private readonly RecordShelf<T> records = new(store.Documents, Shelf.Orders);
    private readonly string prefix = $"{PlanningStore.Key(mission)}/{kind}";

    public Task<T?> GetAsync(string name) => records.GetAsync(KeyOf(name));

    /// <summary>As <see cref="PlanningStore.UpdateMissionAsync"/>.</summary>
    public Task<T?> UpdateAsync(string name, Func<T?, T?> change) => records.UpdateAsync(KeyOf(name), change);

    /// <summary>In the order of their names.</summary>
    public Task<IReadOnlyList<T>> ListAsync(string? after, int limit) =>
        records.ListAsync(KeyRange.Under(prefix) with { After = KeyOf(after ?? ""), Limit = limit });

    private string KeyOf(string name) => $"{prefix}/{Uri.EscapeDataString(name)}";
}
