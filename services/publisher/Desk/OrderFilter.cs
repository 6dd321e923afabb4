using Orbitflow.Contracts;
using Orbitflow.Desk;

namespace Orbitflow.Publisher;

/// <summary>Which orders a desk shows. A null passes them all.</summary>
/// <param name="Viewer">The customer who asks.</param>
/// <param name="Customer">Whose orders are asked for.</param>
/// <param name="Text">Part of an order's name or id, in any letter case.</param>
internal sealed record OrderFilter(string? Viewer = null, string? Customer = null, string? Text = null)
{
    public bool PassesAll => this == new OrderFilter();

    /// <returns>The order as the viewer may see it, or null if it does not pass.</returns>
    public OrderState? Apply(OrderState order) =>
        (Customer is null || order.Customer == Customer) && (Text is null || Holds(order.Target) || Holds(order.Name))
            ? order.SeenBy(Viewer)
            : null;

    private bool Holds(string? name) => name?.Contains(Text!, StringComparison.OrdinalIgnoreCase) == true;
}
