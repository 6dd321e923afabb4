using System.Net;
using Orbitflow.Cli.Operations;

namespace Orbitflow.Tests;

/// <summary>Reading in bulk, pruning, deleting and copying.</summary>
public abstract partial class StoreContract
{
    [Fact]
    public async Task AFleetsArtifacts_AreWrittenAndReadInFewCalls()
    {
        using var counted = new WatchedDocuments(await StoreAddress.ConnectAsync(Address, StoreUse.Shared));
        using PlanningStore writer = new(counted, TimeProvider.System, 64), reader = new(counted, TimeProvider.System, 64);
        (string Key, string Value)[] results = [.. Enumerable.Range(0, 1500).Select(number => ($"key{number}", $"value {number}"))];
        var first = await other.Artifacts.PutAsync("key7", "the first");

        var stored = await writer.Artifacts.PutAllAsync(results[8..]);
        var found = await reader.Artifacts.FindAllAsync([.. results.Select(result => result.Key)]);
        var read = await reader.Artifacts.GetAllAsync<string>(found.OfType<ArtifactRef>());

        Assert.Equal([.. new ArtifactRef[7], first, .. stored], found);
        Assert.Equal(["the first", .. results[8..].Select(result => result.Value)], read);
        Assert.InRange(counted.Calls, 1, 60);
        Assert.Equal([found[7], found[8]], await writer.Artifacts.PutAllAsync(results[7..9]));
    }

    [Fact]
    public async Task AMissionThatManyAskForAtOnce_IsReadOnce()
    {
        var artifact = await store.Artifacts.AddMissionAsync(Tiny.Mission(targets: 3000));
        using var counted = new WatchedDocuments(await StoreAddress.ConnectAsync(Address, StoreUse.ReadOnly));
        using var reader = new PlanningStore(counted, TimeProvider.System, 64);

        var missions = await Task.WhenAll(Enumerable.Range(0, 16).Select(_ => Task.Run(() => reader.Artifacts.GetMissionAsync(artifact))));

        Assert.All(missions, mission => Assert.Same(missions[0], mission));
        Assert.Equal(6, counted.Calls);
    }

    [Fact]
    public async Task OpenedToRead_RefusesWrites()
    {
        using var reader = await PlanningStore.OpenAsync(Address, StoreUse.ReadOnly);

        await Assert.ThrowsAsync<StoreRefusedException>(() => reader.UpdateMissionAsync("m", _ => Record("m")));
        Assert.Empty(await store.ListMissionsAsync());
    }

    [Fact]
    public async Task Prune_RemovesTheChunksOfAKilledWriter_ButNotOfOneAtWork()
    {
        using var dying = new DyingBeforeTheHeader(await StoreAddress.ConnectAsync(Address, StoreUse.Shared));
        using var writer = new PlanningStore(dying, TimeProvider.System, 64);
        await Assert.ThrowsAsync<OperationCanceledException>(() => writer.Artifacts.PutAsync("key", "half"));
        var whole = await store.Artifacts.PutAsync("key", "whole");
        await store.UpdateMissionAsync("m", _ => Record("m") with { Published = new(1, 0, whole, whole) });

        Assert.Equal(0, (await store.PruneAsync(1, DateTimeOffset.UtcNow)).OrphanChunks);
        await documents.TryWriteAsync(Shelf.Chunks, new($"as-0.1.0-named-it/{Guid.NewGuid():N}/0", 1, [1]));
        Assert.Equal(2, (await store.PruneAsync(1, DateTimeOffset.UtcNow.AddDays(1))).OrphanChunks);

        Assert.Single(await documents.ListKeysAsync(Shelf.Chunks, new()));
        Assert.Equal("whole", await other.Artifacts.GetAsync<string>(whole));
    }

    [Fact]
    public async Task Delete_NeedsAWriteKey_TakesAllOfOneMission_AndFreesItsId()
    {
        const string readKey = "read-0123456789abcdef", writeKey = "write-0123456789abcdef";
        string[] neighbours = ["tin", "tiny-2", "tiny0", $"tiny-{new string('a', 32)}"];
        await using var system = await LiveSystem.StartAsync($"--store={Address}");
        foreach (var id in neighbours)
        {
            await system.PlanAsync(Tiny.Submit(Tiny.Mission(id, satellites: 1, targets: 5)));
        }

        var before = await RecordKeysAsync();
        var submit = Tiny.Submit(Tiny.Mission());
        await system.PlanAsync(submit, Tiny.Down("north", 30));
        await new Outbox(store).AddAsync("tiny", 1, [1], Tiny.Start);
        await system.Client.PostAsync(Tiny.Down("south", 31));
        await system.RestartAsync(settings: [$"--store={Address}", $"--Orbitflow:ReadKeys={readKey}", $"--Orbitflow:WriteKeys={writeKey}"]);
        using OrbitflowClient reader = new(system.Url.ToString(), readKey), writer = new(system.Url.ToString(), writeKey);

        Assert.Contains("may only read", (await Assert.ThrowsAnyAsync<Exception>(() => reader.DeleteAsync("tiny"))).Message);
        Assert.True((await writer.DeleteAsync("tiny")).Records > 6);

        Assert.Equal(before, await RecordKeysAsync());
        await system.RestartAsync(settings: $"--store={Address}");
        Assert.Equal(HttpStatusCode.NotFound, (await system.Http.DeleteAsync("missions/tiny")).StatusCode);
        Assert.Equal(1, (await system.PlanAsync(submit)).Run.Number);
        await Command.SucceedsAsync("delete", "tiny", "--url", system.Url.ToString());
        Assert.Null(await store.GetMissionAsync("tiny"));
    }

