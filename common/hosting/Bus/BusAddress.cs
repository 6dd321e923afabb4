using System.Net.Security;
using System.Text.RegularExpressions;
using RabbitMQ.Client;
using RabbitMQ.Client.Exceptions;

namespace Orbitflow.Hosting;

/// <summary>An AMQP address that may name several hosts of one cluster, separated by commas.</summary>
internal sealed partial class BusAddress : IEndpointResolver
{
    /// <summary>A node that hangs is given up after about twice this.</summary>
    public static readonly TimeSpan Heartbeat = TimeSpan.FromSeconds(5);

    /// <summary>For each step of making a connection. A node that hangs still accepts the socket.</summary>
    public static readonly TimeSpan ConnectTimeout = TimeSpan.FromSeconds(5);

    private readonly ConnectionFactory[] nodes;
    private int attempts;

    private BusAddress(IEnumerable<Uri> nodeAddresses) => nodes = [.. nodeAddresses.Select(Factory)];

    /// <summary>The login and the virtual host, which every node shares.</summary>
    public ConnectionFactory First => nodes[0];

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

    /// <summary>Each call starts one node further on, since the client moves on from a node only if its socket is refused.</summary>
    public IEnumerable<AmqpTcpEndpoint> All() => InTurn().Select(node => node.Endpoint);

    /// <exception cref="IOException">No node can be used. The message says why, for each.</exception>
    public async Task<IConnection> ConnectAsync(string name, CancellationToken cancel = default)
    {
        List<string> problems = [];
        foreach (var node in InTurn())
        {
            try
            {
                return await node.CreateConnectionAsync(name, cancel);
            }
            catch (Exception fault)
                when (fault is BrokerUnreachableException or OperationCanceledException && !cancel.IsCancellationRequested)
            {
                var cause = fault.GetBaseException();
                problems.Add($"at {node.Endpoint} cannot be used: {(cause is OperationCanceledException ? "no answer" : cause.Message)}");
            }
        }

        throw new IOException($"RabbitMQ {string.Join("; ", problems)}");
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

            // The broker's own limit. Anything smaller would close the connection, where an oversized event should only be rejected.
            MaxInboundMessageBodySize = 512 << 20,
        };
        factory.Ssl.ServerName = address.IdnHost;
        factory.Ssl.AcceptablePolicyErrors = SslPolicyErrors.None;
        return factory;
    }

    [GeneratedRegex("^(?<before>[^:/]+://([^/]*@)?)(?<hosts>[^/?#@]*)(?<after>.*)$")]
    private static partial Regex Parts();

    private List<ConnectionFactory> InTurn()
    {
        var first = (int)((uint)(Interlocked.Increment(ref attempts) - 1) % nodes.Length);
        return [.. nodes[first..], .. nodes[..first]];
    }
}
