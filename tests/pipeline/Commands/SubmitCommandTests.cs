using static Orbitflow.Publisher.Tests.Equator;
using static Orbitflow.Tests.TwoPasses;

namespace Orbitflow.Tests;

public sealed class SubmitCommandTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task AFileWithOneBadEvent_IsNotAppliedAtAll()
    {
        await using var system = await LiveSystem.StartAsync();
        await system.PlanAsync(Tiny.Submit(TwoPasses.Mission(uplink: null)));
        CloudEvent[] events = [Say(10, "targets.cancelled", "{'ids':['t3']}"), Order(10, TargetUnder("new", 1400) with { Lat = 95 })];

        var submit = await Command.RunAsync("submit", folder.Write("events.json", events), "--url", $"{system.Url}");

        Assert.Equal(2, submit.ExitCode);
        Assert.Contains("none of these 2 events was applied", submit.Error);
        Assert.Equal(1, (await system.GetAsync<Mission>("missions/equator")).Revision);
    }

    [Fact]
    public async Task AFile_GetsOneReplan_AndWaitReportsAllOfItsChange()
    {
        await using var system = await LiveSystem.StartAsync();
        await system.PlanAsync(Tiny.Submit(TwoPasses.Mission(uplink: null)));
        CloudEvent[] events = [Say(10, "targets.cancelled", "{'ids':['t3']}"), Order(20, TargetUnder("new", 1200))];

        var submit =
            await Command.SucceedsAsync("submit", folder.Write("events.json", events), "--url", $"{system.Url}", "--wait", "--json");

        Assert.Equal(2, (await system.Store.ListRunsAsync("equator")).Count);
        var change = await system.Store.Artifacts.GetAsync<ScheduleChange>((await system.Store.GetRunAsync("equator", 2)).Change);
        Assert.Contains(change.Removed, activity => activity.Target == "t3");
        Assert.Contains(change.Added, activity => activity.Target == "new");
        Assert.Single(System.Text.Json.Nodes.JsonNode.Parse(submit.Output)["answers"].AsArray());
    }
}
