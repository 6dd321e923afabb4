namespace Orbitflow.Tests;

/// <summary>Passes every call on to a real store and counts it. A test may step in around the writes.</summary>
internal class WatchedDocuments(IDocumentStore inner) : IDocumentStore
{
    private int calls;

    public int Calls => calls;

    public Task PrepareAsync() => inner.PrepareAsync();

    public Task<Document> GetAsync(Shelf shelf, string key) => Count(inner.GetAsync(shelf, key));

    public Task<IReadOnlyList<Document>> GetManyAsync(Shelf shelf, IReadOnlyList<string> keys) => Count(inner.GetManyAsync(shelf, keys));

    public Task<bool> TryWriteAsync(Shelf shelf, Document document) => Count(WriteAsync(shelf, () => inner.TryWriteAsync(shelf, document)));

    public Task<bool> TryAddManyAsync(Shelf shelf, IReadOnlyList<Document> documents) =>
        Count(WriteAsync(shelf, () => inner.TryAddManyAsync(shelf, documents)));

    public Task<bool> TryDeleteAsync(Shelf shelf, string key, long version) => Count(inner.TryDeleteAsync(shelf, key, version));

    public Task DeleteManyAsync(Shelf shelf, IReadOnlyList<string> keys) => Count(inner.DeleteManyAsync(shelf, keys));

    public Task<IReadOnlyList<Document>> ListAsync(Shelf shelf, KeyRange range) => Count(inner.ListAsync(shelf, range));

    public Task<IReadOnlyList<string>> ListKeysAsync(Shelf shelf, KeyRange range) => Count(inner.ListKeysAsync(shelf, range));

    public Task<long?> FreeBytesAsync() => inner.FreeBytesAsync();

    public Task<long> CompactAsync() => inner.CompactAsync();

    public void Dispose() => inner.Dispose();

    protected virtual Task<bool> WriteAsync(Shelf shelf, Func<Task<bool>> write) => write();

    private T Count<T>(T call)
    {
        Interlocked.Increment(ref calls);
        return call;
    }
}
