using Orbitflow.Contracts;
using static Microsoft.Playwright.Assertions;

namespace Orbitflow.Publisher.Tests;

[Trait("Speed", "Slow")]
public sealed class ReportPageTests(Chromium chromium) : IClassFixture<Chromium>, IDisposable
{
    private readonly Workspace work = new();

    public void Dispose() => work.Dispose();

    [Fact]
    public async Task Report_OpensOffline_AndDrawsEveryView()
    {
        await using var tab = await OpenAsync(HostileMission.Mission);

        await tab.ShowsAsync("#headline", "Objective22");
        await tab.ShowsAsync("#mission-facts", "2024-03-20 12:00 UTC");
        await tab["#timeline"].PressAsync("ArrowDown");
        await tab.PictureAsync("#progress");
        var inked = await tab[".surface canvas"].EvaluateAllAsync<bool[]>(
            "all => all.map(canvas => canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height).data.some(Boolean))");
        Assert.Equal(Enumerable.Repeat(true, 2 + 1 + 2 + (4 * 2) + 1), inked);
        Assert.Single(tab.Requests, address => !address.StartsWith("data:", StringComparison.Ordinal));
    }

    [Fact]
    public async Task ABoughtStation_ShowsItsCost_AndWhatToAskForAndGiveBack()
    {
        Booking spare = new("B", Equator.At(1500), Equator.At(1560), Reference: HostileMission.Markup);
        await using var tab = await OpenAsync((Equator.Mission with { Satellites = [Equator.A, Equator.B with { MemoryMegabytes = 1 }] })
            .WithStation(station => station with { Cost = new(PerContact: 1), Booking = new(600), Bookings = [spare] }));

        await tab.ShowsAsync("#headline", "Cost1");
        await tab.ShowsAsync("#notices", "Passes to ask for: 1");
        await tab.ShowsAsync("#notices", $"B at gs, 12:25:00, reference {HostileMission.Markup}");
        await tab.ShowsAsync("#limits", "A free minute");
    }

    [Fact]
    public async Task Names_StayText()
    {
        await using var tab = await OpenAsync(HostileMission.Mission);

        await tab["#targets"].GetByText(HostileMission.Formula, new() { Exact = true }).ClickAsync();

        await tab.ShowsAsync("#inspector", HostileMission.Markup);
        await tab.ShowsAsync("#limits", HostileMission.Markup);
        await Expect(tab["img"]).ToHaveCountAsync(0);
        Assert.Equal("equator · Orbitflow", await tab.Page.TitleAsync());
    }

    [Fact]
    public async Task SearchFindsAReason_AndItsRivalIsOneClickAway()
    {
        await using var tab = await OpenAsync(HostileMission.Mission);

        await tab["#target-search"].FillAsync("sao tome");
        await Expect(tab["#targets tbody tr"]).ToHaveCountAsync(1);
        await tab.PressAsync("São Tomé");
        await tab.ShowsAsync("#inspector", $"is busy with the image of {HostileMission.Markup} at 12:06:40 (score 5).");
        await tab["#inspector li button"].ClickAsync();

        await tab.ShowsAsync("#time-text", "12:06:40");
        await tab.ShowsAsync("#targets tr[aria-current=true]", "Down by the end");
    }

    [Fact]
    public async Task ClickOnTheMap_ShowsTheStationInTheOtherViews()
    {
        await using var tab = await OpenAsync(Equator.Mission);
        var map = await tab["#map"].BoundingBoxAsync();

        await tab["#map"].ClickAsync(
            new() { Position = new() { X = map.Width * (float)(0.5 + (Equator.LonUnder(900) / 360)), Y = map.Height / 2 } });

        await tab.ShowsAsync("#inspector", "Stationgs");
        await tab.ShowsAsync("#timeline-rows [aria-pressed=true]", "By antenna");
        await tab.ShowsAsync("#limits tr[aria-current=true]", "gs");
    }

    [Fact]
    public async Task Keyboard_WalksTheTimeline_ZoomsIt_AndMovesTheClock()
    {
        await using var tab = await OpenAsync(HostileMission.Mission);
        await tab["#time"].PressAsync("Home");
        var map = await tab.PictureAsync("#map");
        await tab["#time"].PressAsync("ArrowRight");
        Assert.NotEqual(map, await tab.PictureAsync("#map"));

        await tab["#timeline"].PressAsync("ArrowRight");
        await tab["#timeline"].PressAsync("ArrowRight");
        await tab.ShowsAsync("#inspector", "Idrival");
        var battery = await tab.PictureAsync("#resources");
        await tab["#timeline"].PressAsync("+");
        Assert.NotEqual(battery, await tab.PictureAsync("#resources"));

        await tab["#timeline"].PressAsync("Escape");
        await tab.ShowsAsync("#inspector", "Nothing selected");
    }

    [Fact]
    public async Task MissionWithNoSites_StillHasAReport()
    {
        await using var tab = await OpenAsync(Equator.Mission with { Stations = [], Targets = [] });

        await tab.PressAsync("By antenna");
        await tab["#timeline"].PressAsync("ArrowDown");
        await tab.PictureAsync("#timeline-surface");

        await tab.ShowsAsync("#outcomes", "The mission has no targets.");
    }

    [Fact]
    public async Task AnotherSolversSchedule_WithNoReasonsOrPrices_ExportsAsAReport()
    {
        UnscheduledTarget left = new("t3", "", "");
        var schedule = new Schedule { Mission = "equator", Objective = 16, Activities = Equator.Good[..3], Unscheduled = [left, left] };
        await Workspace.SucceedAsync(
            "export", work.Write("m.json", Equator.Mission), work.Write("s.json", schedule), "--format", "html", "--out", work["r.html"]);

        await using var tab = await chromium.OpenAsync(new(work["r.html"]));

        await tab.ShowsAsync("#outcomes", "Unscheduled1");
        await tab.ShowsAsync("#headline", "no proven bound");
    }

    [Fact]
    public async Task AReplan_ShowsWhatIsFlown_AndWhichContactCarriesIt()
    {
        var mission = Equator.Mission with { Satellites = [Equator.A with { Uplink = new(10) }] };
        var plan = await work.PlanAsync(mission);
        var next = await work.ReplanAsync(plan, EventTypes.StationUp, new StationAvailability("gs"), mission.Horizon.At(60));

        await using var tab = await chromium.OpenAsync(new(Path.Combine(next, "report.html")));
        await tab["#timeline"].PressAsync("ArrowDown");

        await tab.ShowsAsync("#mission-facts", "flown until 12:01:00");
        await tab.ShowsAsync("#inspector", "Hears of this plan at");
    }

    private async Task<Tab> OpenAsync(Mission mission) =>
        await chromium.OpenAsync(new(Path.Combine(await work.PlanAsync(mission), "report.html")));
}
