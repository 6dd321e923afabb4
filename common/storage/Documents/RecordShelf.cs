using System.Text.Json;
using Orbitflow.Contracts;

namespace Orbitflow.Storage;

/// <summary>Records of one type, kept as JSON documents.</summary>
/// <param name="documents">The store.</param>
/// <param name="shelf">Where they are kept.</param>
/// <param name="isBusy">Which of them have unfinished work.</param>
/// <param name="checkNewKey">Throws if an update may not make a record with that key.</param>
internal sealed class RecordShelf<T>(
    IDocumentStore documents, Shelf shelf, Func<T, bool>? isBusy = null, Func<string, Task>? checkNewKey = null)
    where T : class
{
    private Tuple<byte[], T>? lastWritten;

    /// <summary>Whether the record last written is handed back without parsing, which spares a short command compiling a reader.</summary>
    public bool RecallsLastWrite { get; init; }

    public async Task<T?> GetAsync(string key) => await documents.GetAsync(shelf, key) is { } document ? Read(document) : null;

    /// <summary>Those that exist, by their keys.</summary>
    public async Task<Dictionary<string, T>> GetManyAsync(IReadOnlyList<string> keys)
    {
        Dictionary<string, T> found = [];
        foreach (var batch in keys.Distinct().InBatches(_ => 0))
        {
            foreach (var document in await documents.GetManyAsync(shelf, batch))
            {
                found[document.Key] = Read(document);
            }
        }

        return found;
    }

    /// <returns>False if any of the keys was taken. The others are added all the same.</returns>
    public Task<bool> TryAddManyAsync(IEnumerable<(string Key, T Record)> records) =>
        documents.TryAddManyAsync(shelf, [.. records.Select(each => Write(each.Key, 1, each.Record))]);

    public Task<bool> TryAddAsync(string key, T record) => documents.TryWriteAsync(shelf, Write(key, 1, record));

    /// <summary>
    /// Compare-and-swap: <paramref name="change"/> runs again whenever another writer came first, and returns null to write nothing.
    /// </summary>
    /// <returns>What was written, if anything.</returns>
    public async Task<T?> UpdateAsync(string key, Func<T?, T?> change)
    {
        while (true)
        {
            var document = await documents.GetAsync(shelf, key);
            var changed = change(document is null ? null : Read(document));
            if (document is null && changed is not null && checkNewKey is not null)
            {
                await checkNewKey(key);
            }

            if (changed is null || await documents.TryWriteAsync(shelf, Write(key, (document?.Version ?? 0) + 1, changed)))
            {
                return changed;
            }
        }
    }

    /// <summary>Deletes the record if <paramref name="condition"/> holds and nobody has changed it meanwhile.</summary>
    public async Task<bool> DeleteAsync(string key, Func<T, bool>? condition = null) =>
        await documents.GetAsync(shelf, key) is { } document
        && (condition is null || condition(Read(document)))
        && await documents.TryDeleteAsync(shelf, key, document.Version);

    public async Task<IReadOnlyList<T>> ListAsync(KeyRange range) => [.. (await documents.ListAsync(shelf, range)).Select(Read)];

    /// <summary>The whole range, a page at a time.</summary>
    public async IAsyncEnumerable<T> ScanAsync(KeyRange range)
    {
        IReadOnlyList<Document> page;
        do
        {
            page = await documents.ListAsync(shelf, range);
            foreach (var document in page)
            {
                range = range with { After = document.Key };
                yield return Read(document);
            }
        }
        while (page.Count == range.Limit);
    }

    private T Read(Document document)
    {
        if (lastWritten is var (body, record) && body.AsSpan().SequenceEqual(document.ReadBody()))
        {
            return record;
        }

        try
        {
            return JsonSerializer.Deserialize<T>(document.ReadBody(), OrbitflowJson.Compact) ?? throw new JsonException("it is null");
        }
        catch (JsonException fault)
        {
            throw new StoreException($"record {document.Key} in {shelf} is damaged: {fault.Message}", fault);
        }
    }

    private Document Write(string key, long version, T record)
    {
        var body = JsonSerializer.SerializeToUtf8Bytes(record, CompiledJson.ForWriting);
        lastWritten = RecallsLastWrite ? new(body, record) : null;
        return new(key, version, body, isBusy?.Invoke(record) ?? false);
    }
}
