using static Orbitflow.Publisher.Tests.Equator;
using static Orbitflow.Tests.TwoPasses;

namespace Orbitflow.Tests;

[Trait("Speed", "Slow")]
public class OrderRecordTests
{
    private static readonly Mission Plain = TwoPasses.Mission(uplink: null);

    [Fact]
    public async Task AReason_OutlastsItsChance_AndEachChangeIsInTheHistory()
    {
        await using var system = await LiveSystem.StartAsync();
        var order = TargetUnder("x", 400) with { Start = At(0), End = At(1000), Customer = "c" };
        await system.PlanAsync(Tiny.Submit(Plain with { Targets = [order], Forbidden = [new() { Target = "x" }] }));

        await system.PlanAsync(Say(10, "customers.added", "{'customers': [{'id': 'c', 'maxImagesPerDay': 0}]}"));
        await system.PlanAsync(Say(20, "activity.released", "{'target': 'x'}"));
        await system.PlanAsync(Tick(700));
        await system.PlanAsync(Roll(1200, 2400));

        Assert.Equal(
            [(OrderStatus.Pending, "forbidden"), (OrderStatus.Pending, "quota"), (OrderStatus.Expired, "quota")],
            (await RecordAsync(system, "x")).History.Select(step => (step.Status, step.Reason)));
    }

    [Fact]
    public async Task AnOrderForNextWeek_AwaitsALaterHorizon()
    {
        await using var system = await LiveSystem.StartAsync();

        await system.PlanAsync(Tiny.Submit(Plain with { Targets = [TargetUnder("x", 400) with { Start = At(600_000) }] }));

        Assert.Equal("later", (await RecordAsync(system, "x")).Reason);
    }

    [Fact]
    public async Task AChanceBeforeTheNextContact_WaitedForAnUplink()
    {
        await using var system = await LiveSystem.StartAsync();
        await system.PlanAsync(Tiny.Submit(TwoPasses.Mission(new(Seconds: 20))));

        await system.PlanAsync(Order(10, TargetUnder("x", 600, score: 99) with { End = At(1000) }));
        await system.PlanAsync(Tick(1100));

        Assert.True(await RecordAsync(system, "x") is { Status: OrderStatus.Expired, Reason: "uplink" });
    }

    [Theory]
    [InlineData(false, null)]
    [InlineData(true, true)]
    public async Task AnImageThatWaitsForTheNextStation_IsLate(bool isDown, bool? late)
    {
        await using var system = await LiveSystem.StartAsync();
        await system.PlanAsync(Tiny.Submit(Plain with { Targets = [TargetUnder("x", 200) with { DeliverWithinSeconds = 900 }] }));

        await system.PlanAsync(isDown ? Say(500, "station.down", "{'station': 'gs'}") : Tick(500));
        Assert.Null((await RecordAsync(system, "x")).DeliveredAt);
        await system.PlanAsync(Tick(1790));

        var record = await RecordAsync(system, "x");
        Assert.Equal((OrderStatus.Delivered, record.Images[0].DeliveredAt, late), (record.Status, record.DeliveredAt, record.Late));
    }

    [Fact]
    public async Task AnAreaThatIsCancelledBeforeItsSweep_IsNotCovered()
    {
        await using var system = await LiveSystem.StartAsync();
        var (west, east) = (LonUnder(590), LonUnder(610));
        var area = new Target
        {
            Id = "x",
            Lat = 0,
            Lon = 0,
            SizeMegabytes = 0,
            Score = 9,
            SampleKm = 5,
            Area = new([[[[west, -0.1], [east, -0.1], [east, 0.1], [west, 0.1], [west, -0.1]]]]),
        };
        await system.PlanAsync(Tiny.Submit(Plain with { Satellites = [A with { Camera = OrderBook.Camera }], Targets = [area] }));
        Assert.True((await RecordAsync(system, "x")).CoveredShare > 0);

        await system.PlanAsync(Say(10, "targets.cancelled", new TargetIds(["x"])));

        Assert.Equal(0, (await RecordAsync(system, "x")).CoveredShare ?? 0);
    }

    [Fact]
    public async Task ARepeat_CountsItsPeriodsAsTheyClose()
    {
        await using var system = await LiveSystem.StartAsync();
        var order = TargetUnder("x", 450) with { Start = At(0), End = At(1000), Repeat = new(300) };
        List<PeriodCounts> counts = [];

        foreach (var step in (CloudEvent[])[Tiny.Submit(Plain with { Targets = [order] }), Tick(310), Tick(590), Tick(910),
            Roll(1200, 2400)])
        {
            await system.PlanAsync(step);
            counts.Add((await RecordAsync(system, "x")).Periods);
        }

        Assert.Equal([new(0, 0), new(0, 1), new(1, 1), new(1, 2), new(1, 3)], counts);
    }

    [Fact]
    public void APeriodWhoseImageIsForgotten_StaysServed()
    {
        var order = TargetUnder("x", 450) with { Start = At(0), Repeat = new(300) };
        Activity[] images = [Image("x", 450), Image("x", 750)];

        var tally = Desk.PeriodTally.From(order, At(310)).Forgetting(order, images, images[1..]);

        Assert.Equal(new(Served: 2, Missed: 1), tally.Count(order, images[1..], At(1200)));
    }

    private static Task<OrderState> RecordAsync(LiveSystem system, string id) =>
        system.GetAsync<OrderState>($"missions/equator/orders/{id}");
}
