using Orbitflow.Contracts;
using Orbitflow.Flight;
using Orbitflow.Orders;

namespace Orbitflow.Tasking;

/// <summary>
/// Marks the settled images that earn nothing: lost with the recorder, rejected, taken back too late to recall, or second to serve
/// their order.
/// </summary>
internal static class Payments
{
    /// <summary>An image that has left the record can still be rejected, and that can still be withdrawn.</summary>
    public static CommandedActivity MarkedIfRejected(CommandedActivity finished, Facts facts) =>
        (facts.IsRejected(finished.Activity) ? UnpaidReason.Rejected : (UnpaidReason?)null) is var reason && reason == finished.UnpaidReason
            ? finished
            : finished with { UnpaidReason = reason, Unpaid = reason?.Describe() };

    /// <param name="fleet">Settled.</param>
    /// <param name="finished">The images that have left the record.</param>
    /// <param name="previousClock">That of the published schedule.</param>
    /// <param name="facts">What the events have said.</param>
    public static List<Timeline> Marked(
        IReadOnlyList<Timeline> fleet, IEnumerable<CommandedActivity> finished, DateTimeOffset? previousClock, Facts facts)
    {
        var served = finished.Where(image => facts.PresentOrder(image.Target) is not null && !image.CallsForRetake())
            .Select(image => (image.Target!.Id, facts.PresentOrder(image.Target)!.PeriodAt(image.Activity.Start))).ToHashSet();
        var images = from timeline in fleet from image in timeline.Settled where image.Site is Target select (timeline, image);
        var marked = new Dictionary<Command, Command>(ReferenceEqualityComparer.Instance);
        foreach (var (timeline, image) in images.OrderBy(each => each.image.Start))
        {
            var (order, flown) = (facts.PresentOrder(image.Site), (Fate.Flown)image.Fate);
            var cameTooLate = timeline.Satellite.Uplink is not null
                && (image.Start >= facts.Clock || (order?.CancelledAt <= image.Start && !(image.Start < previousClock)));
            var wasUnpaid = flown.Unpaid.CallsForRetake() ? null : flown.Unpaid;
            var isSingle = order is { Stereo: null, Area: null } && image.Site is Target { Stereo: null };
            var unpaid = timeline.ErasedImages.Contains(image.Id) ? UnpaidReason.RecorderLost
                : facts.IsRejected(image.Activity) ? UnpaidReason.Rejected
                : order is not { CancelledAt: null } && (cameTooLate || wasUnpaid is not null) ? wasUnpaid ?? UnpaidReason.TakenBack
                : isSingle && !served.Add((order!.Id, order.PeriodAt(image.Start))) ? UnpaidReason.AlreadyServed
                : (UnpaidReason?)null;
            if (unpaid != flown.Unpaid)
            {
                marked[image] = image with { Fate = flown with { Unpaid = unpaid } };
            }
        }

        return [.. fleet.Select(timeline => marked.Count == 0 ? timeline : timeline.With(each => marked.GetValueOrDefault(each, each)))];
    }
}
