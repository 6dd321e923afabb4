using System.Net;
using Orbitflow.Hosting;

namespace Orbitflow.Tests;

/// <summary>What can befall a cluster of three brokers. With one node gone, events must be answered before it comes back.</summary>
internal sealed class BrokerFaults(Cluster cluster, Ledger ledger, RabbitBroker broker, Random random)
{
    public IEnumerable<Fault> All =>
    [
        new("kill a queue's leader", () => LoseLeaderAsync(node => node.Kill(), node => node.StartAsync())),
        new("pause a queue's leader", () => LoseLeaderAsync(node => node.Pause(), ResumeAsync)),
        new("lose the broker's majority", LoseMajorityAsync),
        new("cut a service off from the broker", CutAsync),
        new("memory alarm", MemoryAlarmAsync),
    ];

    private static Task ResumeAsync(RabbitNode node)
    {
        node.Resume();
        return node.StartAsync();
    }

    private async Task LoseLeaderAsync(Action<RabbitNode> strike, Func<RabbitNode, Task> mendAsync)
    {
        var leader = await LeaderOfEventsAsync();
        await ledger.PublishAsync();
        await Task.Delay(random.Next(100));
        strike(leader);
        await ledger.PostAsync();
        await ledger.PublishAsync();
        await ledger.AnsweredAsync();
        await mendAsync(leader);
    }

    private async Task LoseMajorityAsync()
    {
        var lost = broker.Nodes.OrderBy(_ => random.Next()).Take(2).ToList();
        await ledger.PublishAsync();
        lost.ForEach(node => node.Pause());
        await ledger.PostAsync();
        await Task.Delay(BusAddress.Heartbeat * 2.5);
        await Task.WhenAll(lost.Select(ResumeAsync));
        await ledger.PublishAsync();
    }

    private async Task CutAsync()
    {
        var service = Cluster.Names[random.Next(Cluster.Names.Length)];
        cluster.Nodes[service].BrokerWires.ForEach(wire => wire.Cut = true);
        await ledger.PostAsync();
        await ledger.PublishAsync();
        await cluster.ReadinessSaysAsync(service, HttpStatusCode.ServiceUnavailable, "the bus is unavailable");
        await Task.Delay(random.Next(1 + (3 * (int)BusAddress.Heartbeat.TotalMilliseconds)));
        cluster.Nodes[service].BrokerWires.ForEach(wire => wire.Cut = false);
    }

    private async Task MemoryAlarmAsync()
    {
        var node = broker.Nodes[random.Next(broker.Nodes.Count)];
        await node.ControlAsync("set_vm_memory_high_watermark", "absolute", "1MB");
        await cluster.ReadinessSaysAsync("Tasking", HttpStatusCode.ServiceUnavailable, "low on memory");
        await ledger.PostAsync();
        await node.ControlAsync("set_vm_memory_high_watermark", "0.6");
        await ledger.PublishAsync();
    }

    private async Task<RabbitNode> LeaderOfEventsAsync()
    {
        RabbitNode leader = null;
        await Wait.UntilAsync(
            async () =>
            {
                var queues = await broker.AnyUp.ControlAsync("list_queues", "name", "leader", "online");
                var columns = queues.Split('\n').Select(line => line.Split('\t')).FirstOrDefault(row => row[0] == RabbitTopology.Events);
                leader = broker.Nodes.Find(node => node.Name == columns?[1]);
                return leader is not null && broker.Nodes.All(node => columns[2].Contains(node.Name, StringComparison.Ordinal));
            },
            "the queue of events has a leader, and a member on every node");
        return leader;
    }
}
