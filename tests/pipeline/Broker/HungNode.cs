using System.Net;
using System.Net.Sockets;

namespace Orbitflow.Tests;

/// <summary>A server that is stopped. The system still accepts its sockets, and nobody ever answers them or hangs up.</summary>
internal sealed class HungNode : IDisposable
{
    private readonly TcpListener listener = new(IPAddress.Loopback, 0);

    public HungNode() => listener.Start();

    public int Port => ((IPEndPoint)listener.LocalEndpoint).Port;

    public void Dispose() => listener.Dispose();
}
