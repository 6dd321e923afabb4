using MongoDB.Driver;

namespace Orbitflow.Tests;

[Trait("Speed", "Slow")]
public sealed class SqliteStoreTests : StoreContract
{
    private readonly TempFolder folder = new();

    protected override Task<string> NewAddressAsync() => Task.FromResult($"sqlite:{folder["a store; of 'ours'.db"]}");

    [Theory]
    [InlineData("absent.db", "there is no store")]
    [InlineData("text.db", "cannot be used as a store")]
    public async Task Open_WhatIsNoStore_SaysSo(string file, string problem)
    {
        folder.Write("text.db", new string('x', 2000));

        Assert.Contains(problem, (await Assert.ThrowsAsync<StoreException>(() => PlanningStore.OpenAsync(folder[file]))).Message);
        Assert.False(File.Exists(folder["absent.db"]));
    }

    public override async ValueTask DisposeAsync()
    {
        await base.DisposeAsync();
        folder.Dispose();
    }
}

/// <summary>Each test makes a database of its own and drops it, on the server that ORBITFLOW_TEST_MONGODB names or a private one.</summary>
[Trait("Speed", "Slow")]
public sealed class MongoStoreTests(SharedServers servers) : StoreContract
{
    private static readonly string Server = Environment.GetEnvironmentVariable("ORBITFLOW_TEST_MONGODB");

    protected override async Task<string> NewAddressAsync()
    {
        if (string.IsNullOrEmpty(Server))
        {
            return await servers.NewDatabaseAsync();
        }

        var url = new MongoUrlBuilder(Server);
        url.AuthenticationSource ??= url.Username is null ? null : url.DatabaseName ?? "admin";
        url.DatabaseName = SharedServers.NewDatabaseName();
        return url.ToString();
    }

    public override async ValueTask DisposeAsync()
    {
        await base.DisposeAsync();
        if (Address is not null)
        {
            using var client = new MongoClient(Address);
            await client.DropDatabaseAsync(new MongoUrl(Address).DatabaseName);
        }
    }
}
