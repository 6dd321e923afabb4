using Orbitflow.Contracts;
using Orbitflow.Orders;

namespace Orbitflow.Desk;

/// <summary>What the book must remember to count a repeating order's periods, since its record keeps only its latest images.</summary>
/// <param name="FirstPeriod">The first that was still open when the order came.</param>
/// <param name="ServedByForgottenImages">How many of its periods.</param>
internal sealed record PeriodTally(long FirstPeriod, long ServedByForgottenImages = 0)
{
    public static PeriodTally From(Target order, DateTimeOffset receivedAt) => new(Math.Max(0, LastClosed(order, receivedAt) + 1));

    /// <param name="order">One that repeats.</param>
    /// <param name="had">Its images from before the flight record's reach.</param>
    /// <param name="kept">Those of them that its record keeps.</param>
    public PeriodTally Forgetting(Target order, IEnumerable<Activity> had, IEnumerable<Activity> kept) => this with
    {
        ServedByForgottenImages = ServedByForgottenImages + Math.Max(0, ServedBy(order, had).Count - ServedBy(order, kept).Count),
    };

    public PeriodCounts Count(Target order, IEnumerable<Activity> flown, DateTimeOffset until)
    {
        var (served, last) = (ServedBy(order, flown), LastClosed(order, until));
        var closedAndServed = ServedByForgottenImages + served.Count(period => period >= FirstPeriod && period <= last);
        return new(ServedByForgottenImages + served.Count, Math.Max(0, last + 1 - FirstPeriod - closedAndServed));
    }

    private static List<long> ServedBy(Target order, IEnumerable<Activity> images) =>
        [.. images.CountBy(image => order.PeriodAt(image.Start)).Where(each => each.Value >= (order.Stereo?.Views ?? 1))
            .Select(each => each.Key)];

    private static long LastClosed(Target order, DateTimeOffset moment) =>
        order.End <= moment ? order.PeriodAt(order.End.Value.AddMilliseconds(-1))
        : order.PeriodAt(moment) is var period && order.EndOfWindow(period) <= moment ? period
        : period - 1;
}
