using System.Net;
using Orbitflow.Desk;
using Orbitflow.Publisher;
using static Orbitflow.Publisher.Tests.Equator;
using static Orbitflow.Tests.TwoPasses;

namespace Orbitflow.Tests;

[Trait("Speed", "Slow")]
public class ResultsTests
{
    private const string Stats = "missions/equator/stats";

    private static readonly Mission Sold = TwoPasses.Mission(uplink: null) with
    {
        Stations = [Publisher.Tests.Equator.Mission.Stations[0] with { Cost = new() { PerContact = 2 } }],
        Targets =
        [
            TargetUnder("t1", 200, score: 3) with { Customer = "=north", Tier = "rush" },
            TargetUnder("t2", 400, score: 5) with { Customer = "south" },
            TargetUnder("never", 400) with { Lat = 80, End = At(1000), Customer = "south" },
        ],
    };

    [Fact]
    public async Task OnlyWhatHasBeenFlownCounts_AndALateFailureTakesItOut()
    {
        await using var system = await LiveSystem.StartAsync();
        var (_, plan, _) = await system.PlanAsync(Tiny.Submit(Sold));
        List<ResultFigures> totals = [await TotalAsync(system)];

        foreach (var step in (CloudEvent[])[Tick(300), Roll(1200, 2400),
            Say(1300, "activity.failed", new ActivityFailure(plan.Activities[0].Id))])
        {
            await system.PlanAsync(step);
            totals.Add(await TotalAsync(system));
        }

        Assert.Equal(
            [(0, 0, 0, 0, 0, 0, 0), (1, 3, 0, 0, 0, 0, 0), (2, 8, 2, 1, 1, 800, 2), (1, 5, 1, 1, 1, 400, 2)],
            totals.Select(
                each => (each.Images, each.Score, each.OrdersDelivered, each.OrdersExpired, each.Contacts, each.MegabytesSent, each.Cost)));
    }

    [Fact]
    public async Task TheListsAndSpans_SplitTheTotal()
    {
        await using var system = await LiveSystem.StartAsync();
        var (_, plan, _) = await system.PlanAsync(Tiny.Submit(Sold));
        await system.PlanAsync(Roll(1200, 2400));

        var results = await system.GetAsync<MissionResults>(Stats);

        var latencies = plan.Activities.Where(each => each.Target is not null)
            .Select(each => (each.DeliveredAt.Value - each.End).TotalSeconds);
        Assert.Equal(latencies.Average(), results.Total.MedianLatencySeconds.Value, 0.01);
        Assert.Equal(results.Total with { Id = "2024-03-20" }, Assert.Single(results.Days));
        Assert.Equal([("=north", 3, 0), ("south", 5, 1)], results.Customers.Select(each => (each.Id, each.Score, each.OrdersExpired)));
        Assert.Equal(("rush", 1, null), (results.Tiers.Single().Id, results.Tiers[0].Images, results.Tiers[0].Contacts));
        Assert.Equal(("gs", null, 2), (results.Stations.Single().Id, results.Stations[0].Images, results.Stations[0].Cost));
        var moment = OrbitflowJson.FormatTime(plan.Activities[1].Start);
        Assert.Equal((3, 5), ((await TotalAsync(system, $"?to={moment}")).Score, (await TotalAsync(system, $"?from={moment}")).Score));
        Assert.Contains("customer,'=north,1,", await system.Http.GetStringAsync($"{Stats}?format=csv"));
        Assert.Equal(HttpStatusCode.BadRequest, (await system.Http.GetAsync($"{Stats}?from={moment}&to={moment}")).StatusCode);
    }

    [Fact]
    public async Task TheResults_OutlastRollsPruningAndAFreshStartOnALaterDay()
    {
        await using var system = await LiveSystem.StartAsync();
        await system.PlanAsync(Tiny.Submit(Sold));
        await RetakeTests.RollAsync(system, 1, 4);
        var before = await TotalAsync(system);

        await system.PlanAsync(Tiny.Submit(Sold with { Horizon = new(At(900_000), At(901_000)), Targets = [] }) with { Id = "afresh" });
        await system.Store.PruneAsync(keepRuns: 1, DateTimeOffset.UtcNow.AddDays(1));
        await system.RestartAsync();

        Assert.Equal(2, before.Images);
        Assert.Equal(before, await TotalAsync(system));
    }

    [Fact]
    public async Task ABookWithNoLedger_GetsOneFromItsRuns()
    {
        await using var system = await LiveSystem.StartAsync();
        await system.PlanAsync(Tiny.Submit(Sold));
        await RetakeTests.RollAsync(system, 1, 4);
        var before = await TotalAsync(system);

        await new DeskShelf<BookHead>(system.Store, "equator", "book").UpdateAsync("head", head => head with { Days = null });
        var read = await TotalAsync(system);
        await RetakeTests.RollAsync(system, 5, 5);

        Assert.Equal((before, before), (read, await TotalAsync(system)));
    }

    [Fact]
    public async Task TheHistory_ListsEveryEvent_AndEachRunItsMissionTimes()
    {
        await using var system = await LiveSystem.StartAsync();
        await system.PlanAsync(Tiny.Submit(Sold));
        await system.PlanAsync(Tick(300));
        await system.PlanAsync(Roll(1200, 2400));

        var events = await system.GetAsync<Listing<EventEntry>>("missions/equator/history");
        var runs = await system.GetAsync<Listing<RunEntry>>("missions/equator/runs");

        Assert.Equal(
            [EventTypes.MissionSubmitted, EventTypes.TargetsAdded, EventTypes.HorizonMoved], events.Items.Select(each => each.Event.Type));
        Assert.Equal([(At(1200), At(2400)), (At(300), At(1800)), (null, At(1800))], runs.Items.Select(run => (run.Clock, run.Horizon.End)));
    }

    private static async Task<ResultFigures> TotalAsync(LiveSystem system, string span = "") =>
        (await system.GetAsync<MissionResults>(Stats + span)).Total;
}
