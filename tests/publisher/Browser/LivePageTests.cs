using Orbitflow.Contracts;
using static Microsoft.Playwright.Assertions;

namespace Orbitflow.Publisher.Tests;

public sealed class LivePageTests(Chromium chromium) : IClassFixture<Chromium>
{
    [Fact]
    public async Task OutageFromAGroundSystem_ArrivesWithItsCauseAndChange()
    {
        await using var system = await RunningSystem.StartAsync();
        await using var tab = await chromium.OpenAsync(system.Http.BaseAddress);
        await tab.ShowsAsync("#live-message", "There is no mission yet");

        await system.SendAsync(EventTypes.MissionSubmitted, HostileMission.Mission);
        await tab.ShowsAsync("#headline", "Objective22");
        await system.SendAsync(EventTypes.StationDown, new StationAvailability(HostileMission.Climbing));

        await tab.ShowsAsync("#run", "Run 2: published");
        await tab.ShowsAsync("#run", $"Station down {HostileMission.Climbing}");
        await tab.ShowsAsync("#run", $"Removed contact with {HostileMission.Markup}");
        await tab.ShowsAsync("#headline", "Objective14");
        await Expect(tab["img"]).ToHaveCountAsync(0);

        await tab["#runs button"].Last.ClickAsync();
        await tab.ShowsAsync("#headline", "Objective22");
    }

    [Fact]
    public async Task Operator_AddsATarget_AfterARefusalThatKeepsTheForm()
    {
        await using var system = await RunningSystem.StartAsync();
        await system.SendAsync(EventTypes.MissionSubmitted, Equator.Mission);
        await using var tab = await chromium.OpenAsync(system.Http.BaseAddress);
        await tab.ShowsAsync("#headline", "of 3 requested");

        await tab.PressAsync("Add target");
        await tab["#target-dialog [name=targetId]"].FillAsync(HostileMission.Markup);
        await tab["#target-dialog [name=lat]"].FillAsync("0");
        await tab["#target-dialog [name=lon]"].FillAsync($"{Equator.LonUnder(1600)}");
        await tab["#target-dialog [name=time]"].FillAsync("teatime");
        await tab.PressAsync("Send and replan");
        await tab.ShowsAsync("#target-dialog [role=alert]", "teatime");
        await tab["#target-dialog [name=time]"].FillAsync("2024-03-20 12:01");
        await tab.PressAsync("Send and replan");

        await tab.ShowsAsync("#run", $"Added image of {HostileMission.Markup}");
        await tab.PressAsync($"image of {HostileMission.Markup}");
        await tab.ShowsAsync("#inspector .windows", "imaged");
        await Expect(tab["img"]).ToHaveCountAsync(0);
    }

    [Fact]
    public async Task MarkingAStationDown_TakesAWriteKey()
    {
        await using var system = await RunningSystem.StartAsync(withKeys: true);
        await system.SendAsync(EventTypes.MissionSubmitted, HostileMission.Mission);
        await using var tab = await chromium.OpenAsync(system.Http.BaseAddress);

        await MarkDownAsync(RunningSystem.ReadKey);
        await tab.ShowsAsync("#outage-dialog [role=alert]", "This key may only read.");
        await tab.PressAsync("Cancel");
        await tab.PressAsync("API key");
        await MarkDownAsync(RunningSystem.WriteKey);

        await tab.ShowsAsync("#run", "Run 2: published");
        await tab.ShowsAsync("#headline", "in 0 contacts");

        async Task MarkDownAsync(string key)
        {
            await tab["#key-dialog input"].FillAsync(key);
            await tab.PressAsync("Use this key");
            await tab.ShowsAsync("#headline", "Objective22");
            await tab.PressAsync("Station down or up");
            await tab["#outage-dialog [name=time]"].FillAsync("2024-03-20 12:00:00");
            await tab.PressAsync("Send and replan");
        }
    }
}
