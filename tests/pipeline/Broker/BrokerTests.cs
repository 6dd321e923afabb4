using System.Text.Json;
using Orbitflow.Hosting;

namespace Orbitflow.Tests;

[Collection(nameof(OnTheBroker))]
[Trait("Speed", "Slow")]
public class BrokerTests(SharedServers servers)
{
    [Fact]
    public async Task SeparateProcesses_PlanWhatOneCommandPlans_AndDrainOnSigterm()
    {
        using var cluster = new Cluster(
            await servers.BrokerAsync(),
            await servers.NewDatabaseAsync(),
            "--Orbitflow:FirstPlan:Gap=0.1",
            "--Orbitflow:Seed=5",
            "--Orbitflow:SatellitesPerBatch=1",
            "--Orbitflow:DrainSeconds=1");
        await cluster.StartAsync(replicas: "Access#2");
        using var folder = new TempFolder();
        var mission = Tiny.Mission(satellites: 6);
        await Command.SucceedsAsync("plan", folder.Write("mission.json", mission), "--out", folder["out"], "--gap", "0.1", "--seed", "5");

        await cluster.Ground.PublishAsync(RabbitTopology.Events, Tiny.Json(Tiny.Submit(mission)));
        await cluster.Store.IdleAsync();

        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false });
        var served = await http.GetStringAsync($"{cluster.Nodes["Publisher"].Url}/missions/tiny/schedule");
        Assert.Equal(
            Tiny.Json(folder.Read<Schedule>("out/schedule.json")),
            Tiny.Json(JsonSerializer.Deserialize<Schedule>(served, OrbitflowJson.Compact)));
        Assert.All(
            ["Access", "Access#2"], replica => Assert.Contains("Mission tiny run 1: Access batch", cluster.Nodes[replica].Process.Output));

        await cluster.Nodes["Tasking"].StartAsync("--Orbitflow:FirstPlan:Gap=0", "--Orbitflow:FirstPlan:TimeLimitSeconds=600");
        await cluster.PostAsync(Tiny.Submit(Tiny.Mission("hard", satellites: 8, targets: 2000)));
        await Wait.UntilAsync(async () => (await cluster.Store.GetRunAsync("hard", 1))?.Progress is not null, "the solve is under way");
        cluster.Nodes["Solver"].Process.Signal("TERM");

        var published = (await cluster.Store.IdleAsync("hard")).Published;
        Assert.Equal(StopReason.Cancel, (await cluster.Store.Artifacts.GetAsync<Schedule>(published.Schedule)).StoppedBy);
        Assert.Equal(0, await cluster.Nodes["Solver"].Process.ExitCodeAsync());
        foreach (var node in cluster.Nodes.Values.Where(node => node.Service != "Solver"))
        {
            Assert.Contains("ready", await http.GetStringAsync($"{node.Url}/health/ready"));
            node.Process.Signal("TERM");
            Assert.Equal(0, await node.Process.ExitCodeAsync());
        }
    }

    [Fact]
    public async Task BadEventsAreRejected_PoisonIsSetAside_AndTheExampleClientIsAnswered()
    {
        var broker = await servers.BrokerAsync();
        using var cluster = new Cluster(broker, await servers.NewDatabaseAsync(), LiveSystem.QuickSolves);
        await cluster.StartAsync();
        var (submit, stray) = (Tiny.Submit(Tiny.Mission()), Tiny.Down("nowhere", 1));
        await cluster.Ground.PublishAsync(RabbitTopology.QueueOf("solver"), "not a message");

        await cluster.Ground.PublishAsync(
            RabbitTopology.Events, "not JSON", Tiny.Json(submit), Tiny.Json(submit), Tiny.Json(stray), Tiny.Json(Tiny.Down("south", 90)));

        await Wait.UntilAsync(
            async () => await cluster.Store.GetMissionAsync("tiny") is { Current.Number: 2, Busy: false }, "both good events are answered");
        var runs = (await cluster.Store.GetMissionAsync("tiny")).LastRun;
        var rejections = (await cluster.Ground.HearsAsync(runs + 2)).FindAll(each => each.Type == EventTypes.EventRejected);
        Assert.Equal([null, stray.Id], rejections.Select(each => each.DataAs<EventRejection>().Id));
        Assert.Contains("nowhere", rejections[1].DataAs<EventRejection>().Reason);

        await Wait.UntilAsync(IsSetAsideAsync, "the poison is a dead letter", everyMilliseconds: 200);
        await broker.OnChannelAsync(async channel =>
        {
            // The broker writes this header on what it sets aside, which RabbitMQ 4.3 would never do here.
            var letter = await channel.BasicGetAsync(RabbitTopology.DeadLetters, autoAck: false);
            Assert.DoesNotContain("x-death", letter.BasicProperties.Headers.Keys);
        });
        await Wait.UntilAsync(IsSetAsideAsync, "the letter is back in its queue", everyMilliseconds: 200);
        Assert.Contains("1 dead letters sent again", await DeadLettersAsync("--retry"));
        await Wait.UntilAsync(IsSetAsideAsync, "the poison has failed again", everyMilliseconds: 200);
        Assert.Contains("1 dead letters deleted", await DeadLettersAsync("--discard"));
        Assert.False(await IsSetAsideAsync());

        Assert.SkipUnless(
            Directory.Exists("/usr/lib/python3/dist-packages/pika"), "The example client needs Debian's python3-pika; the rest passed.");
        var script = Path.Combine(Pinned.Repository, "examples", "ground-system", "report_outage.py");
        using var client = new ChildProcess(
            "/usr/bin/python3", [script, "tiny", "north", "2021-08-01T18:10:00Z"], new() { ["ORBITFLOW_BUS"] = broker.Address });
        Assert.True(await client.ExitCodeAsync() == 0, client.Output);
        Assert.Matches("(?s)removed S. downlink north.*revision 3", client.Output);

        async Task<bool> IsSetAsideAsync() =>
            (await DeadLettersAsync()).Contains("orbitflow.solver  delivery_limit  not a message", StringComparison.Ordinal);

        async Task<string> DeadLettersAsync(params string[] options) =>
            (await Command.SucceedsAsync(["dead-letters", "--bus", broker.Address, .. options])).Output;
    }
}
