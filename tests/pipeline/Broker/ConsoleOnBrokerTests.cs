using Orbitflow.Publisher.Tests;

namespace Orbitflow.Tests;

[Collection(nameof(OnTheBroker))]
[Trait("Speed", "Slow")]
public sealed class ConsoleOnBrokerTests(SharedServers servers, Chromium chromium) : IClassFixture<Chromium>
{
    [Fact]
    public async Task ALonePublishersConsole_StartsAMission_AndTriesSendsAndUndoesAnOutage()
    {
        using var cluster = new Cluster(await servers.BrokerAsync(), await servers.NewDatabaseAsync(), LiveSystem.QuickSolves);
        await cluster.StartAsync();
        await cluster.Nodes["Publisher"].StartAsync($"--Orbitflow:TaskingUrl={cluster.Nodes["Tasking"].Url}");
        await using var tab = await chromium.OpenAsync(new(cluster.Nodes["Publisher"].Url));

        await tab.PressAsync("Start from files");
        await tab.ChooseFileAsync("files", ("mission.json", Tiny.Json(Equator.Mission)));
        await tab.SendAsync();
        await tab.OpenViewAsync("fleet");
        await tab.ActOnAsync("gs", "Take out of service");
        await tab.PressAsync("Preview");
        await tab.ShowsAsync(".answer", "The objective would go from");
        await tab.SendAsync();
        await tab.ShowsAsync("section[aria-label=Stations]", "Down from 12:00");
        await tab.PressAsync("Undo “Take gs out of service”");
        await tab.SendAsync();

        await tab.ShowsAsync("section[aria-label=Stations]", "In service");
        cluster.Nodes["Publisher"].Kill();
        await tab.ShowsAsync("#connection", "Not connected");
    }
}
