using Microsoft.Playwright;
using Orbitflow.Contracts;
using static Microsoft.Playwright.Assertions;

namespace Orbitflow.Publisher.Tests;

/// <summary>The ways in which a console can do harm, or hide it.</summary>
[Trait("Speed", "Slow")]
public sealed class ConsoleSafetyTests(Chromium chromium) : IClassFixture<Chromium>
{
    [Fact]
    public async Task Now_IsTheMissionsClock_WhichMovesOnlyWhenAsked_AndComesBackWithUndo()
    {
        await using var system = await RunningSystem.StartAsync();
        await using var tab = await OpenAsync(system, Equator.Mission);
        await tab["#time"].FillAsync("1500");
        await tab.OpenViewAsync("fleet");

        await tab.ActOnAsync("gs", "Take out of service");
        await tab.SendAsync(("start", "12:20"));
        Assert.Equal(Equator.At(0), await ClockAsync(system));
        await tab.PressAsync("Move the clock");
        await tab.SendAsync(("time", "12:10"));
        Assert.Equal(Equator.At(600), await ClockAsync(system));
        await tab.PressAsync("Undo “Move the clock to 2024-03-20 12:10”");
        await tab.SendAsync();

        Assert.Equal(Equator.At(0), await ClockAsync(system));
        await tab.ShowsAsync("#mission-clock", "2024-03-20 12:00 UTC");
    }

    [Fact]
    public async Task DownUpDown_AtOneMoment_LeavesTheStationDown_AndAnIdleEventSaysSo()
    {
        await using var system = await RunningSystem.StartAsync();
        await using var tab = await OpenAsync(system, Equator.Mission);
        await tab.OpenViewAsync("fleet");

        foreach (var action in (string[])["Take out of service", "Return to service", "Take out of service", "Take out of service"])
        {
            await tab.ActOnAsync("gs", action);
            await tab.SendAsync();
        }

        await tab.ShowsAsync("#news", "This event changes nothing");
        await tab.OpenViewAsync("plan");
        await tab.ShowsAsync("#headline", "in 0 contacts");
    }

    [Fact]
    public async Task AnOrderWhoseAnswerWasLost_IsPlacedOnce_AndAChangeKeepsTheRestOfIt()
    {
        await using var system = await RunningSystem.StartAsync();
        await using var tab = await OpenAsync(system, Equator.Mission);
        await tab.Page.RouteAsync("**/events", async route =>
        {
            await route.FetchAsync();
            await route.AbortAsync();
        }, new() { Times = 1 });

        await tab.PressAsync("Order a stereo set");
        await tab.FillAsync(("name", HostileMission.Markup), ("lat", 95), ("lon", Equator.LonUnder(1600)));
        await tab.PressAsync("Preview");
        await tab.ShowsAsync("dialog [role=alert]", "Latitude: found \"95\"");
        await tab.FillAsync(("lat", 0));
        await tab.SubmitAsync();
        await tab.ShowsAsync("dialog [role=alert]", "It is safe to try again");
        await tab.SendAsync();
        await tab.OpenViewAsync("orders");
        await tab.Page.GetByLabel("Find an order").FillAsync("ONERROR");
        await Expect(tab[".records a"]).ToHaveCountAsync(1);
        await tab[".records a"].ClickAsync();
        await tab.PressAsync("Change order");
        await tab["dialog summary"].ClickAsync();
        await tab.SendAsync(("score", 77), ("deliverWithinSeconds", "1.1"));

        var order = Assert.Single((await system.GetAsync("missions/equator")).List("targets").Skip(3));
        Assert.Equal((HostileMission.Markup, 77, 2),
            (order.At("name").GetString(), order.At("score").GetInt32(), order.At("stereo").At("views").GetInt32()));
        Assert.Equal(3960, order.At("deliverWithinSeconds").GetDouble());
        await Expect(tab["img"]).ToHaveCountAsync(0);
    }

