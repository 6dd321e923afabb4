using System.Text;
using RabbitMQ.Client;

namespace Orbitflow.Hosting;

/// <param name="Queue">Where it was being delivered.</param>
/// <param name="Reason">The broker's word for why it gave up.</param>
/// <param name="Body">The start of the message.</param>
public sealed record DeadLetter(string Queue, string Reason, string Body);

public enum DeadLetterAction
{
    Keep,
    Retry,
    Discard,
}

/// <summary>Messages that the broker gave up delivering.</summary>
public static class DeadLetters
{
    private const int ShownBytes = 2000;

    /// <summary>Lists them, and keeps each, moves it back to its queue, or deletes it.</summary>
    public static async Task<IReadOnlyList<DeadLetter>> ReadAsync(string bus, DeadLetterAction action)
    {
        await using var connection = await RabbitTopology.ConnectAsync(bus);
        await using var channel = await connection.OpenConfirmedChannelAsync();
        await RabbitTopology.DeclareAsync(channel);
        List<DeadLetter> letters = [];

        // Counted first, since one that fails again may be back before the last is read.
        var waiting = await channel.MessageCountAsync(RabbitTopology.DeadLetters);
        while (letters.Count < waiting && await channel.BasicGetAsync(RabbitTopology.DeadLetters, autoAck: false) is { } message)
        {
            var body = Encoding.UTF8.GetString(message.Body.Span[..Math.Min(message.Body.Length, ShownBytes)]);
            var letter = new DeadLetter(Header(message, "x-first-death-queue"), Header(message, "x-first-death-reason"), body);
            letters.Add(letter);
            if (action == DeadLetterAction.Retry)
            {
                var properties = new BasicProperties(message.BasicProperties) { Headers = null };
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

    private static string Header(BasicGetResult message, string name) =>
        message.BasicProperties.Headers?.TryGetValue(name, out var value) == true && value is byte[] text
            ? Encoding.UTF8.GetString(text)
            : "";
}
