using System.Text;
using RabbitMQ.Client;

namespace Orbitflow.Hosting;

/// <param name="Queue">Where it was being delivered.</param>
/// <param name="Reason">The broker's word for why it gave up.</param>
/// <param name="Body">The start of the message.</param>
public sealed record DeadLetter(string Queue, string Reason, string Body)
{
    /// <summary>What went wrong the last time, if a service set it aside.</summary>
    public string? Error { get; init; }
}

public enum DeadLetterAction
{
    Keep,
    Retry,
    Discard,
}

/// <summary>Messages that a service or the broker gave up.</summary>
public static class DeadLetters
{
    private const int ShownBytes = 2000;
    private const int LongestError = 500;
    private const string QueueHeader = "x-first-death-queue";
    private const string ReasonHeader = "x-first-death-reason";
    private const string ErrorHeader = "x-orbitflow-error";

    /// <summary>Lists them, and keeps each, moves it back to its queue, or deletes it.</summary>
    public static async Task<IReadOnlyList<DeadLetter>> ReadAsync(string bus, DeadLetterAction action)
    {
        await using var connection = await new NodeChooser(BusAddress.Parse(bus)).ConnectAsync("orbitflow dead-letters");
        await using var channel = await connection.OpenConfirmedChannelAsync();
        await RabbitTopology.DeclareAsync(channel);
        List<DeadLetter> letters = [];

        // Counted first, since one that fails again may be back before the last is read.
        var waiting = await channel.MessageCountAsync(RabbitTopology.DeadLetters);
        while (letters.Count < waiting && await channel.BasicGetAsync(RabbitTopology.DeadLetters, autoAck: false) is { } message)
        {
            var body = Encoding.UTF8.GetString(message.Body.Span[..Math.Min(message.Body.Length, ShownBytes)]);
            var letter = new DeadLetter(Header(message, QueueHeader) ?? "", Header(message, ReasonHeader) ?? "", body)
            {
                Error = Header(message, ErrorHeader),
            };
            letters.Add(letter);
            if (action == DeadLetterAction.Retry)
            {
                var properties = Unmarked(message.BasicProperties);
                await channel.BasicPublishAsync(exchange: "", letter.Queue, mandatory: true, properties, message.Body);
            }

            if (action != DeadLetterAction.Keep)
            {
                await channel.BasicAckAsync(message.DeliveryTag, multiple: false);
            }
        }

        await channel.CloseAsync();
        await connection.CloseAsync();
        return letters;
    }

    /// <summary>Gives a message the headers that the broker gives one which has used up its deliveries, and the error.</summary>
    internal static BasicProperties Mark(IReadOnlyBasicProperties original, string queue, string error)
    {
        var marked = Unmarked(original);
        marked.Headers![QueueHeader] = queue;
        marked.Headers[ReasonHeader] = "delivery_limit";
        marked.Headers[ErrorHeader] = string.Concat(error.EnumerateRunes().Take(LongestError));
        return marked;
    }

    /// <summary>The sender's own headers stay, since an event in binary mode is nothing without them.</summary>
    private static BasicProperties Unmarked(IReadOnlyBasicProperties original) => new(original)
    {
        Headers = original.Headers?.Where(header => !header.Key.StartsWith("x-", StringComparison.Ordinal)).ToDictionary() ?? [],

        // The broker would refuse another user's name, and let a dead letter expire.
        UserId = null,
        Expiration = null,
    };

    private static string? Header(BasicGetResult message, string name) =>
        message.BasicProperties.Headers?.TryGetValue(name, out var value) == true && value is byte[] text
            ? Encoding.UTF8.GetString(text)
            : null;
}
