using Orbitflow.Contracts;
using Orbitflow.Flight;
using Orbitflow.Input;
using Orbitflow.Orders;

namespace Orbitflow.Tasking;

/// <summary>A mission's orders, while a journal is being applied. A known id keeps its place, so that the others' indexes hold.</summary>
internal sealed class OrderList
{
    private readonly OrderedDictionary<string, Target> orders = [];

    public IEnumerable<Target> All => orders.Values;

    public void Clear() => orders.Clear();

    /// <summary>Adds an order, and says whether that ends another order with its id.</summary>
    public bool AddReplacesAnother(Target order)
    {
        var old = orders.GetValueOrDefault(order.Id);
        var isEdit = old is not null && (old.IsSameOrderAs(order) || old.HasPlaceAndStartOf(order));
        orders[order.Id] = isEdit && (old!.Imaged ?? (object?)old.PlacedAs) is not null
            ? order with { Imaged = old.Imaged ?? order.Imaged, PlacedAs = old.PlacedAs }
            : order;
        return old is not null && !isEdit;
    }

    /// <summary>Brings back an order that was served, unless its id is in use.</summary>
    public void Reopen(Target order) => orders.TryAdd(order.Id, order);

    /// <summary>A change that is older than its order, or that finds an area where it meant a point, is passed over.</summary>
    public void Change(IEnumerable<Definition<Target>> changes)
    {
        var fields = OrbitflowJson.Compact.GetTypeInfo(typeof(Target)).Properties;
        foreach (var change in changes)
        {
            if (orders.GetValueOrDefault(change.Value.Id) is { } old && old.Area is null == change.Value.Area is null)
            {
                var order = old with { };
                foreach (var field in fields.Where(field => change.Fields.Contains(field.Name)))
                {
                    field.Set!(order, field.Get!(change.Value));
                }

                orders[old.Id] = order.HasPlaceAndStartOf(old) ? order : order with { PlacedAs = old.Identity() };
            }
        }
    }

    public void Cancel(IEnumerable<string> ids, DateTimeOffset time)
    {
        foreach (var id in ids.Where(id => orders.GetValueOrDefault(id) is { CancelledAt: null }))
        {
            orders[id] = orders[id] with { CancelledAt = time };
        }
    }
}
