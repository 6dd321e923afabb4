using System.Text;
using Orbitflow.Contracts;

namespace Orbitflow.Storage;

/// <summary>An order that has been served, and has since left its mission.</summary>
/// <param name="SubmittedRevision">The fresh start that it belongs to. A later one knows nothing of it.</param>
/// <param name="Target">The order, as it was imaged.</param>
/// <param name="Image">The image.</param>
public sealed record RetiredOrder(int SubmittedRevision, Target Target, Activity Image);

/// <summary>One document for each retired order, so that a mission neither grows with its age nor forgets what it has done.</summary>
public static class RetiredOrders
{
    private static readonly ParallelOptions FewAtOnce = new() { MaxDegreeOfParallelism = 8 };

    public static Task RetireAsync(this PlanningStore store, string mission, IEnumerable<RetiredOrder> orders) =>
        Parallel.ForEachAsync(
            orders, FewAtOnce, async (order, _) => await ShelfOf(store).UpdateAsync(Key(mission, order.Target.Id), _ => order));

    /// <summary>For each of the ids, the last order retired under it, if there is one.</summary>
    public static async Task<IReadOnlyList<RetiredOrder>> FindRetiredAsync(
        this PlanningStore store, string mission, IReadOnlyList<string> ids)
    {
        var found = new RetiredOrder?[ids.Count];
        await Parallel.ForAsync(
            0, ids.Count, FewAtOnce, async (index, _) => found[index] = await ShelfOf(store).GetAsync(Key(mission, ids[index])));
        return [.. found.OfType<RetiredOrder>()];
    }

    private static RecordShelf<RetiredOrder> ShelfOf(PlanningStore store) => new(store.Documents, Shelf.Orders);

    private static string Key(string mission, string target) =>
        ArtifactRef.KeyFor($"{PlanningStore.Key(mission)}/order", Encoding.UTF8.GetBytes(target));
}
