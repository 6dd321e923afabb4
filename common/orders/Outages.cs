using Orbitflow.Contracts;

namespace Orbitflow.Orders;

internal static class Outages
{
    /// <summary>Its start counts, and its end does not.</summary>
    public static bool Covers(this Outage outage, DateTimeOffset moment) => outage.Start <= moment && !(outage.End <= moment);
}
