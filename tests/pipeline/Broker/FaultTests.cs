using Orbitflow.Flight;
using Orbitflow.Hosting;

namespace Orbitflow.Tests;

[Collection(nameof(OnTheBroker))]
public class FaultTests(RabbitBroker broker, ITestOutputHelper output)
{
    /// <summary>Each kind of fault once, on short leases. ORBITFLOW_TEST_FAULTS=100 gives that many, on the default lease.</summary>
    [Fact]
    public async Task Faults_LoseNothingAndPublishEachRevisionOnce()
    {
        var soak = int.TryParse(Environment.GetEnvironmentVariable("ORBITFLOW_TEST_FAULTS"), out var count);
        using var cluster = new Cluster(
            broker, [.. LiveSystem.QuickSolves, .. soak ? [] : new[] { "--Orbitflow:LeaseSeconds=2", "--Orbitflow:MaxAttempts=100" }]);
        await cluster.StartAsync();
        var random = new Random(2021);
        var faults = new Faults(cluster, broker, random);
        await faults.SubmitAsync();
        List<int> revisionsSeen = [];
        using var watching = new PeriodicTimer(TimeSpan.FromMilliseconds(50));
        var watch = Task.Run(async () =>
        {
            while (await watching.WaitForNextTickAsync())
            {
                revisionsSeen.Add((await cluster.Store.GetMissionAsync("tiny")).Published.Revision);
            }
        });

        List<(string Name, double Seconds)> recoveries = [];
        var rounds = Enumerable.Repeat(faults.All, int.MaxValue).SelectMany(all => all.OrderBy(_ => random.Next()));
        foreach (var (name, inject) in rounds.Take(soak ? count : faults.All.Count))
        {
            output.WriteLine(name);
            var struckAt = await inject();
            await faults.AnsweredAsync();
            recoveries.Add((name, (DateTime.UtcNow - struckAt).TotalSeconds));
        }

        watching.Dispose();
        await watch;
        var heard = await cluster.HeardAsync();
        var announcements = heard.Distinct().Select(Cluster.Parse).ToList();
        Assert.All(announcements, each => Assert.True(each.Type == EventTypes.SchedulePublished, each.Data.ToString()));
        Assert.Distinct(announcements.Select(each => each.Id));
        var publications = announcements.Select(each => each.DataAs<SchedulePublication>()).ToList();
        Assert.Equal(publications.Select(each => each.Revision).Distinct().Order(), publications.Select(each => each.Revision));
        Assert.Equal(revisionsSeen.Order(), revisionsSeen);
        Assert.Equal(
            faults.Sent.Select(each => each.Id).Order(), publications.SelectMany(each => each.Events).Select(cause => cause.Id).Order());
        Assert.Empty(await DeadLetters.ReadAsync(broker.Address, DeadLetterAction.Discard));

        var last = (await cluster.Store.GetMissionAsync("tiny")).Published;
        var mission = await cluster.Store.Artifacts.GetMissionAsync(last.MissionArtifact);
        Assert.Equal(faults.Sent.Count - 1, mission.Targets.Count - Tiny.Mission().Targets.Count);
        Assert.Empty(ScheduleChecker.Verify(mission, await cluster.Store.Artifacts.GetAsync<Schedule>(last.Schedule)).Violations);

        output.WriteLine($"{recoveries.Count} faults, {faults.Sent.Count} events");
        output.WriteLine($"{publications.Count} schedules, {heard.Count - publications.Count} announced twice");
        foreach (var kind in recoveries.GroupBy(recovery => recovery.Name).OrderBy(kind => kind.Key))
        {
            output.WriteLine($"{kind.Key}: {kind.Count()} times, all answered within {kind.Max(recovery => recovery.Seconds):0.0} s");
        }
    }
}
