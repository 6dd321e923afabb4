using System.Runtime.CompilerServices;
using MassTransit;
using Microsoft.Extensions.Logging;
using Orbitflow.Contracts;
using Orbitflow.Contracts.Messages;

namespace Orbitflow.Hosting;

/// <summary>
/// MassTransit between the services, in memory or on RabbitMQ. It is built without MassTransit's container registration,
/// which starts faster and leaves out the part that reports usage to its vendor.
/// </summary>
public sealed class MessageBus(PipelineOptions options, ILoggerFactory loggers, ILogger log)
{
    internal static readonly TimeSpan SendTimeout = TimeSpan.FromSeconds(5);

    private IBusControl? bus;

    /// <summary>The ground systems' side of the broker. Null when the bus is in memory.</summary>
    public EventGateway? Gateway { get; private set; }

    internal bool IsHealthy => bus?.CheckHealth().Status == BusHealthStatus.Healthy && Gateway?.IsOpen != false;

    /// <summary>With no broker nobody listens, so the announcement is not even composed.</summary>
    public async Task AnnounceAsync(Func<Task<CloudEvent>> compose)
    {
        if (Gateway is not null)
        {
            await Gateway.AnnounceAsync(await compose());
        }
    }

    /// <summary>Sends a message about no mission, which changes nothing, so that the first real one travels faster.</summary>
    public Task RehearseAsync() => TrySendAsync(new RunEnded(Mission: "", Run: 0));

    internal async Task StartAsync(IReadOnlyList<Service> services, RunWatcher watcher)
    {
        LogContext.ConfigureCurrentLogContext(loggers);
        bus = options.Bus == PipelineOptions.MemoryBus ? InMemory(services, watcher) : await OnRabbitMqAsync(services);
        await bus.StartAsync();
    }

    /// <summary>The run's record still owes a message that could not be sent, and tasking's sweep will send it.</summary>
    internal async Task TrySendAsync(object message)
    {
        try
        {
            using var timeout = new CancellationTokenSource(SendTimeout);
            await bus!.Publish(message, timeout.Token);
        }
        catch (Exception fault)
        {
            log.WillRetry($"Sending {message}", fault.Message);
        }
    }

    internal async Task StopAsync()
    {
        // Past this, work still in hand is left to its lease.
        using var patience = new CancellationTokenSource(TimeSpan.FromSeconds(options.DrainSeconds + 15));
        await (bus?.StopAsync(patience.Token) ?? Task.CompletedTask).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await (Gateway?.CloseAsync() ?? Task.CompletedTask);
    }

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

    // Kept apart so that an in-memory bus never loads RabbitMQ's assemblies.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private async Task<IBusControl> OnRabbitMqAsync(IReadOnlyList<Service> services)
    {
        Gateway = await EventGateway.OpenAsync(options.Bus, log);
        return Bus.Factory.CreateUsingRabbitMq(rabbit =>
        {
            RabbitTopology.ConfigureHost(rabbit, options.Bus);
            foreach (var service in services)
            {
                rabbit.ReceiveEndpoint(RabbitTopology.QueueOf(service.Name), queue =>
                {
                    RabbitTopology.ConfigureQueue(queue);
                    Connect(service, queue);
                });
            }
        });
    }
}
