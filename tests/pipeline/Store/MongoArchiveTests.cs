using System.Text.Json.Nodes;
using Orbitflow.Artifacts;

namespace Orbitflow.Tests;

/// <summary>
/// Each folder in WrittenToMongoDb/ holds a released version's collections as mongoexport gave them, in canonical JSON,
/// and the mission and schedule that it served from them.
/// </summary>
[Trait("Speed", "Slow")]
public sealed class MongoArchiveTests(SharedServers servers) : IDisposable
{
    private static readonly string Written = Path.Combine(Pinned.Repository, "tests", "pipeline", "Store", "WrittenToMongoDb", "0.1.0");

    private readonly TempFolder folder = new();
    private readonly string database = SharedServers.NewDatabaseName();

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task WhatTheFirstReleaseWrote_OpensWholeAndCanBeReplanned()
    {
        var mongo = await ImportAsync();
        await using var system = await LiveSystem.StartAsync($"--store={mongo.AddressOf(database)}");

        foreach (var (file, path) in new[] { ("mission.json", "missions/tiny"), ("schedule.json", "missions/tiny/schedule") })
        {
            EarlierVersionTests.AssertWithin(
                JsonNode.Parse(File.ReadAllText(Path.Combine(Written, file))), JsonNode.Parse(await system.Http.GetStringAsync(path)));
        }

        var runs = await system.Store.ListRunsAsync("tiny");
        Assert.Equal([2, 1], runs.Select(run => run.Revision));
        await Task.WhenAll(runs.Select(run => Command.SucceedsAsync("audit", mongo.AddressOf(database), "--run", $"{run.Number}")));
        Assert.True((await system.Client.PostAsync(Tiny.Down("north", 30) with { Id = "outage" })).Repeat);
        Assert.Equal(3, (await system.PlanAsync(Tiny.Up("north", 50))).Schedule.Revision);
    }

    [Fact]
    public async Task AnAuditorWhoMayOnlyRead_AuditsExplainsAndExports_AndIsToldOfTheTolerances()
    {
        var auditor = await (await ImportAsync()).AddUserAsync(database, "read");

        var audit = await Command.SucceedsAsync("audit", auditor);
        await Command.SucceedsAsync("explain", auditor, "T1");
        await Command.SucceedsAsync("export", auditor, "--format", "geojson", "--out", folder["plan.geojson"]);

        Assert.Matches(@"another version of the engine \(windows1, .*within 1 m, 1 mm/s and 0.01 s", audit.Output);
        Assert.Contains("Feature", File.ReadAllText(folder["plan.geojson"]));
    }

    [Theory]
    [InlineData(0.002, 0)]
    [InlineData(0.02, 1)]
    public async Task AnEarlierVersionsWindows_PassOnlyWithinTheTolerance(double shiftSeconds, int exitCode)
    {
        var address = (await ImportAsync()).AddressOf(database);
        using var store = await PlanningStore.OpenAsync(address);
        var original = (await store.GetRunAsync("tiny", 2)).Windows[0];
        var windows = await store.Artifacts.GetAsync<SatelliteWindows>(original);
        AccessWindow[] shifted = [.. windows.Stations.Select(window => window with { EndSeconds = window.EndSeconds + shiftSeconds })];
        var forged = await store.Artifacts.PutAsync("windows1-shifted", windows with { Stations = shifted });
        await store.UpdateRunAsync("tiny", 2, run => run with
        {
            Steps = [.. run.Steps.Select(step => step with { Outputs = [.. step.Outputs.Select(Swap)] })],
        });

        var audit = await Command.RunAsync("audit", address);

        Assert.Equal(exitCode, audit.ExitCode);
        Assert.Equal(exitCode == 1, audit.Output.Contains("a station's window differs", StringComparison.Ordinal));

        ArtifactRef Swap(ArtifactRef output) => output == original ? forged : output;
    }

    [Fact]
    public async Task ADumpTakenInUse_IsRestoredWhole()
    {
        Assert.SkipUnless(MongoServers.IsInstalled, ServerPrograms.Lacking("mongod"));
        Assert.SkipWhen(ServerPrograms.Find("mongodump") is null, ServerPrograms.Lacking("mongodump"));
        using MongoServers original = new(), replacement = new();
        await Task.WhenAll(original.StartAsync(), replacement.StartAsync());
        await using var system = await LiveSystem.StartAsync($"--store={original.AddressOf("orbitflow")}");

        await BackupInUse.TryAsync(system, async () =>
        {
            await RunAsync("mongodump", original, "--oplog");
            await RunAsync("mongorestore", replacement, "--oplogReplay");
            return replacement.AddressOf("orbitflow");
        });

        async Task RunAsync(string tool, MongoServers server, string option)
        {
            using var process = new ChildProcess(
                ServerPrograms.Find(tool), [$"--uri={server.AddressOf("")}", option, "--gzip", $"--archive={folder["backup.gz"]}"]);
            Assert.True(await process.ExitCodeAsync() == 0, process.Output);
        }
    }

    private async Task<MongoServers> ImportAsync()
    {
        var mongo = await servers.MongoAsync();
        await mongo.ImportAsync(database, Written);
        return mongo;
    }
}
