using System.Diagnostics;
using System.Net;
using System.Text.RegularExpressions;
using Microsoft.Data.Sqlite;
using Orbitflow.Hosting;

namespace Orbitflow.Tests;

/// <summary>
/// Each kind of fault once, with short leases and timeouts. ORBITFLOW_TEST_FAULTS=300 gives that many, with every default.
/// </summary>
public abstract class FaultRun(ITestOutputHelper output)
{
    private protected static readonly int? SoakFaults =
        int.TryParse(Environment.GetEnvironmentVariable("ORBITFLOW_TEST_FAULTS"), out var count) ? count : null;

    private protected static readonly string[] Settings = SoakFaults is null
        ? [.. LiveSystem.QuickSolves, "--Orbitflow:LeaseSeconds=2", "--Orbitflow:MaxAttempts=100"]
        : LiveSystem.QuickSolves;

    private protected Random Random { get; } =
        new(int.TryParse(Environment.GetEnvironmentVariable("ORBITFLOW_TEST_FAULT_SEED"), out var seed) ? seed : 2021);

    private protected async Task PlayAsync(Cluster cluster, RabbitBroker broker, Ledger ledger, IEnumerable<Fault> faults)
    {
        var only = Environment.GetEnvironmentVariable("ORBITFLOW_TEST_FAULT_NAMES") ?? "";
        var kinds = faults.Where(fault => Regex.IsMatch(fault.Name, only)).ToList();
        Assert.SkipWhen(kinds is [], "ORBITFLOW_TEST_FAULT_NAMES matches none of its faults.");
        await cluster.StartAsync();
        await ledger.PostAsync();
        await ledger.AnsweredAsync();
        using var watching = new PeriodicTimer(TimeSpan.FromMilliseconds(100));
        var watch = ledger.WatchAsync(watching);

        var rounds = Enumerable.Repeat(kinds, int.MaxValue).SelectMany(all => all.OrderBy(_ => Random.Next()));
        foreach (var (index, fault) in rounds.Take(SoakFaults ?? kinds.Count).Index())
        {
            output.WriteLine($"{DateTime.UtcNow:HH:mm:ss} {index + 1}: {fault.Name}");
            ledger.Fault = fault.Name;
            await InjectAsync(cluster, ledger, fault);
        }

        watching.Dispose();
        await watch;
        await ledger.BalanceAsync(output);
        await Task.WhenAll(Cluster.Names.Select(service => cluster.ReadinessSaysAsync(service, HttpStatusCode.OK, "ready")));
        Assert.Empty(await DeadLetters.ReadAsync(broker.Address, DeadLetterAction.Discard));
    }

    private async Task InjectAsync(Cluster cluster, Ledger ledger, Fault fault)
    {
        var (clock, hasPassed) = (Stopwatch.StartNew(), false);
        try
        {
            await fault.InjectAsync();
            await ledger.AnsweredAsync();
            hasPassed = true;
        }
        finally
        {
            foreach (var (name, node) in hasPassed && clock.Elapsed < Wait.Patience / 3 ? [] : cluster.Nodes)
            {
                output.WriteLine($"--- {name}\n{string.Join('\n', node.Process?.Output.Split('\n').TakeLast(15) ?? [])}");
            }
        }
    }
}

/// <summary>As it would be deployed: five processes, three brokers with quorum queues, and a replica set of three with logins.</summary>
[Trait("Speed", "Slow")]
public sealed class DeployedFaultTests(ITestOutputHelper output) : FaultRun(output)
{
    [Fact]
    public async Task Faults_LoseNothingAndPublishEachRevisionOnce()
    {
        Assert.SkipUnless(RabbitBroker.IsInstalled, ServerPrograms.Lacking("rabbitmq-server"));
        Assert.SkipUnless(MongoServers.IsInstalled, ServerPrograms.Lacking("mongod"));
        var quick = SoakFaults is null;
        using var broker = new RabbitBroker(nodes: 3, $"net_ticktime = {(quick ? 8 : 60)}");
        using var mongo = new MongoServers(members: 3, electionSeconds: quick ? 3 : 10, smallDisks: true);
        await Task.WhenAll(broker.StartAsync(), mongo.StartAsync());
        var store = await mongo.AddUserAsync("orbitflow", "readWrite");
        using var cluster = new Cluster(broker, quick ? $"{store}&socketTimeoutMS=4000" : store, Settings);
        var ledger = new Ledger(cluster);

        await PlayAsync(
            cluster,
            broker,
            ledger,
            [
                .. quick ? [] : new ServiceFaults(cluster, ledger, Random).All,
                .. new BrokerFaults(cluster, ledger, broker, Random).All,
                .. new StoreFaults(cluster, ledger, mongo, Random).All,
            ]);
    }
}

/// <summary>Five processes on one broker, and one SQLite file.</summary>
[Collection(nameof(OnTheBroker))]
[Trait("Speed", "Slow")]
public sealed class FaultTests(SharedServers servers, ITestOutputHelper output) : FaultRun(output)
{
    [Fact]
    public async Task Faults_LoseNothingAndPublishEachRevisionOnce()
    {
        var broker = await servers.BrokerAsync();
        using var folder = new TempFolder();
        using var disk = SmallDisk.TryMount(folder["disk"], megabytes: 256);
        var file = folder["disk/store.db"];
        using var cluster = new Cluster(broker, $"sqlite:{file}", Settings);
        var ledger = new Ledger(cluster);

        await PlayAsync(
            cluster,
            broker,
            ledger,
            [
                .. new ServiceFaults(cluster, ledger, Random).All,
                new("kill the broker", () => KillBrokerAsync(broker, ledger)),
                new("lock the store", () => LockStoreAsync(cluster, ledger, file)),
                .. disk is null ? [] : new Fault[] { new("fill the disk", () => FillDiskAsync(cluster, ledger, disk)) },
            ]);
    }

    private static async Task FillDiskAsync(Cluster cluster, Ledger ledger, SmallDisk disk)
    {
        await cluster.Store.CompactAsync();
        disk.Fill();
        var refused = ledger.NewEvent();
        await cluster.ReadinessSaysAsync("Tasking", HttpStatusCode.ServiceUnavailable, "disk is full");
        await ledger.PostOnceAsync(refused);
        await ledger.PublishAsync();
        disk.Free();
        await ledger.PostAsync(refused);
    }

    private async Task KillBrokerAsync(RabbitBroker broker, Ledger ledger)
    {
        await ledger.PublishAsync();
        await Task.Delay(Random.Next(100));
        broker.Nodes[0].Kill();
        await ledger.PostAsync();
        await broker.StartAsync();
        await ledger.PublishAsync();
    }

    private async Task LockStoreAsync(Cluster cluster, Ledger ledger, string file)
    {
        await ledger.PostAsync();
        await Task.Delay(Random.Next(60));
        using var storeLock = new SqliteConnection($"Data Source={file};Pooling=false");
        storeLock.Open();
        storeLock.BeginTransaction(deferred: false);
        var tasking = cluster.Nodes["Tasking"].Process;
        var logged = tasking.Output.Length;
        await ledger.PublishAsync();
        await Wait.UntilAsync(
            () => Task.FromResult(tasking.Output[logged..].Contains("the store is unavailable", StringComparison.Ordinal)),
            "the outage has outlasted the store's own retries",
            everyMilliseconds: 200);
    }
}