    [Fact]
    public async Task AnEventForADeletedMission_GoesToNoOther()
    {
        await using var system = await RunningSystem.StartAsync();
        await using var tab = await OpenAsync(system, Equator.Mission);
        await system.SendAsync(EventTypes.MissionSubmitted, Equator.Mission with { Id = "other" }, "other");
        await tab.PressAsync("Roll the horizon");

        await system.Http.DeleteAsync("missions/equator", TestContext.Current.CancellationToken);
        await tab.ShowsAsync("#view", "There is no mission \"equator\"");
        await tab.SubmitAsync();

        await tab.ShowsAsync("dialog [role=alert]", "nothing was sent");
        Assert.Equal(1, Assert.Single((await system.GetAsync("missions")).List("items")).At("revision").GetInt32());
    }

    [Fact]
    public async Task TheWorstNews_ComesFirst_InAPreviewAndInTheBar()
    {
        await using var system = await RunningSystem.StartAsync();
        var mission = HostileMission.Mission.WithA(a => a with { Contact = new(1200, 30) });
        await using var tab = await OpenAsync(system, mission);
        await tab.OpenViewAsync("fleet");

        await tab["section[aria-label=Stations]"].GetByText("Take out of service").ClickAsync();
        await tab.PressAsync("Preview");
        await Expect(tab[".answer > p"].First).ToContainTextAsync("has no health contact");
        await tab.ShowsAsync(".answer", "Estimate");
        await tab.SendAsync();

        await tab.ShowsAsync("#worst-alert", "has no health contact");
        Assert.StartsWith("✕ 1 · equator", await tab.Page.TitleAsync());
        await tab["#worst-alert a"].ClickAsync();
        await tab.ShowsAsync("#inspector", HostileMission.Formula);
        await tab.Page.GotoAsync($"{system.Http.BaseAddress}#mission=equator&view=plan&run=1");
        await tab.ShowsAsync("#view", "the old plan of run 1");
        await Expect(tab["#inspector .actions"]).ToHaveCountAsync(0);
        await Expect(tab["img"]).ToHaveCountAsync(0);
    }

    [Fact]
    public async Task AFailedRun_AndAHungService_ShowInTheBar()
    {
        await using var system = await RunningSystem.StartAsync();
        await system.SendAsync(
            EventTypes.MissionSubmitted, HostileMission.Mission with { Pinned = [new() { Target = "north" }] });
        await using var tab = await chromium.OpenAsync(system.Http.BaseAddress);

        await tab.ShowsAsync("#worst-alert", "run 1 failed");
        await tab["#worst-alert a"].ClickAsync();
        await tab.ShowsAsync(".detail", "No satellite can keep these pins");
        await tab.Page.RouteAsync("**/missions?*", _ => Task.CompletedTask);
        await tab.ShowsAsync("#worst-alert", "The service does not answer");
        await tab.Page.UnrouteAllAsync(new() { Behavior = UnrouteBehavior.IgnoreErrors });

        await Expect(tab["#connection"]).ToHaveTextAsync("Connected");
    }

    [Fact]
    public async Task AnEventTakesAWriteKey_AndAMistypedKeyLeavesTheOldOneInUse()
    {
        await using var system = await RunningSystem.StartAsync(withKeys: true);
        await system.SendAsync(EventTypes.MissionSubmitted, Equator.Mission);
        await using var tab = await chromium.OpenAsync(system.Http.BaseAddress);
        await tab.FillAsync(("key", RunningSystem.ReadKey));
        await tab.SubmitAsync();

        await tab.PressAsync("API key");
        await tab.FillAsync(("key", "mistyped"));
        await tab.SubmitAsync();
        await tab.ShowsAsync("dialog [role=alert]", "This key is not known");
        await tab.PressAsync("Cancel");
        await tab.PressAsync("Roll the horizon");
        await tab.SubmitAsync();

        await tab.ShowsAsync("dialog [role=alert]", "This key may only read.");
    }

    private static async Task<DateTimeOffset> ClockAsync(RunningSystem system) =>
        (await system.GetAsync("missions")).List("items").Single().At("now").GetDateTimeOffset();

    private async Task<Tab> OpenAsync(RunningSystem system, Mission mission)
    {
        await system.SendAsync(EventTypes.MissionSubmitted, mission);
        var tab = await chromium.OpenAsync(system.Http.BaseAddress);
        await Expect(tab["#map"]).ToBeVisibleAsync();
        return tab;
    }
}
