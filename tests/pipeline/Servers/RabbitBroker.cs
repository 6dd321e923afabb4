using RabbitMQ.Client;

namespace Orbitflow.Tests;

/// <summary>A private RabbitMQ on loopback, of one node or a cluster, with a login and a listener for TLS.</summary>
internal sealed class RabbitBroker : IDisposable
{
    // Idle schedulers would otherwise spin, and take a core from the services.
    private const string ErlangFlags = "-kernel inet_dist_use_interface {127,0,0,1} +sbwt none +sbwtdcpu none +sbwtdio none";

    private readonly TempFolder home = new();
    private readonly Dictionary<string, string> environment;
    private ChildProcess? portMapper;

    /// <param name="nodes">How many.</param>
    /// <param name="settings">More lines for each node's rabbitmq.conf.</param>
    public RabbitBroker(int nodes = 1, params string[] settings)
    {
        Certificates = new(home);
        Nodes = [.. Enumerable.Range(0, nodes).Select(_ => new RabbitNode(home))];
        environment = new()
        {
            ["HOME"] = home[""],
            ["PATH"] = ServerPrograms.SearchPath,
            ["LANG"] = "C.UTF-8",
            ["ERL_EPMD_ADDRESS"] = "127.0.0.1",
            ["ERL_EPMD_PORT"] = $"{Ports.Next()}",
            ["RABBITMQ_CONF_ENV_FILE"] = home.Write("environment", ""),
            ["RABBITMQ_ADVANCED_CONFIG_FILE"] = home["advanced.config"],
            ["RABBITMQ_ENABLED_PLUGINS_FILE"] = home.Write("plugins", "[]."),
            ["RABBITMQ_MNESIA_BASE"] = home["data"],
            ["RABBITMQ_LOG_BASE"] = home["log"],
            ["RABBITMQ_SERVER_ADDITIONAL_ERL_ARGS"] = $"-start_epmd false {ErlangFlags}",
            ["RABBITMQ_CTL_ERL_ARGS"] = ErlangFlags,
        };
        home.WriteSecret(".erlang.cookie", Guid.NewGuid().ToString("N"));
        string[] shared =
        [
            $"default_user = {RabbitNode.User}",
            $"default_pass = {RabbitNode.Password}",
            $"ssl_options.cacertfile = {Certificates.AuthorityFile}",
            $"ssl_options.certfile = {Certificates.ServerFile}",
            $"ssl_options.keyfile = {Certificates.ServerFile}",
            "ssl_options.verify = verify_none",
            "ssl_options.fail_if_no_peer_cert = false",
            .. Nodes.Where(_ => nodes > 1).Select((node, index) => $"cluster_formation.classic_config.nodes.{index + 1} = {node.Name}"),
            .. settings,
        ];
        Nodes.ForEach(node => node.Configure(environment, shared));
    }

    public static bool IsInstalled => ServerPrograms.FindRabbit("rabbitmq-server") is not null;

    public List<RabbitNode> Nodes { get; }

    public Certificates Certificates { get; }

    public RabbitNode AnyUp => Nodes.First(node => node.IsUp);

    public string Address => AddressOn(Nodes.Select(node => node.Port));

    public static string AddressOn(IEnumerable<int> ports) =>
        $"amqp://{RabbitNode.User}:{RabbitNode.Password}@{string.Join(',', ports.Select(port => $"127.0.0.1:{port}"))}";

    /// <summary>Starts the nodes that are not running.</summary>
    public Task StartAsync()
    {
        var besideErlang = ServerPrograms.Find("epmd") ?? throw new InvalidOperationException(ServerPrograms.Lacking("Erlang's epmd"));
        portMapper ??= new(besideErlang, [], environment);
        return Task.WhenAll(Nodes.Select(node => node.StartAsync()));
    }

    public async Task OnChannelAsync(Func<IChannel, Task> use)
    {
        await using var connection = await AnyUp.ConnectAsync();
        await using var channel = await connection.CreateChannelAsync(new(true, true));
        await use(channel);
    }

    public void Dispose()
    {
        Nodes.ForEach(node => node.Dispose());
        portMapper?.Dispose();
        home.Dispose();
    }
}
