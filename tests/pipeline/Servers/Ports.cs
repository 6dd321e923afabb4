using System.Net;
using System.Net.Sockets;

namespace Orbitflow.Tests;

/// <summary>Ports from below the range that the system hands out, so that nothing else takes one while its server is down.</summary>
internal static class Ports
{
    private static int last = 10_000 + (Environment.ProcessId % 200 * 100);

    public static int Next()
    {
        while (true)
        {
            var port = Interlocked.Increment(ref last);
            try
            {
                using var listener = new TcpListener(IPAddress.Loopback, port);
                listener.Start();
                return port;
            }
            catch (SocketException taken) when (taken.SocketErrorCode == SocketError.AddressAlreadyInUse)
            {
                continue;
            }
        }
    }
}
