using Orbitflow.Tests;

[assembly: AssemblyFixture(typeof(SharedServers))]

namespace Orbitflow.Tests;

/// <summary>Tests on the shared broker take turns, since the names of Orbitflow's queues are fixed.</summary>
[CollectionDefinition(nameof(OnTheBroker))]
public sealed class OnTheBroker;

/// <summary>One broker and one MongoDB for all tests, each started when a test first asks. Where there is none, that test skips.</summary>
public sealed class SharedServers : IDisposable
{
    /// <summary>Low, so that a small mission can pass it.</summary>
    internal const int MaxMessageBytes = 64 << 10;

    private readonly Lazy<RabbitBroker> broker = new(() => new(nodes: 1, $"max_message_size = {MaxMessageBytes}"));
    private readonly Lazy<MongoServers> mongo = new(() => new());

    public void Dispose()
    {
        (broker.IsValueCreated ? broker.Value : null)?.Dispose();
        (mongo.IsValueCreated ? mongo.Value : null)?.Dispose();
    }

    internal static string NewDatabaseName() => $"orbitflow-test-{Guid.NewGuid():N}";

    internal async Task<RabbitBroker> BrokerAsync()
    {
        Assert.SkipUnless(RabbitBroker.IsInstalled, ServerPrograms.Lacking("rabbitmq-server"));
        await broker.Value.StartAsync();
        return broker.Value;
    }

    internal async Task<MongoServers> MongoAsync()
    {
        Assert.SkipUnless(MongoServers.IsInstalled, ServerPrograms.Lacking("mongod"));
        await mongo.Value.StartAsync();
        return mongo.Value;
    }

    /// <summary>The address of an empty database.</summary>
    internal async Task<string> NewDatabaseAsync() => (await MongoAsync()).AddressOf(NewDatabaseName());
}
