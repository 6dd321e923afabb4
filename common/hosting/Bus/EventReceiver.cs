using System.Collections.Concurrent;
using Microsoft.Extensions.Logging;
using Orbitflow.Storage;
using RabbitMQ.Client;
using RabbitMQ.Client.Events;

namespace Orbitflow.Hosting;

/// <summary>Reads the queue of events, on a new channel whenever the broker closes one, as it does at its consumer timeout.</summary>
internal sealed class EventReceiver(
    RabbitLink link, EventGateway gateway, Func<byte[], Task> handle, ILogger log, CancellationToken stopping)
{
    private const ushort EventsInHand = 256;
    private const int MostFailures = 3;
    private static readonly TimeSpan Pause = TimeSpan.FromSeconds(1);

    /// <summary>Why it is not reading, if it has stopped.</summary>
    public string? Problem { get; private set; }

    public async Task RunAsync()
    {
        while (!stopping.IsCancellationRequested)
        {
            try
            {
                await ReceiveUntilClosedAsync();
                Problem = "the broker closed the channel";
            }
            catch (Exception fault) when (!stopping.IsCancellationRequested)
            {
                Problem = fault.Message;
                log.WillRetry("Receiving events", fault.Message);
            }

            await Task.Delay(Pause, stopping).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    private async Task ReceiveUntilClosedAsync()
    {
        var connection = await link.ConnectionAsync(stopping);
        await using var channel = await connection.CreateChannelAsync(cancellationToken: stopping);
        var closed = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        var inHand = new ConcurrentDictionary<Task, bool>();
        var consumer = new AsyncEventingBasicConsumer(channel);
        consumer.UnregisteredAsync += (_, _) => Task.FromResult(closed.TrySetResult());
        channel.ChannelShutdownAsync += (_, _) => Task.FromResult(closed.TrySetResult());
        consumer.ReceivedAsync += (sender, delivery) =>
        {
            if (!stopping.IsCancellationRequested)
            {
                var settling = SettleAsync(channel, delivery.DeliveryTag, new(delivery.BasicProperties), delivery.Body.ToArray());
                inHand[settling] = true;
                settling.ContinueWith(settled => inHand.TryRemove(settled, out _), TaskScheduler.Default);
            }

            return Task.CompletedTask;
        };
        if (Problem is not null)
        {
            // The queue may have been deleted, which cancels its consumer and leaves the connection open.
            await RabbitTopology.DeclareAsync(channel);
        }

        await channel.BasicQosAsync(0, EventsInHand, global: false, stopping);
        await channel.BasicConsumeAsync(RabbitTopology.Events, autoAck: false, consumer, stopping);
        Problem = null;
        await closed.Task.WaitAsync(stopping).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        if (channel.IsOpen)
        {
            await Task.WhenAll(inHand.Keys).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }

        await channel.AbortAsync(CancellationToken.None);
    }

    /// <summary>
    /// Failures are counted here, since what the broker counts differs between its versions. An event that is in hand when the
    /// channel closes goes back to the queue by itself.
    /// </summary>
    private async Task SettleAsync(IChannel channel, ulong delivery, BasicProperties properties, byte[] body)
    {
        var structured = BinaryEvents.FromBroker(properties, body);
        List<string> failures = [];
        while (channel.IsOpen)
        {
            try
            {
                await (failures.Count < MostFailures
                    ? handle(structured)
                    : gateway.SetAsideAsync(RabbitTopology.Events, properties, body, failures[^1]));
                await channel.BasicAckAsync(delivery, multiple: false);
                return;
            }
            catch (Exception fault) when (!stopping.IsCancellationRequested)
            {
                log.WillRetry("An event", fault.Message);
                if (failures.Count < MostFailures && !fault.IsStoreOutage())
                {
                    failures.Add(fault.Message);
                }
            }

            await Task.Delay(Pause, stopping);
        }
    }
}
