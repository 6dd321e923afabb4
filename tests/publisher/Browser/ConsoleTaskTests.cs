using System.Text.Json;
using Orbitflow.Contracts;
using static Microsoft.Playwright.Assertions;

namespace Orbitflow.Publisher.Tests;

/// <summary>Whole tasks of a shift.</summary>
[Trait("Speed", "Slow")]
public sealed class ConsoleTaskTests(Chromium chromium) : IClassFixture<Chromium>
{
    [Fact]
    public async Task TheExample_IsStartedFlownAndSummedUp_AtAPhonesWidth()
    {
        await using var system = await RunningSystem.StartAsync();
        await using var tab = await chromium.OpenAsync(system.Http.BaseAddress);
        await tab.Page.SetViewportSizeAsync(390, 800);

        await tab.PressAsync("Start the example");
        await tab.SendAsync();
        await tab.PressAsync("Move the clock");
        await tab.SendAsync(("time", "10:00"));
        await tab.PressAsync("Dismiss");
        await tab["#timeline"].PressAsync("ArrowDown");
        await Expect(tab["#inspector"]).ToBeInViewportAsync();
        await tab.OpenViewAsync("results");

        await tab.ShowsAsync("section[aria-label='Images by satellite']", "optical-1-1");
        Assert.Equal(390, await tab.Page.EvaluateAsync<int>("document.documentElement.scrollWidth"));
        Assert.Equal("demo-results.csv", (await tab.SavedAsync(() => tab.PressAsync("Save as CSV"))).Name);
    }

    [Fact]
    public async Task AMission_IsStartedFromFiles_AndCanNameNoOthers()
    {
        await using var system = await RunningSystem.StartAsync();
        await using var tab = await chromium.OpenAsync(system.Http.BaseAddress);
        string MissionNaming(string file) => JsonSerializer.Serialize(Equator.Mission with { Targets = [] }, OrbitflowJson.Compact)
            .Replace("\"targets\":[]", $"\"targets\":[{{\"file\":{JsonSerializer.Serialize(file)},\"sizeMegabytes\":1}}]");
        (string, string) table = ("places.csv", "name,lat,lon\nQuito,0,-78\n");
        var onDisk = Path.Combine(Path.GetDirectoryName(system.Store), "on-disk.csv");
        await File.WriteAllTextAsync(onDisk, table.Item2, TestContext.Current.CancellationToken);

        await tab.PressAsync("Start from files");
        await tab.ChooseFileAsync("files", table, ("mission.json", MissionNaming(onDisk)));
        await tab.SubmitAsync();
        await tab.ShowsAsync("dialog [role=alert]", "is not among the files that were chosen");
        await tab.ChooseFileAsync("files", table, ("mission.json", MissionNaming("data/places.csv")));
        await tab.SendAsync();

        await tab.ShowsAsync("#targets", "Quito");
    }

    [Fact]
    public async Task AnActivity_IsChosenByKeyboard_PinnedReleasedFlownAndRejected()
    {
        await using var system = await RunningSystem.StartAsync();
        await system.SendAsync(EventTypes.MissionSubmitted, Equator.Mission with { Satellites = [Equator.A] });
        await using var tab = await chromium.OpenAsync(system.Http.BaseAddress);
        await tab["#time"].FillAsync("0");
        await tab["#timeline"].PressAsync("ArrowDown");
        await tab["#timeline"].PressAsync("ArrowRight");
        await tab.ShowsAsync("#inspector", "Planned for 12:1");

        await tab.Page.GetByText("Pin here").PressAsync("Enter");
        await tab.SendAsync();
        await tab.ShowsAsync("#timeline-legend", "Pinned");
        await tab.ActOnAsync("This order", "Release pin");
        await tab.SendAsync();
        await tab.PressAsync("Move the clock");
        await tab.SendAsync(("time", "12:20"));
        await tab.ShowsAsync("#inspector", "Since 12:1");
        await tab.PressAsync("Reject image");
        await tab.SendAsync(("reason", "cloud"));
        await tab.PressAsync("Show its record");

        await tab.ShowsAsync(".detail", "rejected");
        await tab.OpenViewAsync("history");
        await tab.ShowsAsync("section[aria-label=Events]", "Reject image of t1 by A at 12:0");
    }

