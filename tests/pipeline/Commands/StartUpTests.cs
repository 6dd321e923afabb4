using System.Text.Json;
using Orbitflow.Artifacts;
using Orbitflow.Cli.Planning;

namespace Orbitflow.Tests;

public class StartUpTests
{
    [Fact]
    public void TheToyMission_ReachesImagesContactsAndReasons()
    {
        var schedule = WarmUp.PlanTheToy();

        Assert.Equal([ActivityType.Image, ActivityType.Downlink], schedule.Activities.Select(each => each.Type).Distinct().Order());
        Assert.Equal(["memory", "never-overflown"], schedule.Unscheduled.Select(each => each.Reason).Order());
    }

    [Fact]
    public async Task CompiledWriters_GiveTheSameTextAsTheUsualOnes()
    {
        await using var system = await LiveSystem.StartAsync();
        await system.PlanAsync(Tiny.Submit(Bought.Mission(new(30)) with { Id = "tiny" }));
        var (mission, schedule, run) = await system.PlanAsync(Tiny.Down("gs", 0) with { Time = Bought.Mission().Horizon.At(60) });
        var orders = OrderBook.Mission(new(1), hours: 3);
        object[] values =
        [
            mission, schedule, run, orders.Targets.ToArray(), orders.Satellites.ToArray(), await system.Store.GetMissionAsync("tiny"),
            await system.Store.Artifacts.GetAsync<Plan>(run.Plan), ScheduleChange.Between([], schedule.Activities),
        ];

        Assert.All(values, value => Assert.Equal(Tiny.Json(value), JsonSerializer.Serialize(value, CompiledJson.ForWriting)));
    }
}
