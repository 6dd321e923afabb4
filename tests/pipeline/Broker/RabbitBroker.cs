using System.Net;
using System.Net.Sockets;
using RabbitMQ.Client;
using RabbitMQ.Client.Exceptions;

namespace Orbitflow.Tests;

/// <summary>A private RabbitMQ on loopback, from Debian's package, started when a test first needs it.</summary>
public sealed class RabbitBroker : IDisposable
{
    // The wrapper in /usr/sbin would switch to the system's user and node.
    private const string Server = "/usr/lib/rabbitmq/bin/rabbitmq-server";

    private readonly TempFolder home = new();
    private readonly int[] ports = FreePorts(3);
    private ChildProcess portMapper;
    private ChildProcess server;

    public int Port => ports[0];

    public string Address => $"amqp://127.0.0.1:{Port}";

    public Task<IConnection> ConnectAsync() =>
        new ConnectionFactory { Uri = new(Address), AutomaticRecoveryEnabled = false }.CreateConnectionAsync();

    public async Task StartAsync()
    {
        Assert.SkipUnless(File.Exists(Server), $"Needs Debian's rabbitmq-server, and there is no {Server}.");
        var environment = new Dictionary<string, string>
        {
            ["HOME"] = home[""],
            ["LANG"] = "C.UTF-8",
            ["ERL_EPMD_ADDRESS"] = "127.0.0.1",
            ["ERL_EPMD_PORT"] = $"{ports[1]}",
            ["RABBITMQ_DIST_PORT"] = $"{ports[2]}",
            ["RABBITMQ_NODENAME"] = $"test{Port}@localhost",
            ["RABBITMQ_CONF_ENV_FILE"] = home.Write("environment", ""),
            ["RABBITMQ_CONFIG_FILE"] = home.Write("rabbitmq.conf", $"listeners.tcp.default = 127.0.0.1:{Port}\n"),
            ["RABBITMQ_ADVANCED_CONFIG_FILE"] = home["advanced.config"],
            ["RABBITMQ_ENABLED_PLUGINS_FILE"] = home.Write("plugins", "[]."),
            ["RABBITMQ_MNESIA_BASE"] = home["data"],
            ["RABBITMQ_LOG_BASE"] = home["log"],

            // Idle schedulers would otherwise spin, and take a core from the services.
            ["RABBITMQ_SERVER_ADDITIONAL_ERL_ARGS"] =
                "-start_epmd false -kernel inet_dist_use_interface {127,0,0,1} +sbwt none +sbwtdcpu none +sbwtdio none",
        };
        portMapper ??= new("epmd", [], environment);
        server ??= new(Server, [], environment);
        await Wait.UntilAsync(AnswersAsync, "the broker answers", everyMilliseconds: 250);
    }

    public void Kill()
    {
        server?.Dispose();
        server = null;
    }

    public void Dispose()
    {
        Kill();
        portMapper?.Dispose();
        home.Dispose();
    }

    /// <summary>From below the range that the system hands out, so that no other test takes one while the broker is down.</summary>
    private static int[] FreePorts(int count) =>
        [.. Enumerable.Range(20_000 + (Environment.ProcessId % 1000 * 10), 1000).Where(IsFree).Take(count)];

    private static bool IsFree(int port)
    {
        using var listener = new TcpListener(IPAddress.Loopback, port);
        return Record.Exception(listener.Start) is null;
    }

    private async Task<bool> AnswersAsync()
    {
        Assert.False(server.HasExited, server.Output);
        try
        {
            await using var connection = await ConnectAsync();
            return true;
        }
        catch (BrokerUnreachableException)
        {
            return false;
        }
    }
}
