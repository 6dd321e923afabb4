using Orbitflow.Contracts;

namespace Orbitflow.Desk;

/// <summary>A schedule sees only the chances that are still to come. An order's record also remembers those that have passed.</summary>
internal static class StandingReason
{
    public const string Rejected = "rejected";

    private const string Later = "later", OutsideTime = "outside-time";

    /// <param name="order">One that has no image planned.</param>
    /// <param name="before">What its record says. Null if it gives no reason.</param>
    /// <param name="now">What the schedule says. Null if the order has left the mission.</param>
    /// <param name="horizon">The schedule's.</param>
    /// <param name="fixedUntil">The chances before this have passed.</param>
    public static UnscheduledTarget? Of(
        Target order, UnscheduledTarget? before, UnscheduledTarget? now, Horizon horizon, DateTimeOffset fixedUntil)
    {
        if (before is { Reason: not (Later or Rejected or "cancelled") }
            && (now is null || order.End <= fixedUntil || Outlasts(before, now, fixedUntil)))
        {
            return before;
        }

        var awaitsLaterHorizon = order.Start >= horizon.End || (now?.Reason == OutsideTime && !(order.End <= horizon.End));
        return now is null ? (before is null ? null : new(order.Id, OutsideTime, "No horizon held an opportunity for it before its end."))
            : awaitsLaterHorizon ? new(order.Id, Later, "It has no opportunity left in this horizon, and is still wanted after it.")
            : now;
    }

    /// <summary>The reason of a chance that has passed gives way only to a nearer miss.</summary>
    private static bool Outlasts(UnscheduledTarget before, UnscheduledTarget now, DateTimeOffset fixedUntil) => before.Reason != now.Reason
        && (before.ChanceAt is null
            ? now.Reason is OutsideTime or "never-overflown" && before.Reason is not (OutsideTime or "never-overflown")
            : (before.ChanceAt < fixedUntil || now.Reason is OutsideTime or "uplink") && DistanceOf(now) >= DistanceOf(before));

    private static int DistanceOf(UnscheduledTarget miss) => miss.ChanceAt is null ? 3 : miss.Reason switch
    {
        "marginal" or "displaced" or "memory" or "battery" or "duty" or "deadline" or "budget" or "booking" or "quota" => 0,
        "cloud" or "outage" or "forbidden" or "zone" => 1,
        _ => 2,
    };
}
