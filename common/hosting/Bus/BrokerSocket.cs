using System.Net.Sockets;
using RabbitMQ.Client;

namespace Orbitflow.Hosting;

/// <summary>
/// Closes itself when the broker falls silent. A node that hangs still accepts the socket, and RabbitMQ's client would wait for its
/// greeting for ever: heartbeats begin only after that, and MassTransit gives no way to cancel the attempt.
/// </summary>
internal sealed class BrokerSocket(AddressFamily family)
    : TcpClientAdapter(new(family, SocketType.Stream, ProtocolType.Tcp) { NoDelay = true })
{
    private static readonly TimeSpan LongestSilence = 2 * BusAddress.Heartbeat;

    public override NetworkStream GetStream() => new WatchedStream(Client);

    private sealed class WatchedStream(Socket socket) : NetworkStream(socket)
    {
        public override async ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancellationToken = default)
        {
            using var silence = CancellationTokenSource.CreateLinkedTokenSource(cancellationToken);
            silence.CancelAfter(LongestSilence);
            try
            {
                return await base.ReadAsync(buffer, silence.Token);
            }
            catch (OperationCanceledException) when (!cancellationToken.IsCancellationRequested)
            {
                // This also ends a write that the node is not reading, which the client would wait for before it closes.
                Socket.Dispose();
                throw new IOException($"no answer within {LongestSilence.TotalSeconds} s");
            }
        }
    }
}