    [Fact]
    public async Task ADeletionThatWasInterrupted_HoldsTheIdUntilItIsFinished()
    {
        await store.TryAddRunAsync(Run("m", 1));
        await documents.TryWriteAsync(Shelf.Deletions, new("m", 1, "{}"u8.ToArray()));

        var refusal = await Assert.ThrowsAsync<TimeoutException>(() => store.UpdateMissionAsync("m", _ => Record("m")));
        await Command.SucceedsAsync("delete", "m", "--store", Address);

        Assert.Contains("is being deleted", refusal.Message);
        Assert.Empty(await RecordKeysAsync());
        Assert.NotNull(await store.UpdateMissionAsync("m", _ => Record("m")));
    }

    [Fact]
    public async Task Copy_FromSqlite_CanBeAuditedAndPlannedOn_AndNeverOverwrites()
    {
        await using var system = await LiveSystem.StartAsync();
        var outage = Tiny.Down("north", 30);
        await system.PlanAsync(Tiny.Submit(Tiny.Mission()), outage);
        await system.RestartAsync(["access"]);

        Assert.Contains("Copied 1 missions", (await Command.SucceedsAsync("copy-store", system.StoreFile, Address)).Output);

        await Command.SucceedsAsync("copy-store", system.StoreFile, Address);
        await Command.SucceedsAsync("audit", Address);
        await system.RestartAsync(settings: $"--store={Address}");
        Assert.True((await system.Client.PostAsync(outage)).Repeat);
        await system.PlanAsync(Tiny.Up("north", 50));
        var again = await Command.RunAsync("copy-store", system.StoreFile, Address);
        Assert.Equal(2, again.ExitCode);
        Assert.Contains("is not empty", again.Error);
        Assert.Equal(3, (await store.GetMissionAsync("tiny")).Published.Revision);
    }

    [Fact]
    public async Task Copy_OfAStoreThatChanges_OrIsDamaged_SaysSo()
    {
        using var folder = new TempFolder();
        await store.Artifacts.PutAsync("key", "content");
        await documents.DeleteManyAsync(Shelf.Chunks, await documents.ListKeysAsync(Shelf.Chunks, new()));
        await store.UpdateMissionAsync("m", _ => Record("m"));

        var damaged = await Command.RunAsync("copy-store", Address, $"sqlite:{folder["first.db"]}");
        using var meddling = new BeforeEachWrite(
            await StoreAddress.ConnectAsync($"sqlite:{folder["second.db"]}", StoreUse.Shared),
            () => other.UpdateMissionAsync("m", mission => mission with { LastRun = mission.LastRun + 1 }));
        using var copy = new PlanningStore(meddling, TimeProvider.System, 64);

        Assert.Equal(1, damaged.ExitCode);
        Assert.Contains("artifact key has lost a chunk", damaged.Error);
        Assert.Contains("m of Missions", (await Assert.ThrowsAsync<CopyDiffersException>(() => store.CopyToAsync(copy))).Message);
    }

    /// <summary>Keys that begin with a slash belong to the whole store.</summary>
    private async Task<List<string>> RecordKeysAsync()
    {
        List<string> keys = [];
        foreach (var shelf in Enum.GetValues<Shelf>().Except([Shelf.Artifacts, Shelf.Chunks]))
        {
            keys.AddRange((await documents.ListKeysAsync(shelf, new())).Where(key => key[0] != '/').Select(key => $"{shelf} {key}"));
        }

        return keys;
    }

    private sealed class DyingBeforeTheHeader(IDocumentStore inner) : WatchedDocuments(inner)
    {
        protected override Task<bool> WriteAsync(Shelf shelf, Func<Task<bool>> write) =>
            shelf == Shelf.Artifacts ? throw new OperationCanceledException() : write();
    }

    private sealed class BeforeEachWrite(IDocumentStore inner, Func<Task> meddle) : WatchedDocuments(inner)
    {
        protected override async Task<bool> WriteAsync(Shelf shelf, Func<Task<bool>> write)
        {
            await meddle();
            return await write();
        }
    }
}
