using Orbitflow.Flight;
using Orbitflow.Orders;

namespace Orbitflow.Tests;

/// <summary>
/// Seeded days of an order book under outages, failures, forecasts and rolls, many in the middle of an activity or a set.
/// </summary>
[Trait("Speed", "Slow")]
public class OrderDaysTests
{
    private const double HorizonHours = 6;

    public static TheoryData<int> Seeds => WeekTests.Seeds;

    [Theory]
    [MemberData(nameof(Seeds))]
    public async Task DaysOfReplansAndRolls_KeepEveryRule_AndServeNoPeriodTwice(int seed)
    {
        await using var system = await LiveSystem.StartAsync(LiveSystem.RoughSolves);
        var random = new Random(seed);
        var (mission, schedule, _) = await system.PlanAsync(Tiny.Submit(OrderBook.Mission(random, HorizonHours)));
        var orders = mission.Targets.ToDictionary(order => order.Id);
        var flown = new Dictionary<string, CommandedActivity>();
        for (var now = Tiny.Start; now < Tiny.Start.AddHours(30);)
        {
            // Just after something begins, so that the freeze and the roll cut through contacts and stereo sets.
            var coming = schedule.Activities.Where(activity => activity.Start > now.AddMinutes(20)).Take(20).ToList();
            now = coming.Count == 0
                ? now.AddHours(1)
                : coming[random.Next(coming.Count)].Start.AddSeconds(random.Next(2) * -300 + random.Next(1, 30));
            var added = OrderBook.Order($"new-{orders.Count}", random);
            orders[added.Id] = added;
            List<CloudEvent> events =
                [At(now, EventTypes.TargetsAdded, new TargetList([added])), .. Mishap(random, mission, schedule, now)];
            if (mission.Horizon.End < now.AddHours(HorizonHours - 1.5))
            {
                events.Add(At(now, EventTypes.HorizonMoved, new Horizon(now, now.AddHours(HorizonHours))));
            }

            var (status, body) = await system.PostBatchAsync(events);
            Assert.True(status == System.Net.HttpStatusCode.Accepted, body);
            var previous = schedule;
            (mission, schedule, _) = await system.PlanAsync();

            Assert.Empty(FrozenPastCheck.Violations(mission, previous, schedule, schedule.FrozenUntil.Value));
            WeekTests.Copy(schedule.Record, flown);
        }

        var paid =
            flown.Values.Where(command => command is { Activity.Target: not null, Unpaid: null }).Select(command => command.Activity);
        var periods = paid.GroupBy(image => (Order: orders[image.Target], Period: orders[image.Target].PeriodAt(image.Start))).ToList();
        Assert.All(periods.Where(period => period.Key.Order is { Area: null, Stereo: null, DeliverWithinSeconds: null }),
            period => Assert.Single(period));
        Assert.Contains(periods, period => period.Key.Order.Stereo?.Views == period.Count());
        Assert.Contains(periods, period => period.Key.Order.Area is not null);
        Assert.Contains(periods, period => period.Key.Period > 1);
    }

    private static CloudEvent At<T>(DateTimeOffset time, string type, T data) => Tiny.Event(type, data, 0) with { Time = time };

    private static CloudEvent[] Mishap(Random random, Mission mission, Schedule schedule, DateTimeOffset now)
    {
        var until = now.AddMinutes(random.Next(2, 90));
        var satellite = mission.Satellites[random.Next(mission.Satellites.Count)];
        var latest = schedule.Activities.LastOrDefault(activity => activity.End < now && activity.Start > now.AddHours(-1));
        var next = schedule.Activities.FirstOrDefault(activity => activity.Target is not null && activity.Start > now);
        return random.Next(8) switch
        {
            0 => [At(now, EventTypes.StationDown, new StationAvailability(mission.Stations[random.Next(3)].Id, End: until))],
            1 => [At(now, EventTypes.SatelliteDown, new SatelliteAvailability(satellite.Id, End: until))],
            2 or 3 when latest is not null => [At(now, EventTypes.ActivityFailed, new ActivityFailure(latest.Id))],
            4 => [At(now, EventTypes.CloudsUpdated, OrderBook.Clouds(random, now))],
            5 => [At(now, EventTypes.SatelliteReported, new SatelliteReport(satellite.Id, random.Next(1500)))],
            6 when next is not null => [At(now, EventTypes.TargetsCancelled, new TargetIds([next.Target]))],
            _ => [],
        };
    }
}
