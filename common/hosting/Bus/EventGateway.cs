using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using Microsoft.Extensions.Logging;
using Orbitflow.Contracts;
using RabbitMQ.Client;

namespace Orbitflow.Hosting;

/// <summary>
/// Plain CloudEvents to and from ground systems. This uses RabbitMQ's own client, since MassTransit hands over neither
/// the bytes of a malformed message nor concurrent messages in their order.
/// </summary>
public sealed class EventGateway : IAnnouncementReceiver
{
    private const int LongestMessageIdBytes = 255;
    private static readonly TimeSpan AnnounceTimeout = TimeSpan.FromSeconds(30);
    private static readonly TimeSpan ProbeTimeout = TimeSpan.FromSeconds(3);

    // Under an alarm the broker stops reading a connection that publishes, so acknowledgements travel on one that never does.
    private readonly RabbitLink incoming;
    private readonly RabbitLink outgoing;
    private readonly ConfirmedChannel announcements;
    private readonly ConfirmedChannel deadLetters;
    private readonly ConfirmedChannel probes;
    private readonly ILogger log;
    private EventReceiver? receiver;

    private EventGateway(BusAddress address, ILogger log)
    {
        this.log = log;
        incoming = new(address, "orbitflow events");
        outgoing = new(address, "orbitflow announcements");
        announcements = new(outgoing, AnnounceTimeout);
        deadLetters = new(outgoing, MessageBus.SendTimeout);
        probes = new(outgoing, ProbeTimeout);
    }

    /// <summary>
    /// Calls <paramref name="handle"/> in the order of arrival, without waiting for the call before it to finish.
    /// An event is acknowledged when its call succeeds. One whose calls keep failing becomes a dead letter.
    /// </summary>
    public Task ReceiveAsync(Func<byte[], Task> handle, CancellationToken stopping)
    {
        receiver = new(incoming, this, handle, log, stopping);
        return receiver.RunAsync();
    }

    /// <summary>Returns once the broker has confirmed it. <see cref="MessageBus.AnnounceAsync"/> does not wait for that.</summary>
    public Task AnnounceAsync(CloudEvent announcement) =>
        AnnounceAsync(JsonSerializer.SerializeToUtf8Bytes(announcement, OrbitflowJson.Compact), CancellationToken.None);

    bool IAnnouncementReceiver.Takes(string type) => true;

    Task IAnnouncementReceiver.DeliverAsync(byte[] body, DateTimeOffset owedSince, CancellationToken cancel) => AnnounceAsync(body, cancel);

    internal static async Task<EventGateway> OpenAsync(BusAddress address, ILogger log)
    {
        var gateway = new EventGateway(address, log);
        await gateway.outgoing.ConnectionAsync(CancellationToken.None);
        return gateway;
    }

    internal async Task AnnounceAsync(byte[] body, CancellationToken cancel)
    {
        var envelope = JsonSerializer.Deserialize<Envelope>(body, OrbitflowJson.Compact)!;
        var exchange = envelope.Type switch
        {
            EventTypes.OrdersChanged => RabbitTopology.Orders,
            EventTypes.BookingsChanged => RabbitTopology.Bookings,
            _ => RabbitTopology.Announcements,
        };
        var properties = new BasicProperties { ContentType = CloudEvent.MediaType, MessageId = MessageId(envelope.Id), Persistent = true };
        try
        {
            await SendAsync(body);
        }
        catch (MessageTooLargeException refusal)
        {
            await SendAsync(Truncation.Fit(body, refusal.LimitBytes));
        }

        Task SendAsync(byte[] bytes) => announcements.PublishAsync(exchange, envelope.Type, properties, bytes, cancel);
    }

    /// <summary>Files a message among the dead letters. Only then may it be acknowledged.</summary>
    internal async Task SetAsideAsync(string queue, IReadOnlyBasicProperties properties, byte[] body, string error)
    {
        await deadLetters.PublishAsync(RabbitTopology.DeadLetters, "", DeadLetters.Mark(properties, queue, error), body, default);
        log.SetAside(queue, error);
    }

    /// <summary>The broker tells only those who publish of an alarm, so this publishes, to an exchange that leads nowhere.</summary>
    /// <exception cref="IOException">It takes no messages, or delivers no events.</exception>
    internal async Task CheckAsync()
    {
        await probes.PublishAsync(RabbitTopology.Probes, "", new(), [], CancellationToken.None);
        if (receiver?.Problem is { } problem)
        {
            throw new IOException($"no events are received: {problem}");
        }
    }

    internal Task CloseAsync() => Task.WhenAll(incoming.CloseAsync(), outgoing.CloseAsync());

    private static string MessageId(string id) => Encoding.UTF8.GetByteCount(id) <= LongestMessageIdBytes
        ? id
        : Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(id)));

    private sealed record Envelope(string Id, string Type);
}
