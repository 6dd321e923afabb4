using System.Net.Security;
using System.Text.RegularExpressions;
using RabbitMQ.Client;

namespace Orbitflow.Hosting;

/// <summary>An AMQP address that may name several hosts of one cluster, separated by commas.</summary>
internal sealed partial class BusAddress
{
    /// <summary>A node that hangs is given up after about twice this.</summary>
    public static readonly TimeSpan Heartbeat = TimeSpan.FromSeconds(5);

    /// <summary>For opening the socket, and for each step of the handshake after the broker's greeting.</summary>
    public static readonly TimeSpan ConnectTimeout = TimeSpan.FromSeconds(5);

    private BusAddress(IEnumerable<Uri> nodeAddresses) => Nodes = [.. nodeAddresses.Select(Factory)];

    /// <summary>They share one login and one virtual host.</summary>
    public ConnectionFactory[] Nodes { get; }

    /// <summary>The index of the node that last took a connection from this process.</summary>
    public int LastToAnswer { get; set; }

    public static BusAddress Parse(string address) => TryParse(address)
        ?? throw new SettingsException("the bus must be amqp://USER:PASSWORD@HOST:PORT/VHOST, with commas between a cluster's hosts");

    public static BusAddress? TryParse(string address)
    {
        var parts = Parts().Match(address.Trim().TrimEnd('/'));
        var nodes = parts.Groups["hosts"].Value.Split(',').Select(host =>
            Uri.TryCreate($"{parts.Groups["before"]}{host}{parts.Groups["after"]}", UriKind.Absolute, out var uri) ? uri : null).ToList();
        try
        {
            return nodes.All(uri => uri is { Scheme: "amqp" or "amqps", Segments.Length: <= 2, Host.Length: > 0 }) ? new(nodes!) : null;
        }
        catch (ArgumentException)
        {
            return null;
        }
    }

    private static ConnectionFactory Factory(Uri address)
    {
        var factory = new ConnectionFactory
        {
            Uri = address,
            AutomaticRecoveryEnabled = false,
            RequestedHeartbeat = Heartbeat,
            RequestedConnectionTimeout = ConnectTimeout,
            HandshakeContinuationTimeout = ConnectTimeout,
            SocketFactory = family => new BrokerSocket(family),

            // The broker's own limit. Anything smaller would close the connection, where an oversized event should only be rejected.
            MaxInboundMessageBodySize = 512 << 20,
        };
        factory.Ssl.ServerName = address.IdnHost;
        factory.Ssl.AcceptablePolicyErrors = SslPolicyErrors.None;
        return factory;
    }

    [GeneratedRegex("^(?<before>[^:/]+://([^/]*@)?)(?<hosts>[^/?#@]*)(?<after>.*)$")]
    private static partial Regex Parts();
}
