using System.Net;
using System.Net.Sockets;

namespace Orbitflow.Tests;

/// <summary>Lies between one service and the broker, so that a test can swallow what the service sends while it still receives.</summary>
internal sealed class Wire : IDisposable
{
    private readonly TcpListener listener = new(IPAddress.Loopback, 0);

    public Wire(int brokerPort)
    {
        listener.Start();
        _ = AcceptAsync(brokerPort);
    }

    public string Address => $"amqp://{listener.LocalEndpoint}";

    public bool Muted { get; set; }

    public void Dispose() => listener.Dispose();

    private static async Task PumpAsync(NetworkStream from, NetworkStream to, Func<bool> swallow)
    {
        var buffer = new byte[1 << 16];
        while (await from.ReadAsync(buffer) is > 0 and var length)
        {
            await to.WriteAsync(buffer.AsMemory(0, swallow() ? 0 : length));
        }
    }

    private async Task AcceptAsync(int brokerPort)
    {
        while (true)
        {
            _ = JoinAsync(await listener.AcceptTcpClientAsync(), brokerPort);
        }
    }

    private async Task JoinAsync(TcpClient accepted, int brokerPort)
    {
        using TcpClient service = accepted, broker = new() { NoDelay = true };
        service.NoDelay = true;
        await broker.ConnectAsync(IPAddress.Loopback, brokerPort);

        // A connection that has lost bytes is of no more use, so it stays silent to its end.
        var cut = false;
        await Task.WhenAny(
            PumpAsync(service.GetStream(), broker.GetStream(), () => cut |= Muted),
            PumpAsync(broker.GetStream(), service.GetStream(), () => false));
    }
}
