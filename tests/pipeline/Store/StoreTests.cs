using MongoDB.Driver;

namespace Orbitflow.Tests;

public sealed class SqliteStoreTests : StoreContract
{
    private readonly TempFolder folder = new();

    protected override string Address => $"sqlite:{folder["a store; of 'ours'.db"]}";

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

/// <summary>Each test makes a database of its own on the server, and drops it.</summary>
public sealed class MongoStoreTests : StoreContract
{
    private static readonly string Server = Environment.GetEnvironmentVariable("ORBITFLOW_TEST_MONGODB");

    private readonly string database = $"orbitflow-test-{Guid.NewGuid():N}";

    protected override string Address
    {
        get
        {
            Assert.SkipWhen(string.IsNullOrEmpty(Server), "ORBITFLOW_TEST_MONGODB does not hold a MongoDB connection string.");
            var url = new MongoUrlBuilder(Server);
            url.AuthenticationSource ??= url.Username is null ? null : url.DatabaseName ?? "admin";
            url.DatabaseName = database;
            return url.ToString();
        }
    }

    public override async ValueTask DisposeAsync()
    {
        await base.DisposeAsync();
        if (!string.IsNullOrEmpty(Server))
        {
            using var client = new MongoClient(Address);
            await client.DropDatabaseAsync(database);
        }
    }
}
