using System.Text;
using System.Text.Json;
using Orbitflow.Hosting;
using RabbitMQ.Client;

namespace Orbitflow.Tests;

/// <summary>A ground system on the broker: it publishes events, and has a queue of its own for announcements.</summary>
internal sealed class GroundSystem(RabbitBroker broker)
{
    private const string Inbox = "ground";

    private readonly List<string> heard = [];

    public static CloudEvent Parse(string text) => JsonSerializer.Deserialize<CloudEvent>(text, OrbitflowJson.Compact);

    /// <summary>Clears away what an earlier test left, and subscribes.</summary>
    public Task StartAsync() => broker.OnChannelAsync(async channel =>
    {
        string[] queues = [Inbox, RabbitTopology.Events, RabbitTopology.DeadLetters];
        foreach (var queue in queues.Concat(Cluster.Names.Select(name => RabbitTopology.QueueOf(name.ToLowerInvariant()))))
        {
            await channel.QueueDeleteAsync(queue);
        }

        await RabbitTopology.DeclareExchangesAsync(channel);
        await channel.QueueDeclareAsync(Inbox, true, false, false, new Dictionary<string, object> { ["x-queue-type"] = "quorum" });
        await channel.QueueBindAsync(Inbox, RabbitTopology.Announcements, "#");
    });

    /// <summary>Publishes plain bytes with no properties, and returns once the broker has confirmed them.</summary>
    public Task PublishAsync(string exchange, params IEnumerable<string> bodies) => broker.OnChannelAsync(async channel =>
    {
        using var patience = new CancellationTokenSource(TimeSpan.FromSeconds(30));
        foreach (var body in bodies)
        {
            await channel.BasicPublishAsync(exchange, "", mandatory: true, Encoding.UTF8.GetBytes(body), patience.Token);
        }
    });

    /// <summary>Everything announced so far, repeats included, as its text.</summary>
    public async Task<List<string>> HeardAsync()
    {
        await broker.OnChannelAsync(async channel =>
        {
            while (await channel.BasicGetAsync(Inbox, autoAck: true) is { } message)
            {
                Assert.Equal(CloudEvent.MediaType, message.BasicProperties.ContentType);
                heard.Add(Encoding.UTF8.GetString(message.Body.Span));
            }
        });
        return heard;
    }

    /// <summary>Waits for that many different announcements, and gives them in the order in which they first came.</summary>
    public async Task<List<CloudEvent>> HearsAsync(int count)
    {
        await Wait.UntilAsync(async () => (await HeardAsync()).Distinct().Count() >= count, $"{count} announcements are heard", 200);
        return [.. heard.Distinct().Select(Parse)];
    }
}
