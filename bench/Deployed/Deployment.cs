using System.Diagnostics;
using Orbitflow.Cli;
using Orbitflow.Cli.Operations;
using Orbitflow.Contracts;
using Orbitflow.Tests;

namespace Orbitflow.Bench;

internal enum StoreKind
{
    Sqlite,
    MongoDb,
}

/// <summary>A running system on servers of its own: one process, or five with a broker.</summary>
internal sealed class Deployment : IDisposable
{
    private const int WarningsShown = 5;

    private readonly TempFolder folder = new();
    private readonly Dictionary<string, (ChildProcess Process, string Url)> services = [];
    private readonly List<ChildProcess> processes = [];
    private MongoServers? mongo;

    public RabbitBroker? Broker { get; private set; }

    public IEnumerable<string> ServiceNames => services.Keys;

    public async Task StartOneProcessAsync(string executable, Dictionary<string, string> settings)
    {
        var serve = await ServeAsync(executable, settings, "--store", $"sqlite:{folder["store.db"]}");
        foreach (var name in AllServices.ByName().Keys)
        {
            services[name] = serve;
        }
    }

    /// <summary>MongoDB is a replica set of one member, with a login.</summary>
    public async Task StartFiveProcessesAsync(string executable, StoreKind kind, Dictionary<string, string> settings)
    {
        Require(RabbitBroker.IsInstalled, "rabbitmq-server");
        Broker = new();
        await Broker.StartAsync();
        var store = $"sqlite:{folder["store.db"]}";
        if (kind == StoreKind.MongoDb)
        {
            Require(MongoServers.IsInstalled, "mongod");
            mongo = new();
            await mongo.StartAsync();
            store = await mongo.AddUserAsync("orbitflow", "readWrite");
        }

        foreach (var name in AllServices.ByName().Keys)
        {
            services[name] = await ServeAsync(executable, settings, "--services", name, "--bus", Broker.Address, "--store", store);
        }
    }

    public OrbitflowClient ClientOf(string service) => new(services[service].Url);

    /// <summary>Sends the event, and waits for its schedule.</summary>
    public async Task<SchedulePublication> PlanAsync(CloudEvent cloudEvent)
    {
        using var tasking = ClientOf("tasking");
        using var publisher = ClientOf("publisher");
        var answer = await publisher.AnswerAsync(await tasking.PostAsync(cloudEvent));
        return answer.Type == EventTypes.SchedulePublished
            ? answer.DataAs<SchedulePublication>()!
            : throw new InvalidOperationException($"The run failed: {answer.Data}");
    }

    /// <summary>Counts what the services logged as a warning or worse, such as a lost lease, and shows the first few.</summary>
    public int ReportWarnings()
    {
        var warnings = processes.SelectMany(process => process.Output.Split('\n'))
            .Where(line => line.Split(' ', 3) is [_, "warn:" or "fail:" or "crit:", ..]).ToList();
        warnings.Take(WarningsShown).ToList().ForEach(Console.Error.WriteLine);
        return warnings.Count;
    }

    public double ResidentMegabytes(string service)
    {
        using var process = Process.GetProcessById(services[service].Process.Id);
        return process.WorkingSet64 / 1e6;
    }

    public void Dispose()
    {
        processes.ForEach(process => process.Dispose());
        Broker?.Dispose();
        mongo?.Dispose();
        folder.Dispose();
    }

    private static void Require(bool installed, string program)
    {
        if (!installed)
        {
            throw new InvalidOperationException(ServerPrograms.Lacking(program));
        }
    }

    private async Task<(ChildProcess, string)> ServeAsync(string executable, Dictionary<string, string> settings, params string[] options)
    {
        var process = new ChildProcess(executable, ["serve", "--urls", "http://127.0.0.1:0", .. options], settings);
        processes.Add(process);
        return (process, await process.PrintsAsync("Now listening on: "));
    }
}
