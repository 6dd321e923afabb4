using System.Buffers.Binary;
using System.Net;
using System.Net.Sockets;

namespace Orbitflow.Tests;

/// <summary>Lies between one service and servers on loopback, so that a test can swallow what the service sends, or cut it off.</summary>
internal sealed class Wire : IDisposable
{
    private readonly TcpListener listener = new(IPAddress.Loopback, 0);
    private readonly int? serverPort;
    private readonly TaskCompletionSource disposed = new();

    /// <param name="serverPort">With none it speaks SOCKS5, as it must for a client that finds the members of a set by itself.</param>
    public Wire(int? serverPort = null)
    {
        this.serverPort = serverPort;
        listener.Start();
        _ = AcceptAsync();
    }

    public int Port => ((IPEndPoint)listener.LocalEndpoint).Port;

    /// <summary>What the service sends is lost, while it still receives.</summary>
    public bool Muted { get; set; }

    /// <summary>Nothing passes either way. As with TCP, what was sent meanwhile arrives once the cut is mended.</summary>
    public bool Cut { get; set; }

    public void Dispose()
    {
        Cut = false;
        listener.Dispose();
        disposed.TrySetResult();
    }

    /// <summary>RFC 1928, with no login. Only the port is heeded.</summary>
    private static async Task<int> AskedPortAsync(NetworkStream client)
    {
        await ReadAsync((await ReadAsync(2))[1]);
        await client.WriteAsync(new byte[] { 5, 0 });
        var addressBytes = (await ReadAsync(4))[3] switch { 1 => 4, 4 => 16, _ => (await ReadAsync(1))[0] };
        var port = BinaryPrimitives.ReadUInt16BigEndian((await ReadAsync(addressBytes + 2)).AsSpan(addressBytes));
        await client.WriteAsync(new byte[] { 5, 0, 0, 1, 127, 0, 0, 1, 0, 0 });
        return port;

        async Task<byte[]> ReadAsync(int count)
        {
            var bytes = new byte[count];
            await client.ReadExactlyAsync(bytes);
            return bytes;
        }
    }

    private async Task PumpAsync(NetworkStream from, NetworkStream to, Func<bool> swallow)
    {
        var buffer = new byte[1 << 16];
        while (await from.ReadAsync(buffer) is > 0 and var length)
        {
            while (Cut)
            {
                await Task.Delay(50);
            }

            await to.WriteAsync(buffer.AsMemory(0, swallow() ? 0 : length));
        }
    }

    private async Task AcceptAsync()
    {
        while (true)
        {
            _ = JoinAsync(await listener.AcceptTcpClientAsync());
        }
    }

    private async Task JoinAsync(TcpClient accepted)
    {
        using TcpClient service = accepted, server = new() { NoDelay = true };
        service.NoDelay = true;
        await server.ConnectAsync(IPAddress.Loopback, serverPort ?? await AskedPortAsync(service.GetStream()));

        // A connection that has lost bytes is of no more use, so it stays silent to its end.
        var spoilt = false;
        await Task.WhenAny(
            PumpAsync(service.GetStream(), server.GetStream(), () => spoilt |= Muted),
            PumpAsync(server.GetStream(), service.GetStream(), () => false),
            disposed.Task);
    }
}
