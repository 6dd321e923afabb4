using static Orbitflow.Publisher.Tests.Equator;
using static Orbitflow.Tests.TwoPasses;

namespace Orbitflow.Tests;

public class ZoneEventTests
{
    [Fact]
    public async Task ANewZone_TakesOutAFrozenImage_AndCanBeRemoved()
    {
        await using var system = await LiveSystem.StartAsync();
        var (_, first, _) =
            await system.PlanAsync(Tiny.Submit(TwoPasses.Mission(uplink: null) with { Planning = new() { FreezeSeconds = 500 } }));
        var (west, east) = (LonUnder(380), LonUnder(420));
        var area = new AreaShape([[[[west, -1], [east, -1], [east, 1], [west, 1], [west, -1]]]]);
        var added = Say(10, "zones.added", new ZoneList([new() { Id = "range", Bans = ZoneBan.Ground, Area = area }]));
        var later = Order(10, TargetUnder("t4", 400) with { Lat = 0.5 });

        var (_, banned, _) = await system.PlanAsync(added, later);
        var (mission, _, _) = await system.PlanAsync(Say(20, "zones.removed", new RemovedIds(["range"])));

        Assert.Contains(first.Activities, activity => activity.Target == "t2");
        Assert.DoesNotContain(banned.Activities, activity => activity.Target is "t2" or "t4");
        Assert.Null(mission.Zones);
    }
}
