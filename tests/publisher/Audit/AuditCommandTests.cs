using Microsoft.Data.Sqlite;
using Orbitflow.Storage;

namespace Orbitflow.Publisher.Tests;

public sealed class AuditCommandTests : IDisposable
{
    private readonly Workspace work = new();

    public void Dispose() => work.Dispose();

    [Fact]
    public async Task Audit_RecomputesEachSatellite()
    {
        var audit = (await Workspace.SucceedAsync("audit", await work.PlanAsync(Equator.Mission), "--json")).Json;

        Assert.Equal(
            ["windows recomputed 2", "graphs recomputed 2", "schedule replayed 1"],
            audit.List("findings").Skip(1).Select(finding => $"{finding.At("check")} {finding.At("checked")}"));
    }

    [Fact]
    public async Task Audit_NamesAnArtifactWhoseBytesHaveChanged()
    {
        var plan = await work.PlanAsync(Equator.Mission);
        using (var database = new SqliteConnection($"Data Source={Path.Combine(plan, PlanningStore.FileName)};Pooling=false"))
        {
            database.Open();
            using var damage = new SqliteCommand("UPDATE Chunks SET body = zeroblob(length(body)) WHERE key LIKE 'graph%'", database);
            Assert.Equal(2, damage.ExecuteNonQuery());
        }

        var outcome = await Workspace.RunAsync("audit", plan);

        Assert.Equal(1, outcome.Code);
        Assert.Contains("hashes: artifact graph", outcome.Output);
    }

    [Fact]
    public async Task Audit_NoticesIntactWindowsThatDoNotFollowFromTheMission()
    {
        var plan = await work.PlanAsync(Equator.Mission);
        using (var store = await PlanningStore.OpenAsync(plan))
        {
            var moved = await store.Artifacts.AddMissionAsync(Equator.Mission.WithA(a => a with { MaxOffNadirDeg = 10 }));
            await store.UpdateRunAsync("equator", 1, run => run with { MissionArtifact = moved });
        }

        var outcome = await Workspace.RunAsync("audit", plan);

        Assert.Equal(1, outcome.Code);
        Assert.Contains("windows recomputed: A: ", outcome.Output);
        Assert.DoesNotContain("recomputed: B", outcome.Output);
    }

    [Fact]
    public async Task Explain_ShowsWhatWonTheWindow_AndTheScoreToBeat()
    {
        var plan = await work.PlanAsync(HostileMission.Mission);

        var output = (await Workspace.SucceedAsync("explain", plan, "loser")).Output;

        Assert.Contains("loser (São Tomé), score 1, is left out: displaced.", output);
        Assert.Contains("A score above about 5 would get it in.", output);
        Assert.Matches(@"10 s +displaced +5 +rival \(", output);
        Assert.Equal(output, (await Workspace.SucceedAsync("explain", plan, "são tomé")).Output);
        Assert.Matches(@"never-overflown +1", (await Workspace.SucceedAsync("explain", plan)).Output);
        Assert.Equal(2, (await Workspace.RunAsync("explain", plan, "nobody")).Code);
    }
}
