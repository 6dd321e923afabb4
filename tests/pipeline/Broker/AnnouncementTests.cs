using System.Diagnostics.Metrics;
using System.Net;
using System.Net.Http.Json;
using System.Text;
using System.Text.Json.Nodes;
using Orbitflow.Hosting;

namespace Orbitflow.Tests;

/// <summary>Nothing that a subscriber or the broker does to announcements may stop planning.</summary>
[Collection(nameof(OnTheBroker))]
[Trait("Speed", "Slow")]
public sealed class AnnouncementTests(SharedServers servers) : IAsyncLifetime
{
    private RabbitBroker broker;
    private GroundSystem ground;
    private LiveSystem system;

    private string[] Settings => [$"--bus={broker.Address}", "--Orbitflow:LeaseSeconds=2", "--Orbitflow:MaxAttempts=100"];

    public async ValueTask InitializeAsync()
    {
        broker = await servers.BrokerAsync();
        ground = new(broker);
        await ground.StartAsync();
        system = await LiveSystem.StartAsync(Settings);
    }

    public ValueTask DisposeAsync() => system?.DisposeAsync() ?? ValueTask.CompletedTask;

    [Fact]
    public async Task AFullQueue_HoldsUpNoPlan_AndItsAnnouncementsOutliveARestartAndAPrune()
    {
        const string full = "a subscriber that does not read";
        var mostOwed = 0L;
        using var metrics = new MeterListener();
        metrics.InstrumentPublished = (instrument, listener) =>
        {
            if (instrument.Name == "orbitflow.announcements.owed")
            {
                listener.EnableMeasurementEvents(instrument);
            }
        };
        metrics.SetMeasurementEventCallback<long>((_, owed, _, _) => mostOwed = Math.Max(mostOwed, owed));
        metrics.Start();
        await broker.OnChannelAsync(async channel =>
        {
            var limits = new Dictionary<string, object> { ["x-max-length"] = 1, ["x-overflow"] = "reject-publish" };
            await channel.QueueDeclareAsync(full, true, false, false, limits);
            await channel.QueueBindAsync(full, RabbitTopology.Announcements, "#");
        });
        try
        {
            await system.PlanAsync(Tiny.Submit(Tiny.Mission()));
            for (var turn = 1; turn <= 3; turn++)
            {
                await system.PlanAsync(Tiny.Add(Tiny.Target($"new{turn}", new(turn)), turn));
            }

            // Three schedules, each with its change of orders.
            await system.Http.ReadinessSaysAsync(system.Url, HttpStatusCode.OK, "\"status\":\"degraded\",\"announcementsOwed\":6");
            await system.Http.ReadinessSaysAsync(system.Url, HttpStatusCode.OK, "queue is full");
            await Wait.UntilAsync(() => Task.FromResult(mostOwed == 6), "the metric shows the backlog");
            await system.Store.PruneAsync(keepRuns: 0, DateTimeOffset.UtcNow.AddDays(1));
            await system.RestartAsync(settings: Settings);
        }
        finally
        {
            await broker.OnChannelAsync(channel => channel.QueueDeleteAsync(full, false, false));
        }

        Assert.Equal(["tiny/1", "tiny/2", "tiny/3", "tiny/4"], (await ground.HearsAsync(4)).Select(each => each.Id));
        await system.Http.ReadinessSaysAsync(system.Url, HttpStatusCode.OK, "\"status\":\"ready\",\"announcementsOwed\":0");
    }

    [Fact]
    public async Task AMissionIdLongerThanAMessageId_IsAnnounced()
    {
        var id = new string('я', 140);

        await system.PlanAsync(Tiny.Submit(Tiny.Mission(id)));
        await system.PlanAsync(Tiny.Down("north", 30, id));

        Assert.Equal([$"{id}/1", $"{id}/2"], (await ground.HearsAsync(2)).Select(each => each.Id));
    }

    [Theory]
    [InlineData(16_000, SharedServers.MaxMessageBytes)]
    [InlineData(16, 16 << 10)]
    public async Task OneOverTheSettingOrTheBrokersLimit_IsTruncated_AndTheNextIsWhole(int settingKilobytes, int limitBytes)
    {
        await system.RestartAsync(settings: [.. Settings, $"--Orbitflow:MaxAnnouncementKilobytes={settingKilobytes}"]);
        var mission = Tiny.Mission(satellites: 4, targets: 300);
        var padding = new string('я', limitBytes < SharedServers.MaxMessageBytes ? 60 : 190);
        mission = mission with { Targets = [.. mission.Targets.Select(target => target with { Id = target.Id + padding })] };

        var (_, schedule, _) = await system.PlanAsync(Tiny.Submit(mission));
        await system.PlanAsync(Tiny.Submit(Tiny.Mission("other")));

        var heard = (await ground.HearsAsync(2)).ToDictionary(each => each.Subject, each => each.DataAs<SchedulePublication>());
        var large = heard["tiny"];
        Assert.Equal((true, new AnnouncementCounts(Events: 1, Added: schedule.Activities.Count)), (large.Truncated, large.Counts));
        Assert.Empty(large.Change.Added);
        Assert.Single(large.Events);
        var changes = await system.Http.GetFromJsonAsync<JsonNode>($"{large.Link}?limit=1000");
        Assert.Equal(schedule.Activities.Count, changes["items"].AsArray().Count);
        Assert.Null(heard["other"].Truncated);
        Assert.NotEmpty(heard["other"].Change.Added);
        Assert.All(await ground.HeardAsync(), text => Assert.InRange(Encoding.UTF8.GetByteCount(text), 1, limitBytes));
    }

    [Fact]
    public async Task UnderAnAlarm_EventsAreStillAcknowledged_AndHealthNamesIt()
    {
        var node = broker.Nodes[0];
        await system.RestartAsync(["publisher"], Settings);
        await ground.PublishAsync(RabbitTopology.Events, "not JSON", Tiny.Json(Tiny.Submit(Tiny.Mission())));
        await node.ControlAsync("set_disk_free_limit", "1000000GB");
        try
        {
            await system.Http.ReadinessSaysAsync(system.Url, HttpStatusCode.ServiceUnavailable, "low on disk");

            // The first event makes tasking publish a rejection, and the second a step of the run.
            await system.RestartAsync(settings: Settings);

            await Wait.UntilAsync(
                async () => (await node.ControlAsync("list_queues", "name", "messages")).Split('\n').Contains($"{RabbitTopology.Events}\t0")
                    && await system.Store.GetMissionAsync("tiny") is not null,
                "both events are acknowledged");
            await system.Http.ReadinessSaysAsync(system.Url, HttpStatusCode.ServiceUnavailable, "\"announcementsOwed\":1");
        }
        finally
        {
            await node.ControlAsync("set_disk_free_limit", "50MB");
        }

        var heard = await ground.HearsAsync(2);
        Assert.Equal([EventTypes.EventRejected, EventTypes.SchedulePublished], heard.Select(each => each.Type).Order());
        await system.Http.ReadinessSaysAsync(system.Url, HttpStatusCode.OK, "ready");
    }
}
