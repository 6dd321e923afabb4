using MongoDB.Bson;

namespace Orbitflow.Tests;

/// <summary>The server's own fail point makes each error, for one client only. It holds one at a time, so these tests take turns.</summary>
[Trait("Speed", "Slow")]
public sealed class MongoErrorTests(SharedServers servers) : IAsyncLifetime
{
    private static readonly Document First = new("key", 1, [1]);

    private readonly string name = SharedServers.NewDatabaseName();
    private MongoServers mongo;
    private MongoServers ownServer;

    /// <summary>Some errors make the driver forget the server until its next heartbeat, which by default is 10 s away.</summary>
    private string Address => $"{mongo.AddressOf(name)}&appName={name}&heartbeatFrequencyMS=500&serverSelectionTimeoutMS=30000";

    public async ValueTask InitializeAsync() => mongo = await servers.MongoAsync();

    public async ValueTask DisposeAsync()
    {
        ownServer?.Dispose();
        if (mongo != ownServer)
        {
            await mongo.RunAsync(new() { ["configureFailPoint"] = "failCommand", ["mode"] = "off" });
        }
    }

    [Theory]
    [InlineData(10107, typeof(StoreUnavailableException))]
    [InlineData(11602, typeof(StoreUnavailableException))]
    [InlineData(14031, typeof(StoreUnavailableException))]
    [InlineData(13, typeof(StoreRefusedException))]
    [InlineData(2, typeof(StoreException))]
    public async Task Errors_AreSortedByTheirCode(int code, Type expected)
    {
        using var documents = new MongoDocuments(Address, StoreUse.Shared);
        await FailAsync(["insert", "find"], new("errorCode", code));

        await Assert.ThrowsAsync(expected, () => documents.TryWriteAsync(Shelf.Runs, First));
        await Assert.ThrowsAsync(expected, () => documents.GetAsync(Shelf.Runs, "key"));
    }

    [Theory]
    [InlineData(64)]
    [InlineData(189)]
    public async Task AWriteThatNoMajorityConfirmed_IsAnOutage_EvenWithADuplicateKey(int code)
    {
        using var documents = new MongoDocuments(Address, StoreUse.Shared);
        await documents.TryWriteAsync(Shelf.Runs, First);
        var unconfirmed = new BsonDocument { ["code"] = code, ["errmsg"] = "late", ["errInfo"] = new BsonDocument("wtimeout", true) };
        await FailAsync(["insert", "update", "delete"], new("writeConcernError", unconfirmed));

        Func<Task>[] writes =
        [
            () => documents.TryWriteAsync(Shelf.Runs, First),
            () => documents.TryWriteAsync(Shelf.Runs, First with { Key = "other" }),
            () => documents.TryWriteAsync(Shelf.Runs, First with { Version = 2 }),
            () => documents.TryDeleteAsync(Shelf.Runs, "key", 2),
        ];
        foreach (var write in writes)
        {
            Assert.Contains("majority", (await Assert.ThrowsAsync<StoreUnavailableException>(write)).Message);
        }
    }

    [Fact]
    public async Task ALoginThatIsCutOff_IsAnOutage_AndAWrongPasswordIsNot()
    {
        var wrong = Address.Replace(MongoServers.Password, "wrong-password", StringComparison.Ordinal);
        var refusal = await Assert.ThrowsAsync<StoreRefusedException>(() => PlanningStore.OpenAsync(wrong));
        await FailAsync(["saslContinue"], new("closeConnection", true));
        using var documents = new MongoDocuments(Address, StoreUse.Shared);

        await Assert.ThrowsAsync<StoreUnavailableException>(documents.PrepareAsync);
        Assert.Contains("password", refusal.Message);
        Assert.DoesNotContain("wrong-password", refusal.Message);
    }

    [Fact]
    public async Task AMissingRight_IsNamed_WithoutTheCommand()
    {
        var reader = await mongo.AddUserAsync(name, "read");

        var refusal = await Assert.ThrowsAsync<StoreRefusedException>(() => PlanningStore.OpenAsync(reader, StoreUse.Shared));

        Assert.Contains($"no right to write {name}.missions", refusal.Message);
        Assert.DoesNotContain("{", refusal.Message);
    }

    [Fact]
    public async Task ACallThatHangs_EndsAtItsDeadline_AndThoseBehindItFailAtOnce()
    {
        await MakeReadsHangAsync("runs");
        using var counted = new WatchedDocuments(new MongoDocuments($"{Address}&socketTimeoutMS=500", StoreUse.Shared));
        using var documents = new RetryingDocuments(counted, patience: TimeSpan.Zero);

        await Assert.ThrowsAsync<StoreUnavailableException>(() => documents.GetAsync(Shelf.Runs, "key").WaitAsync(Wait.Patience));
        for (var behind = 0; behind < 50; behind++)
        {
            await Assert.ThrowsAsync<StoreUnavailableException>(() => documents.GetAsync(Shelf.Runs, "key"));
        }

        Assert.InRange(counted.Calls, 1, 10);
    }

    [Fact]
    public async Task Records_AreWrittenWhileReadsOfArtifactsQueueUp()
    {
        await MakeReadsHangAsync("chunks");
        using var documents = new MongoDocuments($"{Address}&maxPoolSize=4&socketTimeoutMS=170000", StoreUse.Shared);
        var reads = Enumerable.Range(0, 1000).Select(number => documents.GetAsync(Shelf.Chunks, $"{number}")).ToList();

        Assert.True(await documents.TryWriteAsync(Shelf.Runs, First));

        Assert.DoesNotContain(reads, read => read.IsCompleted);
    }

    /// <summary>On a server of the test's own, since a fail point cannot be turned off while it holds a call.</summary>
    private async Task MakeReadsHangAsync(string collection)
    {
        mongo = ownServer = new();
        await mongo.StartAsync();
        await FailAsync(["find"], new() { ["blockConnection"] = true, ["blockTimeMS"] = 600_000, ["namespace"] = $"{name}.{collection}" });
    }

    private Task<BsonDocument> FailAsync(string[] commands, BsonDocument how) => mongo.RunAsync(new()
    {
        ["configureFailPoint"] = "failCommand",
        ["mode"] = "alwaysOn",
        ["data"] = how.Add("failCommands", new BsonArray(commands)).Add("appName", name),
    });
}
