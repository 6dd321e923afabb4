using System.Runtime.CompilerServices;
using MassTransit;
using Microsoft.Extensions.Logging;
using Orbitflow.Contracts;
using Orbitflow.Contracts.Messages;
using Polly;

namespace Orbitflow.Hosting;

/// <summary>
/// MassTransit between the services, in memory or on RabbitMQ. It is built without MassTransit's container registration,
/// which starts faster and leaves out the part that reports usage to its vendor.
/// </summary>
public sealed class MessageBus(PipelineOptions options, ILoggerFactory loggers, ILogger log)
{
    internal static readonly TimeSpan SendTimeout = TimeSpan.FromSeconds(5);

    /// <summary>A connection that drops takes its unconfirmed messages with it. One that arrives twice does no harm.</summary>
    private static ResiliencePipeline UntilSent => field ??= new ResiliencePipelineBuilder()
        .AddRetry(new() { MaxRetryAttempts = int.MaxValue, Delay = TimeSpan.FromSeconds(1) }).Build();

    private IBusControl? receiving;

    /// <summary>On RabbitMQ, a connection of its own, so that acknowledgements still pass while an alarm blocks publishers.</summary>
    private IBusControl? sending;

    private DirectDelivery? direct;

    /// <summary>The ground systems' side of the broker. Null when the bus is in memory.</summary>
    public EventGateway? Gateway { get; private set; }

    internal AnnouncementSender? Sender { get; private set; }

    /// <summary>The broker's, and one for each webhook.</summary>
    internal List<AnnouncementSender> Senders { get; } = [];

    /// <summary>
    /// Returns once the announcement is stored, from where it is sent whenever the broker and each webhook take it.
    /// With neither nobody listens, so it is not even composed.
    /// </summary>
    public async Task AnnounceAsync(Func<Task<CloudEvent>> compose)
    {
        if (Senders.Count > 0 && await compose() is var announcement)
        {
            await Task.WhenAll(Senders.Where(sender => sender.Takes(announcement.Type)).Select(sender => sender.OweAsync(announcement)));
        }
    }

    /// <summary>Sends a message about no mission, which changes nothing, so that the first real one travels faster.</summary>
    public Task RehearseAsync() => TrySendAsync(new RunEnded(Mission: "", Run: 0));

    internal async Task StartAsync(IReadOnlyList<Service> services, ServiceContext context)
    {
        LogContext.ConfigureCurrentLogContext(loggers);
        Senders.AddRange(options.Webhooks.Select(webhook => WebhookReceiver.SenderFor(webhook, context)));
        if (options.Bus == PipelineOptions.MemoryBus)
        {
            sending = receiving = InMemory(services, context.Watcher);
        }
        else
        {
            await UseRabbitMqAsync(services, context);
        }

        await receiving!.StartAsync();
    }

    internal void StartDirect(IReadOnlyList<Service> services, RunWatcher watcher) => direct = new(services, watcher);

    /// <returns>Null if messages can be sent and received.</returns>
    internal async Task<string?> FindProblemAsync()
    {
        try
        {
            await (Gateway?.CheckAsync() ?? Task.CompletedTask);
            return receiving?.CheckHealth().Status == BusHealthStatus.Healthy ? null : "the bus is unavailable";
        }
        catch (IOException fault)
        {
            return $"the bus is unavailable: {fault.Message}";
        }
    }

    /// <summary>Returns after <see cref="SendTimeout"/> at the latest. The message then still goes as soon as the broker is back.</summary>
    internal async Task TrySendAsync(object message)
    {
        direct?.Send(message);
        if (direct is null)
        {
            await TryPublishAsync(message).WaitAsync(SendTimeout).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    internal async Task StopAsync()
    {
        // Past this, work still in hand is left to its lease.
        using var patience = new CancellationTokenSource(TimeSpan.FromSeconds(options.DrainSeconds + 15));
        await (direct?.DrainAsync().WaitAsync(patience.Token) ?? StopAsync(receiving, patience.Token))
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await Task.WhenAll(Senders.Select(sender => sender.StopAsync()));
        if (Gateway is not null)
        {
            using var grace = new CancellationTokenSource(SendTimeout);
            await Task.WhenAll(StopAsync(sending, grace.Token), Gateway.CloseAsync());
        }

        Senders.ForEach(sender => sender.Dispose());
    }

    private static async Task StopAsync(IBusControl? bus, CancellationToken patience) =>
        await (bus?.StopAsync(patience).WaitAsync(patience) ?? Task.CompletedTask).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);

    private static void Connect(Service service, IReceiveEndpointConfigurator queue)
    {
        queue.PrefetchCount = service.ConcurrentMessages;
        queue.ConcurrentMessageLimit = service.ConcurrentMessages;
        queue.PublishFaults = false;
        service.Consume(queue);
    }

    private static IBusControl InMemory(IReadOnlyList<Service> services, RunWatcher watcher) => Bus.Factory.CreateUsingInMemory(memory =>
    {
        foreach (var service in services)
        {
            memory.ReceiveEndpoint(RabbitTopology.QueueOf(service.Name), queue =>
            {
                queue.ConfigureError(error => error.UseExecute(failed => watcher.Faulted(failed.Exception)));
                Connect(service, queue);
            });
        }
    });

    /// <summary>The run's record still owes a message that could not be sent within a lease, and tasking's sweep will send it.</summary>
    private async Task TryPublishAsync(object message)
    {
        var lastRefusal = "the broker did not answer";
        try
        {
            using var timeout = new CancellationTokenSource(SendTimeout + options.Lease);
            await (Gateway is null ? ResiliencePipeline.Empty : UntilSent).ExecuteAsync(PublishAsync, timeout.Token);
        }
        catch (Exception)
        {
            log.WillRetry($"Sending {message}", lastRefusal);
        }

        async ValueTask PublishAsync(CancellationToken cancel)
        {
            try
            {
                await sending!.Publish(message, cancel).WaitAsync(cancel);
            }
            catch (Exception fault) when (!cancel.IsCancellationRequested)
            {
                lastRefusal = fault.Message;
                throw;
            }
        }
    }

    // Kept apart so that an in-memory bus never loads RabbitMQ's assemblies.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private async Task UseRabbitMqAsync(IReadOnlyList<Service> services, ServiceContext context)
    {
        var address = BusAddress.Parse(options.Bus);
        var gateway = await EventGateway.OpenAsync(address, log);
        Sender = new(context, new(context.Store), gateway);
        Senders.Add(Sender);
        Gateway = gateway;
        sending = Bus.Factory.CreateUsingRabbitMq(rabbit => RabbitTransport.ConfigureHost(rabbit, address, "orbitflow sending"));
        receiving = Bus.Factory.CreateUsingRabbitMq(rabbit =>
        {
            RabbitTransport.ConfigureHost(rabbit, address, "orbitflow receiving");
            foreach (var service in services)
            {
                var name = RabbitTopology.QueueOf(service.Name);
                rabbit.ReceiveEndpoint(name, queue =>
                {
                    RabbitTransport.ConfigureQueue(queue, name, gateway);
                    Connect(service, queue);
                });
            }
        });
        await sending.StartAsync();
    }
}
