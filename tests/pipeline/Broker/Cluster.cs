using System.Text;
using System.Text.Json;
using Orbitflow.Cli.Operations;
using Orbitflow.Hosting;
using RabbitMQ.Client;

namespace Orbitflow.Tests;

/// <summary>The five executables on one broker and one SQLite file, and a ground system that listens to them.</summary>
internal sealed class Cluster(RabbitBroker broker, params string[] settings) : IDisposable
{
    public static readonly string[] Names = ["Tasking", "Access", "Graph", "Solver", "Publisher"];

    private readonly TempFolder folder = new();
    private readonly string inbox = $"ground-{Guid.NewGuid():N}";
    private readonly List<string> heard = [];

    public Dictionary<string, Node> Nodes { get; } = [];

    public PlanningStore Store { get; private set; }

    public string StoreFile => folder["store.db"];

    public async Task StartAsync(params string[] replicas)
    {
        await broker.StartAsync();
        await OnChannelAsync(async channel =>
        {
            // What an earlier test left behind.
            await channel.QueueDeleteAsync(RabbitTopology.Events);
            await channel.QueueDeleteAsync(RabbitTopology.DeadLetters);
        });
        Store = await PlanningStore.OpenAsync($"sqlite:{StoreFile}", StoreUse.Shared);
        foreach (var name in Names.Concat(replicas))
        {
            Nodes[name] = new(name.Split('#')[0], new(broker.Port), [$"--store=sqlite:{StoreFile}", .. settings]);
        }

        await Task.WhenAll(Nodes.Values.Select(node => node.StartAsync()));
        await OnChannelAsync(async channel =>
        {
            await channel.QueueDeclareAsync(inbox, true, false, false, new Dictionary<string, object> { ["x-queue-type"] = "quorum" });
            await channel.QueueBindAsync(inbox, RabbitTopology.Announcements, "#");
        });
    }

    public async Task<EventReceipt> PostAsync(CloudEvent cloudEvent)
    {
        using var client = new OrbitflowClient(Nodes["Tasking"].Url);
        return await client.PostAsync(cloudEvent);
    }

    /// <summary>Publishes plain bytes with no properties, and returns once the broker has confirmed them.</summary>
    public Task PublishAsync(string exchange, params IEnumerable<string> bodies) => OnChannelAsync(async channel =>
    {
        foreach (var body in bodies)
        {
            await channel.BasicPublishAsync(exchange, "", mandatory: true, Encoding.UTF8.GetBytes(body));
        }
    });

    /// <summary>Everything announced so far, repeats included, as its text.</summary>
    public async Task<List<string>> HeardAsync()
    {
        await OnChannelAsync(async channel =>
        {
            while (await channel.BasicGetAsync(inbox, autoAck: true) is { } message)
            {
                Assert.Equal(CloudEvent.MediaType, message.BasicProperties.ContentType);
                heard.Add(Encoding.UTF8.GetString(message.Body.Span));
            }
        });
        return heard;
    }

    public static CloudEvent Parse(string text) => JsonSerializer.Deserialize<CloudEvent>(text, OrbitflowJson.Compact);

    public void Dispose()
    {
        foreach (var node in Nodes.Values)
        {
            node.Process?.Dispose();
            node.Wire.Dispose();
        }

        Store?.Dispose();
        folder.Dispose();
    }

    private async Task OnChannelAsync(Func<IChannel, Task> use)
    {
        await using var connection = await broker.ConnectAsync();
        await using var channel = await connection.CreateChannelAsync(new(true, true));
        await use(channel);
    }

    internal sealed record Node(string Service, Wire Wire, string[] Settings)
    {
        public ChildProcess Process { get; private set; }

        public string Url { get; private set; }

        /// <summary>Kills the process first, if there is one.</summary>
        public async Task StartAsync(params string[] overrides)
        {
            Kill();
            Process = ChildProcess.Dotnet(
                $"Orbitflow.{Service}", ["--urls=http://127.0.0.1:0", $"--bus={Wire.Address}", .. Settings, .. overrides]);
            Url = await Process.PrintsAsync("Now listening on: ");
        }

        public void Kill()
        {
            Process?.Dispose();
            (Process, Wire.Muted) = (null, false);
        }
    }
}
