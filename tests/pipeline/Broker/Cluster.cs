using System.Net;
using Orbitflow.Cli.Operations;

namespace Orbitflow.Tests;

/// <summary>The five executables on one broker and one store, and a ground system that listens to them.</summary>
internal sealed class Cluster(RabbitBroker broker, string store, params string[] settings) : IDisposable
{
    public static readonly string[] Names = ["Tasking", "Access", "Graph", "Solver", "Publisher"];

    public Dictionary<string, Node> Nodes { get; } = [];

    public PlanningStore Store { get; private set; }

    public GroundSystem Ground { get; } = new(broker);

    public HttpClient Http { get; } = new(new SocketsHttpHandler { UseProxy = false }) { Timeout = Wait.Patience };

    public async Task StartAsync(params string[] replicas)
    {
        await Ground.StartAsync();
        Store = await PlanningStore.OpenAsync(store, StoreUse.Shared);
        foreach (var name in Names.Concat(replicas))
        {
            Nodes[name] = new(name.Split('#')[0], [.. broker.Nodes.Select(node => new Wire(node.Port))], store, settings);
        }

        await Task.WhenAll(Nodes.Values.Select(node => node.StartAsync()));
    }

    public async Task<EventReceipt> PostAsync(CloudEvent cloudEvent)
    {
        using var client = new OrbitflowClient(Nodes["Tasking"].Url);
        return await client.PostAsync(cloudEvent);
    }

    public Task ReadinessSaysAsync(string service, HttpStatusCode status, string text) =>
        Http.ReadinessSaysAsync(new(Nodes[service].Url), status, text);

    public void Dispose()
    {
        foreach (var node in Nodes.Values)
        {
            node.Kill();
            node.BrokerWires.ForEach(wire => wire.Dispose());
            node.StoreWire.Dispose();
        }

        Store?.Dispose();
        Http.Dispose();
    }

    internal sealed record Node(string Service, List<Wire> BrokerWires, string Store, string[] Settings)
    {
        public Wire StoreWire { get; } = new();

        public ChildProcess Process { get; private set; }

        public string Url { get; private set; }

        /// <summary>Kills the process first, if there is one.</summary>
        public async Task StartAsync(params string[] overrides)
        {
            Kill();
            var onMongo = Store.StartsWith("mongodb:", StringComparison.Ordinal);
            Process = ChildProcess.Dotnet(
                $"Orbitflow.{Service}",
                [
                    "--urls=http://127.0.0.1:0",
                    $"--bus={RabbitBroker.AddressOn(BrokerWires.Select(wire => wire.Port))}",
                    $"--store={Store}{(onMongo ? $"&proxyHost=127.0.0.1&proxyPort={StoreWire.Port}" : "")}",
                    .. Settings,
                    .. overrides,
                ]);
            Url = await Process.PrintsAsync("Now listening on: ");
        }

        public void Kill()
        {
            Process?.Dispose();
            Process = null;
            BrokerWires.ForEach(wire => wire.Muted = false);
        }
    }
}
