using System.Net;
using System.Text.Json;
using Orbitflow.Contracts;
using static Orbitflow.Publisher.Tests.Equator;

namespace Orbitflow.Publisher.Tests;

/// <summary>Run 1 plans the equator mission, run 2 answers an outage of its station, and the mission "doomed" cannot be planned.</summary>
public sealed class AuditedSystem : IAsyncLifetime
{
    internal RunningSystem System { get; private set; }

    public async ValueTask InitializeAsync()
    {
        System = await RunningSystem.StartAsync();
        await System.SendAsync(EventTypes.MissionSubmitted, Equator.Mission);
        await System.SendAsync(EventTypes.StationDown, new StationAvailability("gs"));
        var doomed = Equator.Mission.WithA(a => a with { Power = new() { CapacityWattHours = 1, IdleWatts = 100 } });
        await System.SendAsync(EventTypes.MissionSubmitted, doomed with { Id = "doomed" }, "doomed");
    }

    public ValueTask DisposeAsync() => System.DisposeAsync();
}

public sealed class AuditRouteTests(AuditedSystem audited) : IClassFixture<AuditedSystem>
{
    private const string Runs = "missions/equator/runs";

    private readonly RunningSystem system = audited.System;

    [Fact]
    public async Task Replan_ShowsItsEventsRevisionAndChange()
    {
        var run = await system.GetAsync($"{Runs}/2");
        var cause = Assert.Single((await system.GetAsync($"{Runs}/2/events")).List("items"));
        var changes = (await system.GetAsync($"{Runs}/2/changes")).List("items");

        Assert.Equal(("published", "2024-03-20T12:05:00Z"), (run.Text("status"), run.Text("frozenUntil")));
        Assert.All(run.List("stages"), stage => Assert.Equal("done", stage.Text("state")));
        Assert.Equal((EventTypes.StationDown, "gs"), (cause.Text("event.type"), cause.Text("event.data.station")));
        Assert.Contains(changes, change => change.Text("kind") == "removed" && change.Text("before.type") == "downlink");
        Assert.Empty((await system.GetAsync($"{Runs}/1/mission")).List("stations")[0].List("outages"));
        Assert.Single((await system.GetAsync($"{Runs}/2/mission")).List("stations")[0].List("outages"));
    }

    [Fact]
    public async Task FailedRun_ShowsWhereAndWhy_AndWhatItDidMake()
    {
        var run = await system.GetAsync("missions/doomed/runs/1");

        Assert.Equal(["done", "done", "failed", "skipped", "done"], run.List("stages").Select(stage => stage.Text("state")));
        Assert.Contains("battery", (await system.GetAsync("missions/doomed/runs/1/schedule", HttpStatusCode.NotFound)).Text("detail"));
        Assert.NotEmpty((await system.GetAsync("missions/doomed/runs/1/windows")).List("items"));
    }

    [Theory]
    [InlineData("missions?")]
    [InlineData(Runs + "?")]
    [InlineData(Runs + "/1/windows?")]
    [InlineData(Runs + "/1/graphs?")]
    [InlineData(Runs + "/1/hashes?")]
    [InlineData(Runs + "/1/nodes?satellite=A&")]
    public async Task PagesOfOne_AddUpToTheWholeList(string path)
    {
        var whole = (await system.GetAsync($"{path}limit=10000")).List("items").Select(item => item.ToString()).ToList();
        List<string> paged = [];
        for (var cursor = ""; cursor is not null;)
        {
            var page = await system.GetAsync($"{path}limit=1{cursor}");
            paged.Add(Assert.Single(page.List("items")).ToString());
            cursor = page.TryGetProperty("next", out var next) ? $"&cursor={next}" : null;
        }

        Assert.True(whole.Count > 1);
        Assert.Equal(whole, paged);
    }

    [Fact]
    public async Task GraphSizes_CountTheNodesAndEdgesThatAreListed()
    {
        var size = (await system.GetAsync($"{Runs}/1/graphs")).List("items")[1];
        async Task<string> CountAsync(string part) =>
            $"{(await system.GetAsync($"{Runs}/1/{part}?satellite=B&limit=10000")).List("items").Count}";

        Assert.Equal(
            (size.Text("nodesAfterPruning"), size.Text("edgesAfterPruning")), (await CountAsync("nodes"), await CountAsync("edges")));
        Assert.True(size.At("edgesBeforePruning").GetInt64() > size.At("edgesAfterPruning").GetInt64());
    }

    [Fact]
    public async Task Windows_CanBeNarrowedToOneSatelliteAndSite()
    {
        var window = Assert.Single((await system.GetAsync($"{Runs}/1/windows?satellite=A&site=t2")).List("items"));

        Assert.InRange(At(400), window.At("start").GetDateTimeOffset(), window.At("end").GetDateTimeOffset());
    }

    [Theory]
    [InlineData("missions/nowhere/runs", 404, "no mission 'nowhere'")]
    [InlineData(Runs + "/9", 404, "no run 9")]
    [InlineData(Runs + "/1/edges?satellite=Z", 404, "no satellite 'Z'")]
    [InlineData(Runs + "/1/explanation?target=t9", 404, "no target 't9'")]
    [InlineData(Runs + "/1/windows?limit=0", 400, "from 1 to 10000")]
    [InlineData(Runs + "/1/windows?cursor=-4", 400, "not a cursor")]
    public async Task BadQuestion_IsAnsweredWithItsCause(string path, int status, string cause) =>
        Assert.Contains(cause, (await system.GetAsync(path, (HttpStatusCode)status)).Text("detail"));

    [Theory]
    [InlineData("run", "")]
    [InlineData("events", "/events")]
    [InlineData("changes", "/changes")]
    [InlineData("progress", "/progress")]
    [InlineData("edges", "/edges?satellite=A")]
    public async Task CommandLine_GivesTheSameAnswers(string part, string path)
    {
        var shown =
            await Workspace.SucceedAsync("audit", system.Store, "--mission", "equator", "--satellite", "A", "--show", part, "--json");

        Assert.True(JsonElement.DeepEquals(await system.GetAsync($"{Runs}/2{path}"), shown.Json));
    }

    [Fact]
    public async Task CommandLine_AsksWhichMission_AndAuditsAReplan()
    {
        var unsure = await Workspace.RunAsync("audit", system.Store);

        Assert.Equal(2, unsure.Code);
        Assert.Contains("doomed, equator", unsure.Error);
        Assert.Contains("The audit passed.", (await Workspace.SucceedAsync("audit", system.Store, "--mission", "equator")).Output);
    }
}
