using RabbitMQ.Client;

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

    /// <summary>The same for changes of orders, apart, since a client may have bound every key of the other.</summary>
    public const string Orders = "orbitflow.orders";

    /// <summary>It is apart from the other announcements, as orders are, so that only those who ask for it get it.</summary>
    public const string Bookings = "orbitflow.bookings";
    public const string DeadLetters = "orbitflow.dead-letters";

    /// <summary>Nothing is bound to it. Health checks publish there.</summary>
    internal const string Probes = "orbitflow.probes";

    private const int DeliveryLimit = 10;

    public static string QueueOf(string service) => $"orbitflow.{service}";

    internal static Task<IChannel> OpenConfirmedChannelAsync(this IConnection connection, CancellationToken cancel = default) =>
        connection.CreateChannelAsync(new(publisherConfirmationsEnabled: true, publisherConfirmationTrackingEnabled: true), cancel);

    internal static async Task DeclareExchangesAsync(IChannel channel)
    {
        await channel.ExchangeDeclareAsync(Announcements, ExchangeType.Topic, durable: true);
        await channel.ExchangeDeclareAsync(Orders, ExchangeType.Topic, durable: true);
        await channel.ExchangeDeclareAsync(Bookings, ExchangeType.Topic, durable: true);
        await channel.ExchangeDeclareAsync(Probes, ExchangeType.Fanout, durable: true);
    }

    internal static async Task DeclareAsync(IChannel channel)
    {
        await DeclareExchangesAsync(channel);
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

    /// <summary>The broker refuses to declare a queue again with other arguments, so these cannot change.</summary>
    internal static Dictionary<string, object?> QueueArguments() => new()
    {
        ["x-queue-type"] = "quorum",
        ["x-delivery-limit"] = DeliveryLimit,
        ["x-dead-letter-exchange"] = DeadLetters,
        ["x-dead-letter-strategy"] = "at-least-once",
        ["x-overflow"] = "reject-publish",
    };
}
