using Orbitflow.Contracts;
using Orbitflow.Flight;
using Orbitflow.Orders;

namespace Orbitflow.Tasking;

/// <summary>What an order's images from before a moment leave to the plans after it.</summary>
/// <param name="IsServed">Whether it wants nothing more, in any period.</param>
/// <param name="Imaged">Its images in the period under way, with what a plan must know of them. Null if none matters.</param>
internal sealed record OrderHistory(bool IsServed, IReadOnlyList<EarlierImage>? Imaged)
{
    /// <param name="order">As the inputs have it.</param>
    /// <param name="flown">Images under its id, each with its site.</param>
    /// <param name="moment">By which they had all begun.</param>
    public static OrderHistory Of(Target order, IEnumerable<CommandedActivity> flown, DateTimeOffset moment)
    {
        var own = flown.Where(image => order.IsSameOrderAs(image.Target!)).Select(image => image.Seen ?? new(image.Activity));
        var images = own.Concat(order.Imaged ?? []).DistinctBy(image => image.Image.Id)
            .Where(image => order.PeriodAt(image.Image.Start) >= order.PeriodAt(moment))
            .OrderBy(image => image.Image.Start)
            .ToList();
        if (images.Count == 0 || order.IsOneImage())
        {
            return new(IsServed: images.Count > 0, null);
        }

        if (order.Area is not null)
        {
            return new(order.Repeat is null && IsWhollySwept(order, images), images);
        }

        var periods = images.GroupBy(image => order.PeriodAt(image.Image.Start)).Select(period => Left(order, [.. period], moment));
        List<EarlierImage> left = [.. periods.SelectMany(period => period)];
        return new(order.Repeat is null && left.Exists(image => image.Sight is null), left.Count > 0 ? left : null);
    }

    /// <summary>One image with no sight, which marks the period as served, or else the views that a set could still use.</summary>
    private static IEnumerable<EarlierImage> Left(Target order, List<EarlierImage> images, DateTimeOffset moment) =>
        order.Stereo is not { } rule || images.Exists(image => image.Sight is null) || StereoPeriod.HoldsASet(rule, images)
            ? [new(images[^1].Image)]
            : images.Where(view => (moment - view.Image.End).TotalSeconds <= rule.MaxSecondsApart);

    private static bool IsWhollySwept(Target area, List<EarlierImage> sweeps) => sweeps.Count >= area.MaxImages
        || Array.TrueForAll(Lattice.Of(area).KeptBy(sweeps.Select(sweep => sweep.Ground).OfType<SweptGround>()), kept => kept >= 1);
}
