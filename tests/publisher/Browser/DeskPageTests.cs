using Orbitflow.Contracts;
using static Microsoft.Playwright.Assertions;

namespace Orbitflow.Publisher.Tests;

public sealed class DeskPageTests(Chromium chromium) : IClassFixture<Chromium>
{
    [Fact]
    public async Task AnOutage_IsTriedAndDropped_ThenConfirmed_ThenUndone()
    {
        await using var system = await RunningSystem.StartAsync();
        await system.SendAsync(EventTypes.MissionSubmitted, HostileMission.Mission);
        await using var tab = await chromium.OpenAsync(system.Http.BaseAddress);
        await tab.ShowsAsync("#headline", "Objective22");

        await TryOutageAsync();
        await tab.PressAsync("Cancel");
        Assert.Single((await system.GetAsync("missions/equator/runs")).GetProperty("items").EnumerateArray());
        await TryOutageAsync();
        await tab.PressAsync("Send and replan");
        await tab.ShowsAsync("#headline", "Objective14");
        await tab.PressAsync("Undo");

        await tab.ShowsAsync("#run", "Run 3: published");
        await tab.ShowsAsync("#headline", "Objective22");
        await Expect(tab["img"]).ToHaveCountAsync(0);

        async Task TryOutageAsync()
        {
            await tab.PressAsync("Station down or up");
            await tab["#outage-dialog [name=time]"].FillAsync("2024-03-20 12:00:00");
            await tab.PressAsync("Show the effect");
            await tab.ShowsAsync("#outage-dialog .answer", "from 22 to 14");
        }
    }

    [Fact]
    public async Task AnOrder_IsSearchedForPlacedAndFollowed()
    {
        await using var system = await RunningSystem.StartAsync();
        await system.SendAsync(EventTypes.MissionSubmitted, Equator.Mission);
        await using var tab = await chromium.OpenAsync(system.Http.BaseAddress);
        await tab.ShowsAsync("#headline", "of 3 requested");

        await tab.PressAsync("Search and order");
        await tab["#order-dialog [name=lat]"].FillAsync("0");
        await tab["#order-dialog [name=lon]"].FillAsync($"{Equator.LonUnder(1600)}");
        await tab["#order-dialog [name=name]"].FillAsync(HostileMission.Markup);
        await tab["#order-dialog [name=end]"].FillAsync("teatime");
        await tab.PressAsync("Find opportunities");
        await tab.ShowsAsync("#order-dialog [role=alert]", "teatime");
        await tab["#order-dialog [name=end]"].FillAsync("2024-03-21 12:00");
        await tab.PressAsync("Find opportunities");
        await tab.ShowsAsync("#order-dialog .answer", "2024-03-20 12:2");
        await tab.PressAsync("Place the order");
        await tab.ShowsAsync("#run", "Run 2: published");
        await tab["#orders-card summary"].ClickAsync();
        await tab["#order-status"].SelectOptionAsync("planned");
        await tab["#order-list button"].Filter(new() { HasText = HostileMission.Markup }).ClickAsync();

        await tab.ShowsAsync("#order-story", "is planned");
        Assert.Contains(",planned,", await SavedAsync(tab, "Save as CSV"));
        await Expect(tab["img"]).ToHaveCountAsync(0);
    }

    [Fact]
    public async Task AnUpload_IsSaved_AfterARefusalThatKeepsTheForm()
    {
        await using var system = await RunningSystem.StartAsync();
        await system.SendAsync(EventTypes.MissionSubmitted, Equator.Mission);
        await using var tab = await chromium.OpenAsync(system.Http.BaseAddress);
        await tab.ShowsAsync("#headline", "of 3 requested");

        await tab.PressAsync("Export");
        await tab["#export-dialog [name=format]"].SelectOptionAsync("aem");
        await tab.PressAsync("Save");
        await tab.ShowsAsync("#export-dialog [role=alert]", "one satellite");
        await tab["#export-dialog [name=satellite]"].SelectOptionAsync(Equator.Mission.Satellites[0].Id);

        Assert.StartsWith("CCSDS_AEM_VERS", await SavedAsync(tab, "Save"));
    }

    private static async Task<string> SavedAsync(Tab tab, string button) =>
        await File.ReadAllTextAsync(await (await tab.Page.RunAndWaitForDownloadAsync(() => tab.PressAsync(button))).PathAsync());
}
