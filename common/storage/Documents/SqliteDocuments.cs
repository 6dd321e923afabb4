using Microsoft.Data.Sqlite;

namespace Orbitflow.Storage;

/// <summary>Documents in one SQLite file, which the processes of one machine may share.</summary>
internal sealed class SqliteDocuments(string path, StoreUse use) : IDocumentStore
{
    private const string Columns = "key, version, body, busy, format";
    private const int Busy = 5, Locked = 6, IOError = 10, DiskFull = 13, LockProtocol = 15;

    private readonly SemaphoreSlim turn = new(1);
    private readonly SqliteConnection connection = new(new SqliteConnectionStringBuilder
    {
        DataSource = path,
        Mode = use.Creates() ? SqliteOpenMode.ReadWriteCreate : SqliteOpenMode.ReadWrite,
        Pooling = false,
        DefaultTimeout = 2,
    }.ConnectionString);

    public Task PrepareAsync() => RunAsync(command =>
    {
        if (use.Creates())
        {
            Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!);
        }

        connection.Open();

        // SQLite's own wait wakes within milliseconds; the driver's sleeps 150 ms at a time.
        command.CommandText = "PRAGMA busy_timeout = 2000;";
        command.ExecuteNonQuery();
        command.CommandText = use switch
        {
            StoreUse.Shared => "PRAGMA journal_mode = WAL;" + Schema(),
            StoreUse.Private => "PRAGMA page_size = 16384; PRAGMA journal_mode = MEMORY; PRAGMA synchronous = OFF;" + Schema(),
            _ => "SELECT key FROM Missions LIMIT 0;",
        };
        return command.ExecuteNonQuery();
    });

    public async Task<Document?> GetAsync(Shelf shelf, string key) =>
        (await RunAsync(command => Query(command, $"SELECT {Columns} FROM {shelf} WHERE key = $1", key))).SingleOrDefault();

    public Task<bool> TryWriteAsync(Shelf shelf, Document document) => RunAsync(command =>
    {
        if (use == StoreUse.Shared)
        {
            // Only missions and runs commit to anything. Flushing one of them also flushes all that the log holds before it.
            command.CommandText = $"PRAGMA synchronous = {(shelf is Shelf.Missions or Shelf.Runs ? "FULL" : "NORMAL")}";
            command.ExecuteNonQuery();
        }

        var sql = document.Version == 1
            ? $"INSERT INTO {shelf} ({Columns}) VALUES ($1, $2, $3, $4, $5) ON CONFLICT DO NOTHING"
            : $"UPDATE {shelf} SET version = $2, body = $3, busy = $4, format = $5 WHERE key = $1 AND version = $2 - 1";
        return Bind(command, sql, document.Key, document.Version, document.Body, document.Busy, document.Format).ExecuteNonQuery() == 1;
    });

    public Task<bool> TryDeleteAsync(Shelf shelf, string key, long version) =>
        RunAsync(command => Bind(command, $"DELETE FROM {shelf} WHERE key = $1 AND version = $2", key, version).ExecuteNonQuery() == 1);

    public Task<IReadOnlyList<Document>> ListAsync(Shelf shelf, KeyRange range) => RunAsync<IReadOnlyList<Document>>(command => Query(
        command,
        $"SELECT {Columns} FROM {shelf} WHERE key > $1 AND key < $2 {(range.BusyOnly ? "AND busy" : "")} "
            + $"ORDER BY key {(range.Descending ? "DESC" : "")} LIMIT $3",
        range.After,
        range.Before,
        range.Limit));

    public void Dispose()
    {
        turn.Wait();
        connection.Dispose();
        turn.Release();
    }

    private static string Schema() =>
        string.Concat(Enum.GetNames<Shelf>().Select(table => $"""
            CREATE TABLE IF NOT EXISTS {table} (
                key TEXT PRIMARY KEY, version INTEGER NOT NULL, format INTEGER NOT NULL, busy INTEGER NOT NULL, body BLOB NOT NULL);
            """))
        + "CREATE INDEX IF NOT EXISTS BusyMissions ON Missions (key) WHERE busy;";

    private static SqliteCommand Bind(SqliteCommand command, string sql, params object[] values)
    {
        command.CommandText = sql;
        for (var index = 0; index < values.Length; index++)
        {
            command.Parameters.AddWithValue($"${index + 1}", values[index]);
        }

        return command;
    }

    private static List<Document> Query(SqliteCommand command, string sql, params object[] values)
    {
        using var rows = Bind(command, sql, values).ExecuteReader();
        List<Document> documents = [];
        while (rows.Read())
        {
            documents.Add(new(rows.GetString(0), rows.GetInt64(1), rows.GetFieldValue<byte[]>(2), rows.GetBoolean(3), rows.GetInt32(4)));
        }

        return documents;
    }

    private async Task<T> RunAsync<T>(Func<SqliteCommand, T> call)
    {
        await turn.WaitAsync();
        try
        {
            using var command = connection.CreateCommand();
            return call(command);
        }
        catch (SqliteException fault)
        {
            throw fault.SqliteErrorCode is Busy or Locked or IOError or DiskFull or LockProtocol
                ? new StoreUnavailableException(fault)
                : new StoreException($"{path} cannot be used as a store: {fault.Message}", fault);
        }
        finally
        {
            turn.Release();
        }
    }
}
