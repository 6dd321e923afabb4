using System.Runtime.CompilerServices;

namespace Orbitflow.Storage;

public enum StoreUse
{
    /// <summary>A store that must be there already, as for pruning.</summary>
    Existing,

    /// <summary>Made if absent, durable, and open to other processes.</summary>
    Shared,

    /// <summary>One command's own file, which is thrown away if that command fails, and so is never flushed.</summary>
    Private,

    /// <summary>As <see cref="Existing"/>, but nothing is written, so that the right to read is enough.</summary>
    ReadOnly,
}

internal static class StoreAddress
{
    private const string Sqlite = "sqlite:";

    public static async Task<IDocumentStore> ConnectAsync(string address, StoreUse use)
    {
        IDocumentStore documents = use == StoreUse.Private ? new SqliteDocuments(FileOf(address, use), use) : WithRetries(address, use);
        try
        {
            await documents.PrepareAsync();
            return documents;
        }
        catch
        {
            documents.Dispose();
            throw;
        }
    }

    public static bool Creates(this StoreUse use) => use is StoreUse.Shared or StoreUse.Private;

    // Kept apart so that a private store never loads Polly or the MongoDB driver.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static RetryingDocuments WithRetries(string address, StoreUse use)
    {
        if (!address.StartsWith("mongodb://", StringComparison.Ordinal) && !address.StartsWith("mongodb+srv://", StringComparison.Ordinal))
        {
            return new(new SqliteDocuments(FileOf(address, use), use));
        }

        var server = new MongoDocuments(address, use);
        return new(server, server.Patience);
    }

    private static string FileOf(string address, StoreUse use)
    {
        var named = address.StartsWith(Sqlite, StringComparison.Ordinal);
        var path = named ? address[Sqlite.Length..] : address;
        if (path.Length == 0 || (!named && (use.Creates() || address.Contains("://", StringComparison.Ordinal))))
        {
            throw new StoreException("the store's address must be sqlite:PATH or mongodb://HOST/DATABASE");
        }

        path = Directory.Exists(path) ? Path.Combine(path, PlanningStore.FileName) : path;
        return use.Creates() || File.Exists(path) ? path : throw new StoreException($"there is no store at {path}");
    }
}
