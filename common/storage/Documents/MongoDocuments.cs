using MongoDB.Bson;
using MongoDB.Driver;

namespace Orbitflow.Storage;

/// <summary>Documents in MongoDB, written to a majority and read from the primary.</summary>
internal sealed class MongoDocuments : IDocumentStore
{
    private readonly MongoClient client;
    private readonly IMongoDatabase database;

    public MongoDocuments(string address)
    {
        try
        {
            var url = new MongoUrl(address);
            var settings = MongoClientSettings.FromUrl(url);
            settings.WriteConcern = WriteConcern.WMajority.With(wTimeout: TimeSpan.FromSeconds(10));
            settings.ReadConcern = ReadConcern.Majority;
            settings.ReadPreference = ReadPreference.Primary;
            if (!address.Contains("serverSelectionTimeout", StringComparison.OrdinalIgnoreCase))
            {
                settings.ServerSelectionTimeout = TimeSpan.FromSeconds(3);
            }

            client = new(settings);
            database = client.GetDatabase(url.DatabaseName ?? "orbitflow");
        }
        catch (Exception fault) when (fault is MongoConfigurationException or ArgumentException)
        {
            // The driver's message may repeat the password.
            throw new StoreException("the store's address is not a valid MongoDB connection string");
        }
    }

    public Task PrepareAsync() => RunAsync(Shelf.Missions, missions =>
        missions.Indexes.CreateOneAsync(new CreateIndexModel<BsonDocument>(new BsonDocument { ["busy"] = 1, ["_id"] = 1 })));

    public Task<Document?> GetAsync(Shelf shelf, string key) => RunAsync(shelf, async collection =>
        await collection.Find(new BsonDocument("_id", key)).FirstOrDefaultAsync() is { } found ? Read(found) : null);

    public Task<bool> TryWriteAsync(Shelf shelf, Document document) => RunAsync(shelf, async collection =>
    {
        var stored = new BsonDocument
        {
            ["_id"] = document.Key,
            ["version"] = document.Version,
            ["format"] = document.Format,
            ["busy"] = document.Busy,
            ["body"] = document.Body,
        };
        if (document.Version > 1)
        {
            return (await collection.ReplaceOneAsync(At(document.Key, document.Version - 1), stored)).MatchedCount == 1;
        }

        try
        {
            await collection.InsertOneAsync(stored);
            return true;
        }
        catch (MongoWriteException clash) when (clash.WriteError?.Category == ServerErrorCategory.DuplicateKey)
        {
            return false;
        }
    });

    public Task<bool> TryDeleteAsync(Shelf shelf, string key, long version) =>
        RunAsync(shelf, async collection => (await collection.DeleteOneAsync(At(key, version))).DeletedCount == 1);

    public Task<IReadOnlyList<Document>> ListAsync(Shelf shelf, KeyRange range) =>
        RunAsync<IReadOnlyList<Document>>(shelf, async collection =>
        {
            var filter = new BsonDocument("_id", new BsonDocument { ["$gt"] = range.After, ["$lt"] = range.Before })
                .Add("busy", true, range.BusyOnly);
            var found = await collection.Find(filter)
                .Sort(new BsonDocument("_id", range.Descending ? -1 : 1)).Limit(range.Limit).ToListAsync();
            return found.ConvertAll(Read);
        });

    public void Dispose() => client.Dispose();

    private static BsonDocument At(string key, long version) => new() { ["_id"] = key, ["version"] = version };

    private static Document Read(BsonDocument stored) => new(
        stored["_id"].AsString,
        stored["version"].ToInt64(),
        stored["body"].AsByteArray,
        stored["busy"].AsBoolean,
        stored["format"].ToInt32());

    private async Task<T> RunAsync<T>(Shelf shelf, Func<IMongoCollection<BsonDocument>, Task<T>> call)
    {
        try
        {
            return await call(database.GetCollection<BsonDocument>(shelf.ToString().ToLowerInvariant()));
        }
        catch (Exception fault) when (fault is MongoAuthenticationException or MongoIncompatibleDriverException)
        {
            throw new StoreException($"MongoDB refused the connection: {fault.Message}", fault);
        }
        catch (TimeoutException fault)
        {
            throw new StoreUnavailableException(new TimeoutException("no MongoDB server answered", fault));
        }
        catch (MongoException fault)
        {
            throw new StoreUnavailableException(fault);
        }
    }
}
