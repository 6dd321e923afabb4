using Orbitflow.Contracts;

namespace Orbitflow.Orders;

/// <summary>Which periods of which orders have had as many images rejected as their <c>maxAttempts</c> allows.</summary>
internal sealed class Attempts(IEnumerable<RejectedImage>? rejected)
{
    private readonly ILookup<string?, RejectedImage> byOrder = (rejected ?? []).ToLookup(each => each.Image.Target);

    public IEnumerable<RejectedImage> RejectedOf(Target order) => byOrder[order.Id].Where(each => each.Order == order.Identity());

    public bool AreUsedUp(Target order, long period) =>
        order.MaxAttempts is { } most && RejectedOf(order).Count(each => order.PeriodAt(each.Image.Start) == period) >= most;

    /// <summary>Whether the whole order is over for that reason. One that repeats goes on in its next period.</summary>
    public bool HaveEnded(Target order) => order.Repeat is null && AreUsedUp(order, period: 0);
}
