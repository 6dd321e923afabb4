using System.Globalization;
using System.Text.RegularExpressions;
using RabbitMQ.Client;
using RabbitMQ.Client.Exceptions;

namespace Orbitflow.Hosting;

/// <summary>The broker takes no message of that size.</summary>
internal sealed class MessageTooLargeException(string message, int limitBytes) : IOException(message)
{
    public int LimitBytes => limitBytes;
}

/// <summary>
/// Publishes and waits for the broker's word, on a channel that is opened again whenever the broker closes it.
/// It sends one message at a time, so that the message which closed the channel is known and takes no other with it.
/// </summary>
internal sealed partial class ConfirmedChannel(RabbitLink link, TimeSpan timeout)
{
    private readonly OneAtATime turn = new();
    private IChannel? channel;

    /// <exception cref="IOException">The broker has not confirmed it. It may have reached some queues all the same.</exception>
    public async Task PublishAsync(string exchange, string routingKey, BasicProperties properties, byte[] body, CancellationToken cancel)
    {
        using var deadline = CancellationTokenSource.CreateLinkedTokenSource(cancel);
        deadline.CancelAfter(timeout);
        try
        {
            await turn.RunAsync(
                async () =>
                {
                    var open = await OpenAsync(deadline.Token);
                    await open.BasicPublishAsync(exchange, routingKey, mandatory: false, properties, body, deadline.Token);
                },
                deadline.Token);
        }
        catch (Exception fault) when (fault is not IOException && !cancel.IsCancellationRequested)
        {
            throw Explain(fault);
        }
    }

    [GeneratedRegex(@"message size \d+ is larger than (configured )?max size (?<bytes>\d{1,9})")]
    private static partial Regex SizeLimit();

    private static IOException Blocked(string reason) => new($"RabbitMQ blocks publishers: {reason}");

    private async Task<IChannel> OpenAsync(CancellationToken cancel)
    {
        if (link.BlockedReason is { } reason)
        {
            throw Blocked(reason);
        }

        if (channel is not { IsOpen: true })
        {
            _ = channel?.DisposeAsync().AsTask();
            channel = null;
            var opened = await (await link.ConnectionAsync(cancel)).OpenConfirmedChannelAsync(cancel);

            // An exchange that someone deleted would close each new channel in turn.
            channel = opened;
            await RabbitTopology.DeclareExchangesAsync(opened);
        }

        return channel;
    }

    private IOException Explain(Exception fault) => fault switch
    {
        _ when link.BlockedReason is { } reason => Blocked(reason),
        PublishException => new("RabbitMQ refused the message, as it does when a subscriber's queue is full or has lost its majority"),
        OperationInterruptedException { ShutdownReason.ReplyText: var text } when SizeLimit().Match(text) is { Success: true } limit =>
            new MessageTooLargeException(text, int.Parse(limit.Groups["bytes"].Value, CultureInfo.InvariantCulture)),
        OperationCanceledException => new($"RabbitMQ did not answer within {timeout.TotalSeconds} s"),
        _ => new($"RabbitMQ cannot be used: {fault.Message}", fault),
    };
}
