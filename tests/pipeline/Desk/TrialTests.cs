using System.Text.Json;

namespace Orbitflow.Tests;

/// <summary>Runs that are tried before, or without, being published.</summary>
[Trait("Speed", "Slow")]
public class TrialTests
{
    [Fact]
    public async Task WhatIf_GivesWhatTheEventsThenBring_AndChangesNothing()
    {
        await using var system = await LiveSystem.StartAsync(LiveSystem.RoughSolves);
        var (_, before, _) = await system.PlanAsync(Tiny.Submit(Tiny.Mission(targets: 400)));
        var record = Tiny.Json(await system.Store.GetMissionAsync("tiny"));
        var outage = Tiny.Event(EventTypes.SatelliteDown, new { satellite = "S0" }, 10);
        using var folder = new TempFolder();

        var asked = await Command.SucceedsAsync("what-if", folder.Write("outage.json", outage), "--url", $"{system.Url}", "--json");

        Assert.Equal(record, Tiny.Json(await system.Store.GetMissionAsync("tiny")));
        var answer = JsonSerializer.Deserialize<WhatIf>(asked.Output, OrbitflowJson.Compact);
        var (_, after, run) = await system.PlanAsync(outage);
        Assert.Equal(2, run.Number);
        Assert.Equal(after.Objective, answer.Objective, 6);
        Assert.NotEmpty(answer.Lost);
        Assert.Equal(Imaged(before).Except(Imaged(after)).Order(), answer.Lost.Select(order => order.Target).Order());
        Assert.Equal(Imaged(after).Except(Imaged(before)).Order(), answer.Won.Select(order => order.Target).Order());
    }

    [Fact]
    public async Task WhatIf_LeavesNothingInTheStore_EvenIfItsClientLeaves()
    {
        await using var system = await LiveSystem.StartAsync();
        await system.PlanAsync(Tiny.Submit(Tiny.Mission()));
        Shelf[] shelves = [Shelf.Artifacts, Shelf.Chunks, Shelf.Runs, Shelf.Revisions];
        async Task<List<string>> KeysAsync() =>
            [.. (await Task.WhenAll(shelves.Select(shelf => system.Store.Documents.ListKeysAsync(shelf, new())))).SelectMany(keys => keys)];
        var before = await KeysAsync();
        Task<HttpResponseMessage> AskAsync(CloudEvent question, CancellationToken leaving) =>
            system.Http.PostAsync("missions/tiny/what-if", new StringContent(Tiny.Json(question), null, CloudEvent.MediaType), leaving);

        (await AskAsync(Tiny.Add(Tiny.Target("new", new(1)), 10), default)).EnsureSuccessStatusCode();
        Assert.Equal(before, await KeysAsync());

        using var leaving = new CancellationTokenSource();
        var large = AskAsync(Tiny.Submit(Tiny.Mission(satellites: 9, targets: 3000, hours: 12)), leaving.Token);
        await Wait.UntilAsync(async () => large.IsCompleted || (await KeysAsync()).Count > before.Count, "the trial has begun");
        Assert.False(large.IsCompleted, large.IsCompleted ? await (await large).Content.ReadAsStringAsync() : null);
        await leaving.CancelAsync();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => large);
        await Wait.UntilAsync(async () => (await KeysAsync()).SequenceEqual(before), "the trial is cleared away");
    }

    [Fact]
    public async Task WhatIf_RefusesWhatWouldBeRefused()
    {
        await using var system = await LiveSystem.StartAsync();
        await system.PlanAsync(Tiny.Submit(Tiny.Mission()));
        using var folder = new TempFolder();

        var asked = await Command.RunAsync("what-if", folder.Write("outage.json", Tiny.Down("east", 10)), "--url", $"{system.Url}");

        Assert.Equal(2, asked.ExitCode);
        Assert.Contains("east", asked.Error);
    }

    [Fact]
    public async Task KeepImproving_FollowsARoughReplanWithABetterRevision()
    {
        await using var system = await LiveSystem.StartAsync(
            "--Orbitflow:KeepImproving=true", "--Orbitflow:Replan:Gap=0.9", "--Orbitflow:FirstPlan:Gap=0.02");
        await system.PlanAsync(Tiny.Submit(Tiny.Mission(targets: 1)));

        await system.Client.PostAsync(Tiny.Event(EventTypes.TargetsAdded, new TargetList(Tiny.Mission(targets: 900).Targets), 1));
        await Wait.UntilAsync(
            async () => (await system.Store.GetMissionAsync("tiny")).Published.Revision == 3, "a better plan is published");

        var (_, better, run) = await system.PlanAsync();
        Assert.Equal(EventTypes.PlanImproved, (await system.Store.GetMissionAsync("tiny")).Current.Event.Type);
        Assert.True(better.Objective > (await system.Store.Artifacts.GetAsync<Schedule>(run.Previous.Schedule)).Objective);
    }

    private static IEnumerable<string> Imaged(Schedule schedule) => schedule.Activities.Select(each => each.Target).OfType<string>();
}
