using Orbitflow.Contracts;
using Orbitflow.Publisher;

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
        if (before is { Reason: not (Reason.Later or Reason.Rejected or Reason.Cancelled) }
            && (now is null || order.End <= fixedUntil || Outlasts(before, now, fixedUntil)))
        {
            return before;
        }

        var awaitsLaterHorizon = order.Start >= horizon.End || (now?.Reason == Reason.OutsideTime && !(order.End <= horizon.End));
        return now is null
            ? (before is null ? null : new(order.Id, Reason.OutsideTime, "No horizon held an opportunity for it before its end."))
            : awaitsLaterHorizon ? new(order.Id, Reason.Later, "It has no opportunity left in this horizon, and is still wanted after it.")
            : now;
    }

    /// <summary>The reason of a chance that has passed gives way only to a nearer miss.</summary>
    private static bool Outlasts(UnscheduledTarget before, UnscheduledTarget now, DateTimeOffset fixedUntil) => before.Reason != now.Reason
        && (before.ChanceAt is null
            ? HasNoPass(now) && !HasNoPass(before)
            : (before.ChanceAt < fixedUntil || now.Reason is Reason.OutsideTime or Reason.Uplink) && DistanceOf(now) >= DistanceOf(before));

    private static bool HasNoPass(UnscheduledTarget miss) => miss.Reason is Reason.OutsideTime or Reason.NeverOverflown;

    private static int DistanceOf(UnscheduledTarget miss) => miss.ChanceAt is null ? 3 : miss.Reason switch
    {
        var reason when reason == Reason.Deadline || Reason.IsWantOfRoom(reason) => 0,
        Reason.Cloud or Reason.Outage or Reason.Forbidden or Reason.Zone => 1,
        _ => 2,
    };
}
