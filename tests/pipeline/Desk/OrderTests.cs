using System.Net;
using Orbitflow.Publisher;

namespace Orbitflow.Tests;

[Trait("Speed", "Slow")]
public class OrderTests
{
    private const string Orders = "missions/tiny/orders";

    [Fact]
    public async Task AnOrder_IsFollowedToItsDelivery_AndStillFoundDaysLater()
    {
        await using var system = await LiveSystem.StartAsync();
        var (_, schedule, _) = await system.PlanAsync(Tiny.Submit(Tiny.Mission()));
        var image = schedule.Activities.First(each => each.DeliveredAt > each.End.AddMinutes(5));
        Assert.Equal(OrderStatus.Planned, (await system.GetAsync<OrderState>($"{Orders}/{image.Target}")).Status);

        await system.PlanAsync(Tiny.Up("north", (image.End - Tiny.Start).TotalMinutes + 1));
        for (var hours = 3; hours <= 75; hours += 24)
        {
            var horizon = new Horizon(Tiny.Start.AddHours(hours), Tiny.Start.AddHours(hours + 24));
            await system.PlanAsync(Tiny.Event(EventTypes.HorizonMoved, horizon, hours * 60));
        }

        var order = await system.GetAsync<OrderState>($"{Orders}/{image.Target}");
        Assert.Equal([OrderStatus.Planned, OrderStatus.Imaged, OrderStatus.Delivered], order.History.Select(step => step.Status));
        Assert.Equal(image.Start, Assert.Single(order.Images).Start);
        Assert.NotNull(order.Images[0].DeliveredAt);
    }

    [Fact]
    public async Task OrdersThatGetNoImage_ArePendingWithAReason_ThenExpireOrAreCancelled()
    {
        await using var system = await LiveSystem.StartAsync();
        var unseen = Tiny.Target("a/b ?", new(1)) with { MinElevationDeg = 89.99 };
        Target[] targets = [unseen, unseen with { Id = "brief", End = Tiny.At(30) }];
        await system.PlanAsync(Tiny.Submit(Tiny.Mission() with { Targets = targets }));
        var path = $"{Orders}/{Uri.EscapeDataString(unseen.Id)}";
        Assert.True(await system.GetAsync<OrderState>(path) is { Status: OrderStatus.Pending, Reason: not null });

        await system.PlanAsync(Tiny.Event(EventTypes.TargetsCancelled, new { ids = new[] { unseen.Id } }, 40));

        Assert.Equal(OrderStatus.Cancelled, (await system.GetAsync<OrderState>(path)).Status);
        Assert.Equal("brief", Assert.Single((await system.GetAsync<Listing<OrderState>>($"{Orders}?status=expired")).Items).Target);
        Assert.Equal(HttpStatusCode.BadRequest, (await system.Http.GetAsync($"{Orders}?status=lost")).StatusCode);
        Assert.Equal(HttpStatusCode.NotFound, (await system.Http.GetAsync($"{Orders}/nobody")).StatusCode);
    }

    [Fact]
    public async Task Pages_GiveEachOrderOfAStatusOnce()
    {
        await using var system = await LiveSystem.StartAsync();
        var (_, schedule, _) = await system.PlanAsync(Tiny.Submit(Tiny.Mission(targets: 700)));

        List<string> listed = [];
        for (var cursor = "0"; cursor is not null;)
        {
            var page = await system.GetAsync<Listing<OrderState>>($"{Orders}?status=pending&limit=97&cursor={cursor}");
            listed.AddRange(page.Items.Select(order => order.Target));
            cursor = page.Next;
        }

        Assert.Equal(schedule.Unscheduled.Select(left => left.Target).Order(), listed.Order());
    }

    [Fact]
    public async Task TheCommand_ListsFollowsAndWritesASheetInWhichTextStaysText()
    {
        using var folder = new TempFolder();
        var mission = Tiny.Mission();
        mission = mission with { Targets = [.. mission.Targets.Select(order => order with { Name = "=1+1" })] };
        await Command.SucceedsAsync("plan", folder.Write("mission.json", mission), "--out", folder["out"], "--gap", "0.1");
        var image = folder.Read<Schedule>("out/schedule.json").Activities.First(each => each.Target is not null);

        Assert.Contains(image.Target, (await Command.SucceedsAsync("orders", folder["out"], "--status", "planned")).Output);
        Assert.Contains(image.Id, (await Command.SucceedsAsync("orders", folder["out"], image.Target)).Output);
        await Command.SucceedsAsync("orders", folder["out"], "--out", folder["orders.csv"]);
        var rows = File.ReadAllLines(folder["orders.csv"]).Skip(1).ToList();
        Assert.Equal(mission.Targets.Count, rows.Count);
        Assert.All(rows, row => Assert.Contains("'=1+1", row));
        Assert.Equal(2, (await Command.RunAsync("orders", folder["out"], "nobody")).ExitCode);
    }

    [Fact]
    public async Task ChangesOfStatus_AreAnnouncedOnlyToThoseWhoNameThem()
    {
        await using var system = await LiveSystem.StartAsync();
        await system.PlanAsync(Tiny.Submit(Tiny.Mission()));
        await system.PlanAsync(Tiny.Event(EventTypes.TargetsCancelled, new { ids = (string[])["T3"] }, 0));
        const string path = "missions/tiny/announcements?after=0";

        var usual = await system.GetAsync<CloudEvent[]>(path);
        var named = await system.GetAsync<CloudEvent[]>($"{path}&types={EventTypes.OrdersChanged}");

        Assert.Equal([EventTypes.SchedulePublished, EventTypes.SchedulePublished], usual.Select(each => each.Type));
        Assert.Equal([EventTypes.OrdersChanged, EventTypes.OrdersChanged], named.Select(each => each.Type));
        Assert.Contains(named[1].DataAs<OrdersChange>().Orders, change => change is { Target: "T3", Status: OrderStatus.Cancelled });
        Assert.Equal(4, (await system.GetAsync<CloudEvent[]>($"{path}&types=schedule.published,orders.changed")).Length);
        Assert.Equal(HttpStatusCode.BadRequest, (await system.Http.GetAsync($"{path}&types=gossip")).StatusCode);
    }
}
