using Orbitflow.Contracts;

namespace Orbitflow.Orders;

internal static class OrderIdentities
{
    /// <summary>What tells an order from another with the same id: its place and start when it was placed.</summary>
    public static OrderIdentity Identity(this Target order) => order.PlacedAs ?? new(order.Lat, order.Lon, order.Start, order.Area);
}
