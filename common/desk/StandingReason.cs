using Orbitflow.Contracts;

namespace Orbitflow.Desk;

/// <summary>A schedule sees only the chances that are still to come. An order's record also remembers those that have passed.</summary>
internal static class StandingReason
{
    /// <param name="order">One that has no image planned.</param>
    /// <param name="before">What its record says. Null if it gives no reason.</param>
    /// <param name="now">What the schedule says. Null if the order has left the mission.</param>
    /// <param name="horizon">The schedule's.</param>
    /// <param name="fixedUntil">The chances before this have passed.</param>
    public static UnscheduledTarget? Of(
        Target order, UnscheduledTarget? before, UnscheduledTarget? now, Horizon horizon, DateTimeOffset fixedUntil)
    {
        if (before is { Reason: not (ReasonCode.Later or ReasonCode.Rejected or ReasonCode.Cancelled) }
            && (now is null || order.End <= fixedUntil || Outlasts(before, now, fixedUntil)))
        {
            return before;
        }

        var awaitsLaterHorizon = order.Start >= horizon.End || (now?.Reason == ReasonCode.OutsideTime && !(order.End <= horizon.End));
        return now is null
            ? (before is null ? null : new(order.Id, ReasonCode.OutsideTime, "No horizon held an opportunity for it before its end."))
            : awaitsLaterHorizon
                ? new(order.Id, ReasonCode.Later, "It has no opportunity left in this horizon, and is still wanted after it.")
                : now;
    }

    /// <summary>The reason of a chance that has passed gives way only to a nearer miss.</summary>
    private static bool Outlasts(UnscheduledTarget before, UnscheduledTarget now, DateTimeOffset fixedUntil) => before.Reason != now.Reason
        && (before.ChanceAt is null
            ? HasNoPass(now) && !HasNoPass(before)
            : (before.ChanceAt < fixedUntil || now.Reason is ReasonCode.OutsideTime or ReasonCode.Uplink)
                && DistanceOf(now) >= DistanceOf(before));

    private static bool HasNoPass(UnscheduledTarget miss) => miss.Reason is ReasonCode.OutsideTime or ReasonCode.NeverOverflown;

    private static int DistanceOf(UnscheduledTarget miss) => miss.ChanceAt is null ? 3 : miss.Reason switch
    {
        var reason when reason == ReasonCode.Deadline || ReasonCode.IsWantOfRoom(reason) => 0,
        ReasonCode.Cloud or ReasonCode.Outage or ReasonCode.Forbidden or ReasonCode.Zone => 1,
        _ => 2,
    };
}
