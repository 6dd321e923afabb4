using Orbitflow.Artifacts;
using Orbitflow.Contracts;
using Orbitflow.Flight;

namespace Orbitflow.Tasking;

/// <summary>What the fixed stereo views and sweeps have come to, for each period that has some.</summary>
internal static class OrdersUnderWay
{
    public static List<OrderProgress> Of(IEnumerable<FlownActivity> images, Mission mission)
    {
        var orders = mission.Targets.ToDictionary(target => target.Id);
        var inOrder = images.OrderBy(flown => flown.Activity, StartOrder.Instance);
        return
        [
            .. OrderPeriod.AllOf(inOrder, image => orders.GetValueOrDefault(image.Target!), new(mission.Clouds), mission.Horizon)
                .Select(period => ProgressOf(period, orders[period.Order.Id])),
        ];
    }

    private static OrderProgress ProgressOf(OrderPeriod period, Target presentOrder)
    {
        static List<string> IdsOf(IEnumerable<FlownActivity> views) => [.. views.Select(view => view.Activity.Id)];
        var paidViews = period is StereoPeriod stereo ? IdsOf(stereo.Paid) : null;
        return period switch
        {
            _ when !period.Order.IsSameOrderAs(presentOrder) => new([], period.Earned) { CountedViews = paidViews },
            StereoPeriod { IsServed: true } => new([new(period.Images[^1].Activity)], period.Earned) { CountedViews = paidViews },
            StereoPeriod => new([.. period.Images.Where(view => view.Command!.Unpaid is null).Select(period.Seen)], period.Earned)
            {
                EarnedOnceWhole = period.Images.Sum(FlightTotals.ScoreOf),
                CountedViews = IdsOf(period.Images),
            },
            _ => new([.. period.Images.Where(sweep => !sweep.Command.CallsForRetake()).Select(period.Seen)], period.Earned),
        };
    }
}
