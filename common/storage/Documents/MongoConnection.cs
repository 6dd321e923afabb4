using MongoDB.Bson;
using MongoDB.Driver;

namespace Orbitflow.Storage;

internal sealed record MongoCall(IMongoCollection<BsonDocument> Collection, IClientSessionHandle Session, CancellationToken Deadline);

/// <summary>One database's calls, each with a deadline, and never more at once than the driver has connections.</summary>
internal sealed class MongoConnection : IDisposable
{
    private const int MostArtifactCalls = 8;

    /// <summary>A hung primary keeps its sockets open, so only a deadline frees a call to go to its successor.</summary>
    private static readonly TimeSpan DefaultDeadline = TimeSpan.FromSeconds(8);

    private readonly MongoClient client;
    private readonly IMongoDatabase database;
    private readonly TimeSpan deadline;

    // Two lines, so that the renewal of a lease never waits behind a fleet's artifacts.
    private readonly SemaphoreSlim artifactCalls;
    private readonly SemaphoreSlim recordCalls;

    private readonly Lock seeing = new();

    /// <summary>
    /// The latest moment of a replica set's history that a call has seen. Reads wait for it, since a new primary may for an instant
    /// not know what is committed, and an artifact that a record names would then seem to be lost.
    /// </summary>
    private BsonTimestamp? seen;

    public MongoConnection(string address)
    {
        try
        {
            var url = new MongoUrl(address);
            var settings = MongoClientSettings.FromUrl(url);
            deadline = settings.SocketTimeout > TimeSpan.Zero ? settings.SocketTimeout : DefaultDeadline;

            // Shorter than the deadline, so that a missing majority is reported as what it is.
            settings.WriteConcern = WriteConcern.WMajority.With(wTimeout: deadline * 0.75);
            settings.ReadConcern = ReadConcern.Majority;
            settings.ReadPreference = ReadPreference.Primary;
            if (!address.Contains("serverSelectionTimeout", StringComparison.OrdinalIgnoreCase))
            {
                settings.ServerSelectionTimeout = TimeSpan.FromSeconds(3);
            }

            var connections = Math.Clamp(settings.MaxConnectionPoolSize is > 0 and var most ? most : int.MaxValue, 2, 1000);
            artifactCalls = new(Math.Min(connections / 2, MostArtifactCalls));
            recordCalls = new(connections - artifactCalls.CurrentCount);
            client = new(settings);
            database = client.GetDatabase(url.DatabaseName ?? "orbitflow");
        }
        catch (Exception fault) when (fault is MongoConfigurationException or ArgumentException)
        {
            // The driver's message may repeat the password.
            throw new StoreException("the store's address is not a valid MongoDB connection string");
        }
    }

    /// <summary>How long a call is worth trying again: a replica set takes about 12 s to replace a primary that fell silent.</summary>
    public TimeSpan Patience => deadline * 2.5;

    public Task<T> ReadAsync<T>(Shelf shelf, Func<MongoCall, Task<T>> call) => RunAsync("read", shelf, call);

    public Task<T> WriteAsync<T>(Shelf shelf, Func<MongoCall, Task<T>> call) => RunAsync("write", shelf, call);

    public void Dispose() => client.Dispose();

    private async Task<T> RunAsync<T>(string action, Shelf shelf, Func<MongoCall, Task<T>> call)
    {
        var collection = database.GetCollection<BsonDocument>(shelf.ToString().ToLowerInvariant());
        var line = shelf is Shelf.Artifacts or Shelf.Chunks ? artifactCalls : recordCalls;
        if (!await line.WaitAsync(deadline))
        {
            throw Late();
        }

        using var timeout = new CancellationTokenSource(deadline);
        try
        {
            using var session = await client.StartSessionAsync(new() { CausalConsistency = true }, timeout.Token);
            if (seen is { } earlier)
            {
                session.AdvanceOperationTime(earlier);
            }

            var answer = await call(new(collection, session, timeout.Token)).WaitAsync(timeout.Token);
            lock (seeing)
            {
                seen = session.OperationTime?.CompareTo(seen) > 0 ? session.OperationTime : seen;
            }

            return answer;
        }
        catch (OperationCanceledException)
        {
            throw Late();
        }
        catch (Exception fault) when (MongoErrors.Sort(fault, $"{action} {collection.CollectionNamespace}", client.Cluster) is { } sorted)
        {
            throw sorted;
        }
        finally
        {
            line.Release();
        }
    }

    private StoreUnavailableException Late() => new(new TimeoutException($"MongoDB did not answer within {deadline.TotalSeconds} s"));
}
