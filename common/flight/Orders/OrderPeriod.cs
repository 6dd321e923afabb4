using Orbitflow.Contracts;
using Orbitflow.Orders;

namespace Orbitflow.Flight;

/// <summary>One period of an order that takes several images, and what those in the horizon come to together.</summary>
public abstract class OrderPeriod(Target order, long number, IReadOnlyList<FlownActivity> images)
{
    /// <summary>As the mission has it, or as it was if the mission now has another under its id.</summary>
    public Target Order { get; } = order;

    public long Number { get; } = number;

    /// <summary>In time order.</summary>
    public IReadOnlyList<FlownActivity> Images { get; } = images;

    /// <summary>Its share of the objective.</summary>
    public abstract double Earned { get; }

    /// <summary>Its images from before the horizon.</summary>
    public IEnumerable<EarlierImage> Earlier => (Order.Imaged ?? []).Where(earlier => Order.PeriodAt(earlier.Image.Start) == Number);

    /// <summary>What a later plan needs to know of one of its images.</summary>
    public abstract EarlierImage Seen(FlownActivity image);

    /// <param name="activities">In time order.</param>
    /// <param name="presentSite">Gives the site that the mission now has under an activity's name.</param>
    /// <param name="clouds">The mission's.</param>
    /// <param name="horizon">That the activities' seconds count from.</param>
    public static IReadOnlyList<OrderPeriod> AllOf(
        IEnumerable<FlownActivity> activities, Func<Activity, Site?> presentSite, CloudCover clouds, Horizon horizon)
    {
        Target OrderOf(FlownActivity image) =>
            presentSite(image.Activity) is Target order && order.IsSameOrderAs((Target)image.Site) ? order : (Target)image.Site;
        var periods =
            from image in activities
            where image.Site is Target
            let order = OrderOf(image)
            where (order.Stereo ?? ((Target)image.Site).Stereo) is not null || order.Area is not null
            let number = order.PeriodAt(image.Activity.Start)
            group (Order: order, Image: image) by (order.Id, order.Lat, order.Lon, order.Start, order.Area, number);
        return [.. periods.Select(OrderPeriod (period) =>
        {
            var order = period.First().Order;
            FlownActivity[] images = [.. period.Select(each => each.Image)];
            var number = order.PeriodAt(images[0].Activity.Start);
            return order.Area is null ? new StereoPeriod(order, number, images) : new AreaPeriod(order, number, images, clouds, horizon);
        })];
    }
}
