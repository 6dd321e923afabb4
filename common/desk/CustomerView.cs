using Orbitflow.Contracts;

namespace Orbitflow.Desk;

/// <summary>What a customer may see of the order book.</summary>
internal static class CustomerView
{
    /// <summary>The detail of any other reason can name other orders, or the operator's contacts, money and zones.</summary>
    private static readonly HashSet<string> ReasonsAboutTheOrderAlone =
    [
        "never-overflown", "lighting", "outside-time", "short-window", "viewing-limits", "cloud", "period", "stereo", "mode", "quota",
        "cancelled", "later", "uplink", "rejected",
    ];

    /// <param name="order">As the book has it.</param>
    /// <param name="customer">Null for the operator, who sees all.</param>
    /// <returns>Null if the order is another's.</returns>
    public static OrderState? SeenBy(this OrderState order, string? customer) => customer is null ? order
        : order.Customer != customer ? null
        : ReasonsAboutTheOrderAlone.Contains(order.Reason ?? "") ? order
        : order with { Detail = null };
}
