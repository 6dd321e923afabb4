using System.Collections.Concurrent;
using System.Text.Json;
using Microsoft.Extensions.Logging;
using Orbitflow.Contracts;
using RabbitMQ.Client;
using RabbitMQ.Client.Events;

namespace Orbitflow.Hosting;

/// <summary>
/// Plain CloudEvents to and from ground systems. This uses RabbitMQ's own client, since MassTransit hands over neither
/// the bytes of a malformed message nor concurrent messages in their order.
/// </summary>
public sealed class EventGateway
{
    private const ushort EventsInHand = 256;

    private readonly IConnection connection;
    private readonly IChannel outgoing;
    private readonly ILogger log;

    private EventGateway(IConnection connection, IChannel outgoing, ILogger log) =>
        (this.connection, this.outgoing, this.log) = (connection, outgoing, log);

    internal bool IsOpen => outgoing.IsOpen;

    /// <summary>
    /// Calls <paramref name="handle"/> in the order of arrival, without waiting for the call before it to finish.
    /// An event is acknowledged when its call succeeds, and otherwise goes back to the queue.
    /// </summary>
    public async Task ReceiveAsync(Func<byte[], Task> handle, CancellationToken stopping)
    {
        while (!stopping.IsCancellationRequested)
        {
            try
            {
                await ReceiveUntilClosedAsync(handle, stopping);
            }
            catch (Exception fault)
            {
                log.WillRetry("Receiving events", fault.Message);
            }

            await Task.Delay(TimeSpan.FromSeconds(1), stopping).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    internal static async Task<EventGateway> OpenAsync(string address, ILogger log)
    {
        var connection = await RabbitTopology.ConnectAsync(address);
        var channel = await connection.OpenConfirmedChannelAsync();
        await RabbitTopology.DeclareAsync(channel);
        return new(connection, channel, log);
    }

    /// <summary>Returns once the broker has confirmed it.</summary>
    public async Task AnnounceAsync(CloudEvent announcement)
    {
        using var timeout = new CancellationTokenSource(MessageBus.SendTimeout);
        var properties = new BasicProperties { ContentType = CloudEvent.MediaType, MessageId = announcement.Id, Persistent = true };
        var body = JsonSerializer.SerializeToUtf8Bytes(announcement, OrbitflowJson.Compact);
        await outgoing.BasicPublishAsync(
            RabbitTopology.Announcements, announcement.Type, mandatory: false, properties, body, timeout.Token);
    }

    internal async Task CloseAsync()
    {
        await connection.AbortAsync(MessageBus.SendTimeout);
        await connection.DisposeAsync();
    }

    // The client's own recovery would miss a channel that the broker closes alone, as it does at the consumer timeout.
    private async Task ReceiveUntilClosedAsync(Func<byte[], Task> handle, CancellationToken stopping)
    {
        await using var channel = await connection.CreateChannelAsync(cancellationToken: CancellationToken.None);
        var closed = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        var inHand = new ConcurrentDictionary<Task, bool>();
        var consumer = new AsyncEventingBasicConsumer(channel);
        consumer.UnregisteredAsync += (_, _) => Task.FromResult(closed.TrySetResult());
        consumer.ReceivedAsync += (sender, delivery) =>
        {
            if (!stopping.IsCancellationRequested)
            {
                var settling = SettleAsync(channel, delivery.DeliveryTag, handle(delivery.Body.ToArray()));
                inHand[settling] = true;
                settling.ContinueWith(settled => inHand.TryRemove(settled, out _), TaskScheduler.Default);
            }

            return Task.CompletedTask;
        };
        await channel.BasicQosAsync(0, EventsInHand, global: false, CancellationToken.None);
        await channel.BasicConsumeAsync(RabbitTopology.Events, autoAck: false, consumer, CancellationToken.None);
        await closed.Task.WaitAsync(stopping).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        if (channel.IsOpen)
        {
            await Task.WhenAll(inHand.Keys).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }

        await channel.AbortAsync(CancellationToken.None);
    }

    private async Task SettleAsync(IChannel channel, ulong delivery, Task handling)
    {
        try
        {
            await handling;
        }
        catch (Exception fault)
        {
            log.WillRetry("An event", fault.Message);
            await channel.BasicRejectAsync(delivery, requeue: true);
            return;
        }

        await channel.BasicAckAsync(delivery, multiple: false);
    }
}
