using System.Text.Json.Nodes;
using Orbitflow.Artifacts;

namespace Orbitflow.Tests;

/// <summary>
/// Each folder in Written/ holds what a released version wrote, and must stay readable.
/// With ORBITFLOW_WRITE_FIXTURE=1, this version's folder is first written anew.
/// </summary>
public sealed class EarlierVersionTests : IDisposable
{
    private static readonly string[] Files = ["mission.json", "schedule.json", PlanningStore.FileName];
    private static readonly string Written = Path.Combine(Pinned.Repository, "tests", "pipeline", "Store", "Written");

    private readonly TempFolder folder = new();

    [Fact]
    public async Task WhatEachVersionWrote_OpensWholeAndCanBeReplanned()
    {
        if (Environment.GetEnvironmentVariable("ORBITFLOW_WRITE_FIXTURE") == "1")
        {
            await WriteAsync(Path.Combine(Written, typeof(Mission).Assembly.GetName().Version.ToString(3)));
        }

        Assert.NotEmpty(Directory.GetDirectories(Written));
        foreach (var version in Directory.GetDirectories(Written))
        {
            var copy = folder[Path.GetFileName(version)];
            Copy(version, copy);
            await ReadWholeAsync(copy);
            await Command.SucceedsAsync("verify", Path.Combine(copy, "mission.json"), Path.Combine(copy, "schedule.json"));

            // Only the store remembers the outage's id, so a repeat shows that the replan has built on it.
            var replan = await ReplanAsync(copy, Outage(), Tiny.Up("north", 100));
            Assert.Contains("changes nothing", replan.Error);
            Assert.Contains("revision 4", replan.Output);
            await AssertPastSurvivesAsync(version, copy);
        }
    }

    public void Dispose() => folder.Dispose();

    private static CloudEvent Outage() => Tiny.Down("north", 30) with { Id = "outage" };

    private static void AssertSamePast(string before, string after)
    {
        static List<Activity> Flown(string path) =>
        [
            .. Input.ScheduleReader.ReadFile(Path.Combine(path, "schedule.json")).Activities
                .Where(activity => activity.Start < Tiny.At(100)).Select(activity => activity with { DeliveredAt = null }),
        ];

        Assert.NotEmpty(Flown(before));
        Assert.Equal(Flown(before), Flown(after));
    }

    /// <summary>The mission was stored part-way through its horizon, and no newer orbit may undo what it had flown.</summary>
    private async Task AssertPastSurvivesAsync(string version, string copy)
    {
        var elsewhere = new OrbitUpdate("S0", Kepler: Tiny.Mission().Satellites[0].Kepler with { TrueAnomalyDeg = 40 });
        await ReplanAsync(copy, Tiny.Event(EventTypes.OrbitUpdated, elsewhere, 100));
        AssertSamePast(version, copy);
    }

    private static async Task ReadWholeAsync(string path)
    {
        using var store = await PlanningStore.OpenAsync(path);
        var (artifacts, record) = (store.Artifacts, Assert.Single(await store.ListMissionsAsync()));
        AssertNothingLost("mission.json", await artifacts.GetMissionAsync(record.Published.MissionArtifact));
        AssertNothingLost("schedule.json", await artifacts.GetAsync<Schedule>(record.Published.Schedule));

        var revisions = await store.ListRevisionsAsync(record.Id, 1, record.Current.Number);
        Assert.Equal(
            [EventTypes.MissionSubmitted, EventTypes.StationDown, EventTypes.TargetsAdded], revisions.Select(each => each.Event.Type));
        var runs = await store.ListRunsAsync(record.Id);
        Assert.Equal([3, 1], runs.Select(run => run.Revision));
        foreach (var run in runs)
        {
            var schedule = await artifacts.GetAsync<Schedule>(run.Schedule);
            var windows = await artifacts.GetAllAsync<SatelliteWindows>(run.Windows);
            var graphs = await artifacts.GetAllAsync<SatelliteGraph>(run.Graphs);
            Assert.Equal([.. run.Windows.Select(each => each.Sha256)], [.. windows.Select(ArtifactStore.Sha256Of)]);
            Assert.Equal([.. run.Graphs.Select(each => each.Sha256)], [.. graphs.Select(ArtifactStore.Sha256Of)]);
            Assert.Equal(schedule.Activities.Count, (await artifacts.GetAsync<Plan>(run.Plan)).Activities.Count);
            Assert.NotEmpty((await artifacts.GetAsync<ScheduleChange>(run.Change)).Added);
            await Task.WhenAll((await store.ListArtifactsAsync(run)).Select(artifacts.VerifyAsync));
        }

        void AssertNothingLost<T>(string file, T read) =>
            AssertWithin(JsonNode.Parse(File.ReadAllText(Path.Combine(path, file))), JsonNode.Parse(Tiny.Json(read)));
    }

    /// <summary>A later version may add fields, but must keep each one that was written.</summary>
    internal static void AssertWithin(JsonNode written, JsonNode read)
    {
        switch (written)
        {
            case JsonObject fields:
                Assert.All(fields, field => AssertWithin(field.Value, read[field.Key]));
                break;
            case JsonArray items:
                Assert.Equal(items.Count, read.AsArray().Count);
                Assert.All(items, (item, index) => AssertWithin(item, read[index]));
                break;
            default:
                Assert.True(JsonNode.DeepEquals(written, read), $"{written?.GetPath()} was {written}, and is read as {read}");
                break;
        }
    }

    private static void Copy(string from, string to)
    {
        Directory.CreateDirectory(to);
        Array.ForEach(Files, file => File.Copy(Path.Combine(from, file), Path.Combine(to, file), overwrite: true));
    }

    private async Task WriteAsync(string destination)
    {
        await Command.SucceedsAsync("plan", folder.Write("first.json", Tiny.Mission(targets: 40)), "--out", folder["out"], "--gap", "0.1");
        var urgent = Tiny.Mission().Targets.Skip(40).Take(20).Select(target => target with { Score = 50 });
        await ReplanAsync(
            folder["out"], Outage(), Tiny.Event(EventTypes.TargetsAdded, new TargetList([.. urgent]), 31) with { Id = "urgent" });
        Copy(folder["out"], destination);
    }

    private Task<Command> ReplanAsync(string path, params CloudEvent[] events) => Command.SucceedsAsync(
    [
        "replan", Path.Combine(path, "mission.json"), Path.Combine(path, "schedule.json"), folder.Write("events.json", events),
        "--out", path, "--gap", "0.1",
    ]);
}
