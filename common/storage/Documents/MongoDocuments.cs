using MongoDB.Bson;
using MongoDB.Driver;

namespace Orbitflow.Storage;

/// <summary>Documents in MongoDB, written to a majority and read from the primary.</summary>
internal sealed class MongoDocuments(string address, StoreUse use) : IDocumentStore
{
    private readonly MongoConnection server = new(address);

    public TimeSpan Patience => server.Patience;

    public Task PrepareAsync() => use.Creates()
        ? server.WriteAsync(Shelf.Missions, call => call.Collection.Indexes.CreateOneAsync(
            new CreateIndexModel<BsonDocument>(new BsonDocument { ["busy"] = 1, ["_id"] = 1 }), cancellationToken: call.Deadline))
        : GetAsync(Shelf.Missions, "");

    public Task<Document?> GetAsync(Shelf shelf, string key) => server.ReadAsync(shelf, async call =>
    {
        var found = await call.Collection.Find(call.Session, new BsonDocument("_id", key)).FirstOrDefaultAsync(call.Deadline);
        return found is null ? null : Read(found);
    });

    public Task<IReadOnlyList<Document>> GetManyAsync(Shelf shelf, IReadOnlyList<string> keys) =>
        server.ReadAsync<IReadOnlyList<Document>>(shelf, async call =>
            (await call.Collection.Find(call.Session, Among(keys), new() { BatchSize = keys.Count + 1 }).ToListAsync(call.Deadline))
                .ConvertAll(Read));

    public Task<bool> TryWriteAsync(Shelf shelf, Document document) => document.Version == 1
        ? TryAddManyAsync(shelf, [document])
        : WriteAsync(shelf, async call =>
        {
            var before = At(document.Key, document.Version - 1);
            var outcome = await call.Collection.ReplaceOneAsync(call.Session, before, Write(document), cancellationToken: call.Deadline);
            return outcome.MatchedCount == 1;
        });

    public Task<bool> TryAddManyAsync(Shelf shelf, IReadOnlyList<Document> documents) => WriteAsync(shelf, async call =>
    {
        try
        {
            await call.Collection.InsertManyAsync(call.Session, documents.Select(Write), new() { IsOrdered = false }, call.Deadline);
            return true;
        }
        catch (MongoBulkWriteException fault) when (MongoErrors.IsOnlyAClash(fault))
        {
            return false;
        }
    });

    public Task<bool> TryDeleteAsync(Shelf shelf, string key, long version) => WriteAsync(shelf, async call =>
        (await call.Collection.DeleteOneAsync(call.Session, At(key, version), cancellationToken: call.Deadline)).DeletedCount == 1);

    public Task DeleteManyAsync(Shelf shelf, IReadOnlyList<string> keys) =>
        WriteAsync(shelf, call => call.Collection.DeleteManyAsync(call.Session, Among(keys), cancellationToken: call.Deadline));

    public Task<IReadOnlyList<Document>> ListAsync(Shelf shelf, KeyRange range) =>
        server.ReadAsync<IReadOnlyList<Document>>(shelf, async call =>
            (await Find(call, range).ToListAsync(call.Deadline)).ConvertAll(Read));

    public Task<IReadOnlyList<string>> ListKeysAsync(Shelf shelf, KeyRange range) =>
        server.ReadAsync<IReadOnlyList<string>>(shelf, async call =>
            (await Find(call, range).Project(new BsonDocument("_id", 1)).ToListAsync(call.Deadline))
                .ConvertAll(found => found["_id"].AsString));

    public async Task<long?> FreeBytesAsync()
    {
        try
        {
            var figures = await server.ReadAsync(Shelf.Probes, call =>
                call.Collection.Database.RunCommandAsync<BsonDocument>(new BsonDocument("dbStats", 1), cancellationToken: call.Deadline));
            var totalBytes = figures.GetValue("fsTotalSize", 0).ToInt64();
            return totalBytes > 0 ? totalBytes - figures["fsUsedSize"].ToInt64() : null;
        }
        catch (StoreRefusedException)
        {
            // Planning does not need the right to dbStats, so a role may well lack it.
            return null;
        }
    }

    /// <summary>MongoDB fills the space of deleted documents again by itself.</summary>
    public Task<long> CompactAsync() => Task.FromResult(0L);

    public void Dispose() => server.Dispose();

    private static BsonDocument At(string key, long version) => new() { ["_id"] = key, ["version"] = version };

    private static BsonDocument Among(IReadOnlyList<string> keys) => new("_id", new BsonDocument("$in", new BsonArray(keys)));

    private static IFindFluent<BsonDocument, BsonDocument> Find(MongoCall call, KeyRange range)
    {
        var filter = new BsonDocument("_id", new BsonDocument { ["$gt"] = range.After, ["$lt"] = range.Before })
            .Add("busy", true, range.BusyOnly);
        return call.Collection.Find(call.Session, filter).Sort(new BsonDocument("_id", range.Descending ? -1 : 1)).Limit(range.Limit);
    }

    private static Document Read(BsonDocument stored) => new(
        stored["_id"].AsString,
        stored["version"].ToInt64(),
        stored["body"].AsByteArray,
        stored["busy"].AsBoolean,
        stored["format"].ToInt32());

    private static BsonDocument Write(Document document) => new()
    {
        ["_id"] = document.Key,
        ["version"] = document.Version,
        ["format"] = document.Format,
        ["busy"] = document.Busy,
        ["body"] = document.Body,
    };

    private Task<T> WriteAsync<T>(Shelf shelf, Func<MongoCall, Task<T>> call) =>
        use == StoreUse.ReadOnly ? throw StoreRefusedException.OpenedToRead() : server.WriteAsync(shelf, call);
}
