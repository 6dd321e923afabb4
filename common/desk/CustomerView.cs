using Orbitflow.Contracts;
using Orbitflow.Publisher;

namespace Orbitflow.Desk;

/// <summary>What a customer may see of the order book.</summary>
internal static class CustomerView
{
    /// <summary>The detail of any other reason can name other orders, or the operator's contacts, money and zones.</summary>
    private static readonly HashSet<string> ReasonsAboutTheOrderAlone =
    [
        Reason.NeverOverflown, Reason.Lighting, Reason.OutsideTime, Reason.ShortWindow, Reason.ViewingLimits, Reason.Cloud, Reason.Period,
        Reason.Stereo, Reason.Mode, Reason.Quota, Reason.Cancelled, Reason.Later, Reason.Uplink, Reason.Rejected,
    ];

    /// <param name="order">As the book has it.</param>
    /// <param name="customer">Null for the operator, who sees all.</param>
    /// <returns>Null if the order is another's.</returns>
    public static OrderState? SeenBy(this OrderState order, string? customer) => customer is null ? order
        : order.Customer != customer ? null
        : ReasonsAboutTheOrderAlone.Contains(order.Reason ?? "") ? order
        : order with { Detail = null };
}
