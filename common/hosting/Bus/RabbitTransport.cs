using MassTransit;
using Orbitflow.Storage;

namespace Orbitflow.Hosting;

/// <summary>MassTransit's settings for RabbitMQ.</summary>
internal static class RabbitTransport
{
    public static void ConfigureHost(IRabbitMqBusFactoryConfigurator rabbit, BusAddress address, string connectionName)
    {
        var (login, nodes) = (address.Nodes[0], new NodeChooser(address));
        rabbit.Host(login.HostName, (ushort)login.Endpoint.Port, login.VirtualHost, connectionName, host =>
        {
            host.Username(login.UserName);
            host.Password(login.Password);
            host.PublisherConfirmation = true;
            host.Heartbeat(BusAddress.Heartbeat);
            host.RequestedConnectionTimeout(BusAddress.ConnectTimeout);

            // MassTransit's own list of nodes takes no IPv6 address, and expects the same name on every node's certificate.
            host.OnRefreshConnectionFactory = factory =>
            {
                factory.EndpointResolverFactory = _ => nodes;
                factory.HandshakeContinuationTimeout = BusAddress.ConnectTimeout;
                factory.SocketFactory = login.SocketFactory;
                return Task.CompletedTask;
            };
        });
    }

    /// <summary>
    /// MassTransit hands a failed message back with a nack, which RabbitMQ 4.3 does not count, so it is set aside here.
    /// The broker's limit is left for a message that kills its consumer.
    /// </summary>
    public static void ConfigureQueue(IRabbitMqReceiveEndpointConfigurator queue, string name, EventGateway gateway)
    {
        queue.SetQuorumQueue();
        foreach (var (argument, value) in RabbitTopology.QueueArguments())
        {
            queue.SetQueueArgument(argument, value);
        }

        queue.UseMessageRetry(retry => retry.Intervals(200, 1000));
        queue.ConfigureError(errors => errors.UseExecuteAsync(async failed =>
        {
            var fault = failed.Exception;
            await (fault.IsStoreOutage() ? Task.FromException(fault) : SetAsideAsync(failed, fault.Message));

            // One that could not even be read would otherwise count as skipped too.
            await (failed.IsFaulted ? Task.CompletedTask : failed.NotifyFaulted(fault));
        }));
        queue.ConfigureDeadLetter(skipped => skipped.UseExecuteAsync(stray => SetAsideAsync(stray, "no consumer takes its type")));

        async Task SetAsideAsync(ReceiveContext message, string error)
        {
            try
            {
                var properties = message.GetPayload<RabbitMqBasicConsumeContext>().Properties;
                await gateway.SetAsideAsync(name, properties, message.Body.GetBytes(), error);
            }
            catch (IOException)
            {
                // It is about to be delivered again, which should not happen in a tight loop.
                await Task.Delay(MessageBus.SendTimeout, message.CancellationToken);
                throw;
            }
        }
    }
}
