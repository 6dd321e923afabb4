using Orbitflow.Contracts;

namespace Orbitflow.Desk;

/// <summary>What a customer may see of the order book.</summary>
internal static class CustomerView
{
    /// <summary>The detail of any other reason can name other orders, or the operator's contacts, money and zones.</summary>
    private static readonly HashSet<string> ReasonsAboutTheOrderAlone =
    [
        ReasonCode.NeverOverflown, ReasonCode.Lighting, ReasonCode.OutsideTime, ReasonCode.ShortWindow, ReasonCode.ViewingLimits,
        ReasonCode.Cloud, ReasonCode.Period, ReasonCode.Stereo, ReasonCode.Mode, ReasonCode.Quota, ReasonCode.Cancelled, ReasonCode.Later,
        ReasonCode.Uplink, ReasonCode.Rejected,
    ];

    /// <param name="order">As the book has it.</param>
    /// <param name="customer">Null for the operator, who sees all.</param>
    /// <returns>Null if the order is another's.</returns>
    public static OrderState? SeenBy(this OrderState order, string? customer) => customer is null ? order
        : order.Customer != customer ? null
        : ReasonsAboutTheOrderAlone.Contains(order.Reason ?? "") ? order
        : order with { Detail = null };
}
