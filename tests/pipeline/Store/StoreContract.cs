using Orbitflow.Artifacts;

namespace Orbitflow.Tests;

/// <summary>What every store must do. Two connections stand for two processes.</summary>
public abstract partial class StoreContract : IAsyncLifetime
{
    private IDocumentStore documents;
    private PlanningStore store;
    private PlanningStore other;

    protected string Address { get; private set; }

    public async ValueTask InitializeAsync()
    {
        Address = await NewAddressAsync();
        documents = await StoreAddress.ConnectAsync(Address, StoreUse.Shared);
        store = new(documents, TimeProvider.System, cacheMegabytes: 64);
        other = await PlanningStore.OpenAsync(Address, StoreUse.Shared);
    }

    public virtual ValueTask DisposeAsync()
    {
        store?.Dispose();
        other?.Dispose();
        GC.SuppressFinalize(this);
        return ValueTask.CompletedTask;
    }

    [Fact]
    public async Task Write_NeedsTheVersionBefore()
    {
        Assert.False(await documents.TryWriteAsync(Shelf.Runs, new("key", 2, [0])));
        Assert.True(await documents.TryWriteAsync(Shelf.Runs, new("key", 1, [1])));
        Assert.False(await documents.TryWriteAsync(Shelf.Runs, new("key", 1, [2])));
        Assert.True(await documents.TryWriteAsync(Shelf.Runs, new("key", 2, [3])));
        Assert.False(await documents.TryWriteAsync(Shelf.Runs, new("key", 2, [4])));
        Assert.False(await documents.TryDeleteAsync(Shelf.Runs, "key", 1));
        Assert.Equal([3], (await documents.GetAsync(Shelf.Runs, "key")).Body);
        Assert.Null(await documents.GetAsync(Shelf.Missions, "key"));
        Assert.True(await documents.TryDeleteAsync(Shelf.Runs, "key", 2));
        Assert.Null(await documents.GetAsync(Shelf.Runs, "key"));
    }

    [Fact]
    public async Task Update_LosesNoneOfManyAtOnce()
    {
        await store.UpdateMissionAsync("m", _ => Record("m"));

        await Task.WhenAll(Enumerable.Range(0, 40).Select(turn => Task.Run(() =>
            (turn % 2 == 0 ? store : other).UpdateMissionAsync("m", mission => mission with { LastRun = mission.LastRun + 1 }))));

        Assert.Equal(40, (await store.GetMissionAsync("m")).LastRun);
    }

    [Fact]
    public async Task Lists_ArePagedAndKeepMissionsApart()
    {
        string[] ids = ["a", "a/0000000001", "a b", "ü'; DROP TABLE Runs; --", "$where"];
        foreach (var id in ids)
        {
            await store.UpdateMissionAsync(id, _ => Record(id) with { AnsweredRevision = id == "a" ? 1 : 0 });
            await Task.WhenAll(Enumerable.Range(1, 11).Select(number => store.TryAddRunAsync(Run(id, number))));
        }

        var first = await other.ListMissionsAsync(limit: 2);
        Assert.Equivalent(
            ids, first.Concat(await other.ListMissionsAsync(after: first[^1].Id)).Select(mission => mission.Id), strict: true);
        Assert.Equivalent(ids[1..], await other.ListBusyMissionsAsync(), strict: true);
        Assert.Equal([10, 9, 8], (await other.ListRunsAsync("a", before: 11, limit: 3)).Select(run => run.Number));
        Assert.Equal([10, 11], (await other.ListRunsAfterAsync("a", after: 9, limit: 50)).Select(run => run.Number));
    }

    [Fact]
    public async Task Record_FromALaterFormat_IsRefusedByName()
    {
        await documents.TryWriteAsync(Shelf.Missions, new("m", 1, "{}"u8.ToArray(), Format: 2));

        Assert.Contains("format 2", (await Assert.ThrowsAsync<StoreException>(() => store.GetMissionAsync("m"))).Message);
    }

    [Fact]
    public async Task Artifact_LargerThanADocument_ComesBackWhole()
    {
        var noise = new byte[18 << 20];
        new Random(1).NextBytes(noise);

        var artifact = await store.Blobs.WriteAsync(new("noise", ArtifactRef.HashOf(noise), noise.Length), noise);

        var read = await other.Blobs.ReadAsync(artifact);
        Assert.True(noise.AsSpan().SequenceEqual(read));
        Assert.Equal(5, (await documents.ListAsync(Shelf.Chunks, new())).Count);
    }

