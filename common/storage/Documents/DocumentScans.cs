namespace Orbitflow.Storage;

/// <summary>Walks a shelf a page at a time, so that no one call is long.</summary>
internal static class DocumentScans
{
    public static async IAsyncEnumerable<IReadOnlyList<string>> ScanKeysAsync(this IDocumentStore documents, Shelf shelf, KeyRange range)
    {
        while (await documents.ListKeysAsync(shelf, range) is [.., var last] page)
        {
            yield return page;
            range = range with { After = last };
        }
    }

    public static async IAsyncEnumerable<IReadOnlyList<Document>> ScanAsync(this IDocumentStore documents, Shelf shelf)
    {
        var range = new KeyRange(Limit: shelf is Shelf.Chunks or Shelf.Outbox or Shelf.Webhooks ? 8 : 100);
        while (await documents.ListAsync(shelf, range) is [.., var last] page)
        {
            yield return page;
            range = range with { After = last.Key };
        }
    }
}
