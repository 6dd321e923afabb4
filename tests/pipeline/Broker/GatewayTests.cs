using System.Collections.Concurrent;
using System.Net;
using System.Text;
using Microsoft.Extensions.Logging.Abstractions;
using Orbitflow.Hosting;
using RabbitMQ.Client;

namespace Orbitflow.Tests;

[Collection(nameof(OnTheBroker))]
[Trait("Speed", "Slow")]
public sealed class GatewayTests(SharedServers servers)
{
    [Theory]
    [InlineData("amqp://localhost", "localhost:5672", "guest", "/")]
    [InlineData("amqp://u:p,w%40@one,two:5673,[::1]:7/v%2Fh/", "one:5672 two:5673 [::1]:7", "p,w@", "v/h")]
    [InlineData("amqps://u:p@one,two", "one:5671 two:5671", "p", "/")]
    public void Address_MayNameSeveralHosts(string text, string hosts, string password, string virtualHost)
    {
        var address = BusAddress.Parse(text);

        Assert.Equal(hosts, string.Join(' ', new NodeChooser(address).All().Select(node => $"{node.HostName}:{node.Port}")));
        Assert.Equal((password, virtualHost), (address.Nodes[0].Password, address.Nodes[0].VirtualHost));
    }

    [Theory]
    [InlineData("amqp://u:secret@one,,two")]
    [InlineData("amqp://u:secret@one,two:port")]
    [InlineData("amqp://u:secret@one,amqp://two")]
    [InlineData("http://u:secret@one")]
    public void BadAddress_IsRefusedWithoutItsPassword(string text) =>
        Assert.DoesNotContain("secret", Assert.Throws<SettingsException>(() => BusAddress.Parse(text)).Message);

    [Fact]
    public void AConnection_LeavesTheNodeThatItTried_AndFollowsAnotherThatWasAnswered()
    {
        var address = BusAddress.Parse("amqp://one,two,three");
        var chooser = new NodeChooser(address);
        string Next() => chooser.All().First().HostName;

        string[] alone = [Next(), Next()];
        address.LastToAnswer = 2;

        Assert.Equal(["one", "two"], alone);
        Assert.Equal(["three", "one"], [Next(), Next()]);
        Assert.Equal("three", new NodeChooser(address).All().First().HostName);
    }

    [Fact]
    public async Task AHandOver_ThatMeetsALostBroker_GoesOnItsReturn_WithoutWaitingForTheLease()
    {
        var broker = await servers.BrokerAsync();
        await new GroundSystem(broker).StartAsync();
        using var wire = new Wire(broker.Nodes[0].Port);
        await using var system = await LiveSystem.StartAsync(
            $"--bus={RabbitBroker.AddressOn([wire.Port])}", "--Orbitflow:LeaseSeconds=3600");
        await system.PlanAsync(Tiny.Submit(Tiny.Mission()));

        wire.Muted = true;
        await system.Client.PostAsync(Tiny.Add(Tiny.Target("late", new(1)), 1));
        await system.Http.ReadinessSaysAsync(system.Url, HttpStatusCode.ServiceUnavailable, "the bus is unavailable");
        await Task.Delay(MessageBus.SendTimeout);
        wire.Muted = false;

        Assert.Equal(2, (await system.Store.IdleAsync()).Published.Revision);
    }

    [Fact]
    public async Task Start_GetsPastANodeThatIsDownAndOneThatHangs()
    {
        var broker = await servers.BrokerAsync();
        var ground = new GroundSystem(broker);
        await ground.StartAsync();
        using var hung = new HungNode();

        await using var system = await LiveSystem.StartAsync(
            $"--bus={RabbitBroker.AddressOn([Ports.Next(), hung.Port, broker.Nodes[0].Port])}", "--Orbitflow:LeaseSeconds=2");

        await ground.PublishAsync(RabbitTopology.Events, Tiny.Json(Tiny.Submit(Tiny.Mission())));
        Assert.Equal(EventTypes.SchedulePublished, Assert.Single(await ground.HearsAsync(1)).Type);
    }

    [Fact]
    public async Task AService_ThatLosesItsNode_GetsPastOneThatHangs()
    {
        var broker = await servers.BrokerAsync();
        await new GroundSystem(broker).StartAsync();
        using var first = new Wire(broker.Nodes[0].Port);
        using var hung = new HungNode();
        await using var system = await LiveSystem.StartAsync(
            $"--bus={RabbitBroker.AddressOn([first.Port, hung.Port, broker.Nodes[0].Port])}", "--Orbitflow:LeaseSeconds=2");
        await system.PlanAsync(Tiny.Submit(Tiny.Mission()));

        first.Dispose();
        await system.Client.PostAsync(Tiny.Add(Tiny.Target("late", new(1)), 1));

        Assert.Equal(2, (await system.Store.IdleAsync()).Published.Revision);
    }

    [Fact]
    public async Task AnEventThatKeepsFailing_IsSetAsideWithItsHeaders_ButOneThatWaitsForTheStoreIsNot()
    {
        var broker = await servers.BrokerAsync();
        await new GroundSystem(broker).StartAsync();
        var gateway = await EventGateway.OpenAsync(BusAddress.Parse(broker.Address), NullLogger.Instance);
        using var stopping = new CancellationTokenSource();
        ConcurrentDictionary<string, int> calls = [];
        var receiving = gateway.ReceiveAsync(
            body => (Encoding.UTF8.GetString(body), calls.AddOrUpdate(Encoding.UTF8.GetString(body), 1, (_, count) => count + 1)) switch
            {
                ("patient", < 5) => throw new StoreUnavailableException(new IOException("down")),
                ("""{"id":"7","data":{}}""", <= 3) => throw new InvalidOperationException("a bug"),
                _ => Task.CompletedTask,
            },
            stopping.Token);
        try
        {
            await broker.OnChannelAsync(async channel =>
            {
                var binary = new BasicProperties { Headers = new Dictionary<string, object> { ["cloudEvents_id"] = "7" } };
                await channel.BasicPublishAsync(RabbitTopology.Events, "", true, binary, "{}"u8.ToArray());
                await channel.BasicPublishAsync(RabbitTopology.Events, "", true, "patient"u8.ToArray());
            });
            await Wait.UntilAsync(() => Task.FromResult(calls.GetValueOrDefault("patient") == 5), "the store is back");
            IReadOnlyList<DeadLetter> letters = [];
            await Wait.UntilAsync(
                async () => (letters = await DeadLetters.ReadAsync(broker.Address, DeadLetterAction.Retry)).Count > 0, "it is set aside");

            Assert.Equal(new(RabbitTopology.Events, "delivery_limit", "{}") { Error = "a bug" }, Assert.Single(letters));
            await Wait.UntilAsync(() => Task.FromResult(calls.Values.Sum() == 9), "the letter is handled");
            Assert.Equal(2, calls.Count);
        }
        finally
        {
            await stopping.CancelAsync();
            await receiving.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ContinueOnCapturedContext);
            await gateway.CloseAsync();
        }
    }
}
