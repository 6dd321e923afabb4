using static Orbitflow.Publisher.Tests.Equator;
using static Orbitflow.Tests.TwoPasses;

namespace Orbitflow.Tests;

public class CustomerEventTests
{
    [Fact]
    public async Task AQuota_KeepsTheBestOrders_UntilItIsRaised()
    {
        await using var system = await LiveSystem.StartAsync();

        var (_, limited, _) = await system.PlanAsync(Tiny.Submit(WithQuota(1)));
        var (_, raised, _) = await system.PlanAsync(Say(10, "customers.added", "{'customers': [{'id': 'acme', 'maxImagesPerDay': 3}]}"));

        Assert.Equal(["t1"], Imaged(limited));
        Assert.Equal(["quota", "quota"], limited.Unscheduled.Select(order => order.Reason));
        Assert.Equal(["t1", "t2", "t3"], Imaged(raised));
    }

    [Fact]
    public async Task ImagesFromBeforeARoll_StillCountInTheirDay()
    {
        await using var system = await LiveSystem.StartAsync();
        await system.PlanAsync(Tiny.Submit(WithQuota(2)));

        var (mission, rolled, _) = await system.PlanAsync(Roll(1000, 2400));

        Assert.Equal(2, mission.QuotaUsed.Count);
        Assert.Empty(Imaged(rolled));
        Assert.Equal("quota", rolled.Unscheduled.Single(order => order.Target == "t3").Reason);
    }

    [Fact]
    public async Task AChange_SetsOnlyItsFields_AndANullRemovesOne()
    {
        await using var system = await LiveSystem.StartAsync();
        var (before, _, _) = await system.PlanAsync(Tiny.Submit(WithQuota(1)));

        var (after, schedule, _) = await system.PlanAsync(
            Say(10, "targets.changed", "{'targets': [{'id': 't2', 'score': 90}, {'id': 't3', 'customer': null}]}"));

        Assert.Equal([before.Targets[0], before.Targets[1] with { Score = 90 }, before.Targets[2] with { Customer = null }], after.Targets);
        Assert.Equal(["t2", "t3"], Imaged(schedule));
    }

    [Fact]
    public async Task AnOrderThatIsMovedAfterItsImage_StaysDone()
    {
        await using var system = await LiveSystem.StartAsync();
        await system.PlanAsync(Tiny.Submit(WithQuota(10)));

        var moved = new { targets = new[] { new { id = "t1", lon = LonUnder(1250) } } };
        var (_, schedule, _) = await system.PlanAsync(Say(500, "targets.changed", moved));

        Assert.True(Assert.Single(schedule.Activities, each => each.Target == "t1").Start < At(500));
    }

    private static IEnumerable<string> Imaged(Schedule schedule) =>
        schedule.Activities.Select(each => each.Target).OfType<string>().Order();

    private static Mission WithQuota(int images) => TwoPasses.Mission(uplink: null) with
    {
        Customers = [new() { Id = "acme", MaxImagesPerDay = images }],
        Targets =
        [
            TargetUnder("t1", 200, score: 30) with { Customer = "acme" },
            TargetUnder("t2", 400, score: 20) with { Customer = "acme" },
            TargetUnder("t3", 1400, score: 10) with { Customer = "acme" },
        ],
    };
}