    [Fact]
    public async Task Artifact_KeepsItsFirstContent()
    {
        var first = await store.Artifacts.PutAsync("key", "first");

        Assert.Equal(first, await other.Artifacts.PutAsync("key", "second"));
        Assert.Equal("first", await other.Artifacts.GetAsync<string>(first));
        Assert.Single(await documents.ListAsync(Shelf.Chunks, new()));
    }

    [Theory]
    [InlineData(0, "cannot be decompressed")]
    [InlineData(-1, "fails its checksum")]
    public async Task Artifact_WithAFlippedBit_IsRefusedAndCanBeMadeAgain(int at, string problem)
    {
        var artifact = await store.Artifacts.PutAsync("key", "some content");
        var chunk = Assert.Single(await documents.ListAsync(Shelf.Chunks, new()));
        chunk.Body[at < 0 ? ^1 : at] ^= 1;
        await documents.TryWriteAsync(Shelf.Chunks, chunk with { Version = 2 });

        Assert.Contains(
            problem, (await Assert.ThrowsAsync<ArtifactDamagedException>(() => other.Artifacts.GetAsync<string>(artifact))).Message);

        await other.Artifacts.DiscardAsync(artifact);
        await store.Artifacts.PutAsync("key", "some content");
        Assert.Equal("some content", await other.Artifacts.GetAsync<string>(artifact));
    }

    [Fact]
    public async Task Mission_SharesItsUnchangedPages()
    {
        var mission = Tiny.Mission(targets: 600);
        var edited = mission with { Revision = 2, Targets = [.. mission.Targets, Tiny.Target("new", new(1))] };

        var first = await store.Artifacts.AddMissionAsync(mission);
        var second = await store.Artifacts.AddMissionAsync(edited, first);

        Assert.Equal(Tiny.Json(edited), Tiny.Json(await other.Artifacts.GetMissionAsync(second)));
        Assert.Single((await other.Artifacts.GetMissionPagesAsync(second)).Except(await other.Artifacts.GetMissionPagesAsync(first)));
    }

    [Fact]
    public async Task Prune_KeepsTheWholeTrailOfWhatItKeeps()
    {
        await using var system = await LiveSystem.StartAsync($"--store={Address}");
        await system.PlanAsync(Tiny.Submit(Tiny.Mission()));
        await system.PlanAsync(Tiny.Add(Tiny.Target("first", new(1)), 10));
        var outage = Tiny.Down("north", 30);
        await system.PlanAsync(outage);
        var (_, _, kept) = await system.PlanAsync(Tiny.Add(Tiny.Target("second", new(2)), 40));

        Assert.Equal(new(3, 3, 0), await store.PruneAsync(keepRuns: 1, DateTimeOffset.UtcNow));
        Assert.True((await store.PruneAsync(keepRuns: 1, DateTimeOffset.UtcNow.AddDays(1))).Artifacts > 10);

        Assert.Equal(kept.Number, Assert.Single(await other.ListRunsAsync("tiny")).Number);
        await Task.WhenAll((await other.ListArtifactsAsync(kept)).Select(other.Artifacts.VerifyAsync));
        Assert.Single(await other.ListEventsAsync(kept));
        await system.RestartAsync(settings: $"--store={Address}");
        Assert.True((await system.Client.PostAsync(outage)).Repeat);
        await system.PlanAsync(Tiny.Up("north", 50));
    }

    protected abstract Task<string> NewAddressAsync();

    private static MissionRecord Record(string id) => new()
    {
        Current = new()
        {
            Mission = id,
            Number = 1,
            Event = Tiny.Up("x", 0),
            ReceivedAt = Tiny.Start,
            MissionArtifact = new("", "", 0),
            SubmittedRevision = 1,
        },
    };

    private static RunRecord Run(string id, int number) => new()
    {
        Mission = id,
        Number = number,
        Revision = 1,
        FirstRevision = 1,
        MissionArtifact = new("", "", 0),
        Settings = new(new SolverSettings(), 1),
        CreatedAt = Tiny.Start,
        SatellitesPerBatch = 1,
        Steps = [],
    };
}