    [Fact]
    public async Task AZoneIsDrawn_ACorridorIsLoaded_AndAChanceIsPicked()
    {
        await using var system = await RunningSystem.StartAsync();
        await system.SendAsync(EventTypes.MissionSubmitted, Equator.Mission);
        await using var tab = await chromium.OpenAsync(system.Http.BaseAddress);

        await tab.PressAsync("Order a corridor");
        await tab.ChooseFileAsync("outlineFiles",
            ("pipe.kml", "<kml><Placemark><LineString><coordinates>10,60 12,60</coordinates></LineString></Placemark></kml>"));
        await tab.SendAsync(("widthKm", 5));
        await tab.PressAsync("Order an image");
        await tab.FillAsync(("lat", 0), ("lon", Equator.LonUnder(1600)));
        await tab.PressAsync("Find opportunities");
        await tab.ShowsAsync(".chances", "These are the first 20");
        await tab.PressAsync("Show more");
        await tab.ShowsAsync(".chances", "These are the first 40");
        await tab[".chances"].GetByText("Pick").First.ClickAsync();
        await tab.SendAsync();
        await tab.OpenViewAsync("fleet");
        await tab.PressAsync("Add a zone");
        foreach (var (x, y) in ((int, int)[])[(100, 50), (150, 50), (150, 90)])
        {
            await tab[".sketch"].ClickAsync(new() { Position = new() { X = x, Y = y } });
        }

        await tab.SendAsync(("id", "drawn"));

        var mission = (await system.GetAsync("missions/equator")).Deserialize<Mission>(OrbitflowJson.Compact);
        Assert.InRange(mission.Targets[3].Area.Coordinates[0][0].Max(corner => corner[0]), 12, 12.1);
        Assert.InRange((mission.Targets[4].End - mission.Targets[4].Start).Value.TotalSeconds, 10, 300);
        Assert.All(Assert.Single(mission.Zones).Area.Coordinates[0][0], corner => Assert.True(corner is [< -70, > 20]));
    }

    [Fact]
    public async Task APassIsBooked_AndAnUploadIsSavedByItsDeadline()
    {
        await using var system = await RunningSystem.StartAsync();
        var mission = Equator.Mission.WithStation(station => station with { Booking = new(LeadSeconds: 300, CancelSeconds: 60) });
        await system.SendAsync(EventTypes.MissionSubmitted, mission with { Satellites = [Equator.A with { Uplink = new(20) }] });
        await using var tab = await chromium.OpenAsync(system.Http.BaseAddress);

        await tab.ShowsAsync("#worst-alert", "not yet booked");
        await tab["#worst-alert a"].ClickAsync();
        await tab.ShowsAsync("section[aria-label^='To book']", ", in ");
        var pass = (await system.GetAsync("missions/equator/bookings")).List("items").First().At("start").GetDateTimeOffset();
        string Before(int seconds) => FormattableString.Invariant($"{pass.AddSeconds(-seconds):HH:mm}");
        await tab.ShowsAsync("tr:first-child > td[data-title='Ask by']", Before(300));
        await tab.ShowsAsync("tr:first-child > td[data-title='Needs an answer by']", Before(60));
        await tab.ActOnAsync("gs", "Confirmed");
        await tab.SendAsync(("reference", "R-17"));
        await tab.ShowsAsync("section[aria-label^=Booked]", "R-17");
        await system.SendAsync(EventTypes.TargetsAdded, new TargetList([Equator.TargetUnder("new", 1600, score: 9)]));
        await tab.OpenViewAsync("uploads");
        await tab.ShowsAsync("section[aria-label='To send up: 1']", "gs");

        var (name, text) = await tab.SavedAsync(() => tab.PressAsync("Save the upload"));
        Assert.Equal("equator-A-upload-run-3.json", name);
        Assert.Contains("\"new\"", text);
    }
}
