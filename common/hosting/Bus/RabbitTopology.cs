using System.Net.Security;
using System.Security.Authentication;
using MassTransit;
using Orbitflow.Storage;
using RabbitMQ.Client;
using RabbitMQ.Client.Exceptions;

namespace Orbitflow.Hosting;

/// <summary>
/// What Orbitflow declares on RabbitMQ. Every queue is a quorum queue, and what keeps failing ends in one of dead letters.
/// </summary>
public static class RabbitTopology
{
    /// <summary>The fanout exchange, and the queue behind it, to which ground systems publish.</summary>
    public const string Events = "orbitflow.events";

    /// <summary>The topic exchange for what Orbitflow announces. The routing key is the event's type.</summary>
    public const string Announcements = "orbitflow.announcements";
    public const string DeadLetters = "orbitflow.dead-letters";

    private const int DeliveryLimit = 10;

    public static string QueueOf(string service) => $"orbitflow.{service}";

    internal static bool IsAddress(string address) =>
        Uri.TryCreate(address, UriKind.Absolute, out var uri)
            && uri is { Scheme: "amqp" or "amqps", Segments.Length: <= 2, Host.Length: > 0 };

    /// <summary>The connection comes back by itself, with its consumers, if the broker restarts.</summary>
    internal static async Task<IConnection> ConnectAsync(string address)
    {
        var factory = IsAddress(address)
            ? Factory(address)
            : throw new SettingsException("the bus must be amqp://USER:PASSWORD@HOST:PORT/VHOST");
        try
        {
            return await factory.CreateConnectionAsync("orbitflow");
        }
        catch (BrokerUnreachableException fault)
        {
            throw new IOException($"RabbitMQ at {factory.Endpoint} cannot be used: {fault.GetBaseException().Message}", fault);
        }
    }

    internal static Task<IChannel> OpenConfirmedChannelAsync(this IConnection connection) =>
        connection.CreateChannelAsync(new(publisherConfirmationsEnabled: true, publisherConfirmationTrackingEnabled: true));

    internal static async Task DeclareAsync(IChannel channel)
    {
        await channel.ExchangeDeclareAsync(Announcements, ExchangeType.Topic, durable: true);
        await DeclareQueueAsync(DeadLetters, new() { ["x-queue-type"] = "quorum", ["x-delivery-limit"] = int.MaxValue });

        // One replica of tasking reads at a time, which keeps events in their order.
        await DeclareQueueAsync(Events, new(QueueArguments()) { ["x-single-active-consumer"] = true });

        async Task DeclareQueueAsync(string name, Dictionary<string, object?> arguments)
        {
            await channel.ExchangeDeclareAsync(name, ExchangeType.Fanout, durable: true);
            await channel.QueueDeclareAsync(name, durable: true, exclusive: false, autoDelete: false, arguments);
            await channel.QueueBindAsync(name, name, routingKey: "");
        }
    }

    internal static void ConfigureHost(IRabbitMqBusFactoryConfigurator rabbit, string address)
    {
        var factory = Factory(address);
        rabbit.Host(factory.HostName, (ushort)factory.Endpoint.Port, factory.VirtualHost, host =>
        {
            host.Username(factory.UserName);
            host.Password(factory.Password);
            host.PublisherConfirmation = true;
            if (factory.Ssl.Enabled)
            {
                host.UseSsl(tls =>
                {
                    tls.ServerName = factory.HostName;
                    tls.Protocol = SslProtocols.None;
                    tls.EnforcePolicyErrors(
                        SslPolicyErrors.RemoteCertificateChainErrors | SslPolicyErrors.RemoteCertificateNameMismatch);
                });
            }
        });
    }

    internal static void ConfigureQueue(IRabbitMqReceiveEndpointConfigurator queue)
    {
        queue.SetQuorumQueue();
        foreach (var (name, value) in QueueArguments())
        {
            queue.SetQueueArgument(name, value);
        }

        // Failures go back to the broker, which counts deliveries even when a message kills its consumer.
        queue.RethrowFaultedMessages();
        queue.ThrowOnSkippedMessages();
        queue.UseMessageRetry(retry => retry.Intervals(200, 1000).Handle<StoreUnavailableException>());
    }

    private static ConnectionFactory Factory(string address)
    {
        var factory = new ConnectionFactory
        {
            Uri = new(address.TrimEnd('/')),
            NetworkRecoveryInterval = TimeSpan.FromSeconds(2),
            RequestedConnectionTimeout = TimeSpan.FromSeconds(10),

            // The broker's own limit. Anything smaller would close the connection, where an oversized event should only be rejected.
            MaxInboundMessageBodySize = 512 << 20,
        };
        factory.Ssl.AcceptablePolicyErrors = SslPolicyErrors.None;
        return factory;
    }

    private static Dictionary<string, object?> QueueArguments() => new()
    {
        ["x-queue-type"] = "quorum",
        ["x-delivery-limit"] = DeliveryLimit,
        ["x-dead-letter-exchange"] = DeadLetters,
        ["x-dead-letter-strategy"] = "at-least-once",
        ["x-overflow"] = "reject-publish",
    };
}
