using Orbitflow.Contracts;
using Orbitflow.Flight;
using Orbitflow.Orders;

namespace Orbitflow.Publisher;

internal static class AreaCoverages
{
    /// <summary>For each period of one of the mission's areas that has a sweep, in the horizon or before it.</summary>
    public static List<AreaCoverage> Of(FleetFlight fleet)
    {
        var swept = fleet.Orders.OfType<AreaPeriod>().Where(period => fleet.ServesPresentOrder(period.Images[0]))
            .ToDictionary(period => (period.Order.Id, period.Number), period => period.CoveredShare);
        var areas = fleet.Mission.Targets.Where(order => order.Area is not null).ToDictionary(area => area.Id);
        foreach (var area in areas.Values)
        {
            foreach (var earlier in (area.Imaged ?? []).GroupBy(sweep => area.PeriodAt(sweep.Image.Start)))
            {
                swept.TryAdd((area.Id, earlier.Key), AreaPeriod.ShareCovered(area, earlier));
            }
        }

        return
        [
            .. from each in swept
               let area = areas[each.Key.Id]
               orderby each.Key.Number
               select new AreaCoverage(
                   area.Id, Math.Round(each.Value, 6), area.Repeat is null ? null : area.StartOfPeriod(each.Key.Number)),
        ];
    }
}
