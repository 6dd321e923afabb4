using RabbitMQ.Client;

namespace Orbitflow.Hosting;

/// <summary>One connection to the broker. Once it is lost, whoever next needs it makes it again, to any node that answers.</summary>
internal sealed class RabbitLink(BusAddress address, string name)
{
    private readonly Lock gate = new();
    private readonly NodeChooser nodes = new(address);
    private Task<Session>? session;
    private bool closed;

    /// <summary>The broker's reason, while it reads nothing from this connection. It says so only to one that has published.</summary>
    public string? BlockedReason => Open?.BlockedReason;

    private Session? Open => session is { IsCompletedSuccessfully: true, Result: { Connection.IsOpen: true } open } ? open : null;

    /// <summary>A caller that stops waiting leaves the attempt running, so that it can get past a node that hangs.</summary>
    public async Task<IConnection> ConnectionAsync(CancellationToken cancel)
    {
        Task<Session> current;
        lock (gate)
        {
            ObjectDisposedException.ThrowIf(closed, this);
            if (session is null || (session.IsCompleted && Open is null))
            {
                _ = CloseAsync(session);
                session = Task.Run(ConnectAsync, CancellationToken.None);
            }

            current = session;
        }

        return (await current.WaitAsync(cancel)).Connection;
    }

    public async Task CloseAsync()
    {
        lock (gate)
        {
            closed = true;
        }

        await CloseAsync(session).WaitAsync(MessageBus.SendTimeout).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    private static async Task CloseAsync(Task<Session>? old)
    {
        await (old ?? Task.CompletedTask).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        if (old is { IsCompletedSuccessfully: true, Result.Connection: var connection })
        {
            await AbortAsync(connection);
        }
    }

    private static async Task AbortAsync(IConnection connection)
    {
        await connection.AbortAsync(MessageBus.SendTimeout).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await connection.DisposeAsync().AsTask().ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    private async Task<Session> ConnectAsync()
    {
        var made = new Session(await nodes.ConnectAsync(name));
        try
        {
            // Each time, since the broker may have come back empty.
            await using var channel = await made.Connection.CreateChannelAsync();
            await RabbitTopology.DeclareAsync(channel);
            return made;
        }
        catch (Exception fault)
        {
            _ = AbortAsync(made.Connection);
            throw new IOException($"RabbitMQ's queues cannot be declared: {fault.Message}", fault);
        }
    }

    private sealed class Session
    {
        public Session(IConnection connection)
        {
            Connection = connection;
            connection.ConnectionBlockedAsync += (_, block) => Task.FromResult(BlockedReason = block.Reason);
            connection.ConnectionUnblockedAsync += (_, _) => Task.FromResult(BlockedReason = null);
        }

        public IConnection Connection { get; }

        public string? BlockedReason { get; private set; }
    }
}
