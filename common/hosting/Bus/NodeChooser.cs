using RabbitMQ.Client;
using RabbitMQ.Client.Exceptions;

namespace Orbitflow.Hosting;

/// <summary>
/// Chooses the node that one connection tries first. It goes where another connection has newly been answered, so that a process waits
/// for a hung node once and not once for each connection. Otherwise it leaves the node that it tried last.
/// </summary>
internal sealed class NodeChooser(BusAddress address) : IEndpointResolver
{
    private int? knownToAnswer;
    private int tried;

    /// <summary>For MassTransit, whose client moves on from a node only if its socket is refused, and otherwise asks again.</summary>
    public IEnumerable<AmqpTcpEndpoint> All() => InTurn().Select(index => address.Nodes[index].Endpoint);

    /// <exception cref="IOException">No node can be used. The message says why, for each.</exception>
    public async Task<IConnection> ConnectAsync(string name)
    {
        List<string> problems = [];
        foreach (var index in InTurn())
        {
            var node = address.Nodes[index];
            try
            {
                var connection = await node.CreateConnectionAsync(name);
                knownToAnswer = address.LastToAnswer = tried = index;
                return connection;
            }
            catch (Exception fault) when (fault is BrokerUnreachableException or OperationCanceledException)
            {
                var cause = fault.GetBaseException();
                problems.Add($"at {node.Endpoint} cannot be used: {(cause is OperationCanceledException ? "no answer" : cause.Message)}");
            }
        }

        throw new IOException($"RabbitMQ {string.Join("; ", problems)}");
    }

    private int[] InTurn()
    {
        var (answered, count) = (address.LastToAnswer, address.Nodes.Length);
        tried = answered == knownToAnswer ? (tried + 1) % count : answered;
        knownToAnswer = answered;
        return [.. Enumerable.Range(tried, count).Select(index => index % count)];
    }
}
