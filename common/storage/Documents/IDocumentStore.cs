namespace Orbitflow.Storage;

/// <summary>All that Orbitflow asks of a database. Each call is atomic on one document, and there are no transactions.</summary>
internal interface IDocumentStore : IDisposable
{
    /// <summary>Connects. For a use that creates, also makes the tables and indexes that are missing.</summary>
    Task PrepareAsync();

    Task<Document?> GetAsync(Shelf shelf, string key);

    /// <summary>Those that exist, in any order.</summary>
    Task<IReadOnlyList<Document>> GetManyAsync(Shelf shelf, IReadOnlyList<string> keys);

    /// <summary>Inserts each whose key is absent, at whatever version it has. False if any was not absent.</summary>
    Task<bool> TryAddManyAsync(Shelf shelf, IReadOnlyList<Document> documents);

    /// <summary>
    /// Version 1 is inserted if the key is absent; any other replaces the version before it. False if that does not hold.
    /// </summary>
    Task<bool> TryWriteAsync(Shelf shelf, Document document);

    /// <summary>Deletes the document if it is still at that version.</summary>
    Task<bool> TryDeleteAsync(Shelf shelf, string key, long version);

    /// <summary>At whatever version they are.</summary>
    Task DeleteManyAsync(Shelf shelf, IReadOnlyList<string> keys);

    /// <summary>In the order of the keys' bytes.</summary>
    Task<IReadOnlyList<Document>> ListAsync(Shelf shelf, KeyRange range);

    /// <summary>Likewise, without reading the bodies.</summary>
    Task<IReadOnlyList<string>> ListKeysAsync(Shelf shelf, KeyRange range);

    /// <summary>On the disk that holds the store, if that can be known.</summary>
    Task<long?> FreeBytesAsync();

    /// <summary>Gives the space of deleted documents back to the disk, and says how many bytes that was.</summary>
    Task<long> CompactAsync();
}

/// <param name="Key">ASCII.</param>
/// <param name="Version">Counts the writes.</param>
/// <param name="Body">JSON, or part of a compressed artifact.</param>
/// <param name="Busy">Indexed, so that unfinished work is found without a scan.</param>
/// <param name="Format">The version of the body's layout.</param>
internal sealed record Document(string Key, long Version, byte[] Body, bool Busy = false, int Format = Document.CurrentFormat)
{
    public const int CurrentFormat = 1;

    public byte[] ReadBody() => Format == CurrentFormat
        ? Body
        : throw new StoreException($"record {Key} has format {Format}, and this version of Orbitflow reads format {CurrentFormat}");
}

/// <summary>The keys strictly between two others. The defaults cover every key.</summary>
internal sealed record KeyRange(
    string After = "", string Before = KeyRange.End, int Limit = 500, bool Descending = false, bool BusyOnly = false)
{
    public const string End = "\x7f";

    /// <summary>The keys that begin with this one and a slash. The digit 0 follows the slash in ASCII.</summary>
    public static KeyRange Under(string key) => new($"{key}/", $"{key}0");
}
