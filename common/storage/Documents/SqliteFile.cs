using Microsoft.Data.Sqlite;

namespace Orbitflow.Storage;

/// <summary>The one connection to a store's file, opened as its use requires. It takes one call at a time.</summary>
internal sealed class SqliteFile(string path, StoreUse use) : IDisposable
{
    private const int Busy = 5, Locked = 6, ReadOnly = 8, IOError = 10, DiskFull = 13, CannotOpen = 14, LockProtocol = 15;

    private readonly SemaphoreSlim turn = new(1);
    private SqliteConnection connection = new();
    private bool onlyReads = use == StoreUse.ReadOnly;

    /// <summary>Set while the file is read without locks, which is sound only for as long as it stays like this.</summary>
    private Appearance? atRest;

    public static string Schema { get; } =
        string.Concat(Enum.GetNames<Shelf>().Select(table => $"""
            CREATE TABLE IF NOT EXISTS {table} (
                key TEXT PRIMARY KEY, version INTEGER NOT NULL, format INTEGER NOT NULL, busy INTEGER NOT NULL, body BLOB NOT NULL);
            """))
        + "CREATE INDEX IF NOT EXISTS BusyMissions ON Missions (key) WHERE busy;";

    public string Folder => Path.GetDirectoryName(Path.GetFullPath(path))!;

    /// <summary>Of the file and its log.</summary>
    public long Bytes => new[] { path, $"{path}-wal" }.Select(name => new FileInfo(name)).Sum(file => file.Exists ? file.Length : 0);

    public Task OpenAsync() => InTurnAsync(() =>
    {
        try
        {
            Open();
        }
        catch (SqliteException fault) when (use == StoreUse.Existing && fault.SqliteErrorCode is ReadOnly or CannotOpen)
        {
            onlyReads = true;
            Open();
        }

        return true;
    });

    /// <param name="query">May run more than once.</param>
    /// <param name="ifNoTable">A store of an earlier version lacks the newer tables.</param>
    public Task<T> ReadAsync<T>(Func<SqliteCommand, T> query, T ifNoTable) => InTurnAsync(() =>
    {
        while (true)
        {
            try
            {
                var answer = Run(query);
                if (!HasWoken())
                {
                    return answer;
                }
            }
            catch (SqliteException fault)
            {
                if (!HasWoken())
                {
                    return IsMissingTable(fault) ? ifNoTable : throw Sort(fault);
                }
            }

            Open();
        }
    });

    public Task<T> WriteAsync<T>(Func<SqliteCommand, T> change) => InTurnAsync(() =>
    {
        try
        {
            return (use, onlyReads) switch
            {
                (StoreUse.ReadOnly, _) => throw StoreRefusedException.OpenedToRead(),
                (_, true) => throw new StoreRefusedException($"{path} or its folder may only be read"),
                _ => Run(change),
            };
        }
        catch (SqliteException fault) when (IsMissingTable(fault))
        {
            Execute(Schema);
            return Run(change);
        }
    });

    public void Dispose()
    {
        turn.Wait();
        connection.Dispose();
        turn.Release();
    }

    private static bool IsMissingTable(SqliteException fault) => fault.Message.Contains("no such table", StringComparison.Ordinal);

    private void Open()
    {
        if (use.Creates())
        {
            Directory.CreateDirectory(Folder);
        }

        // Even to read, SQLite would make a log beside the file. Where there is none, nobody is writing, and it can do without.
        atRest = onlyReads && Look() is { HasLog: false } appearance ? appearance : null;
        connection.Dispose();
        connection = new(new SqliteConnectionStringBuilder
        {
            DataSource = atRest is null ? path : $"{FileUri()}?immutable=1",
            Mode = use.Creates() ? SqliteOpenMode.ReadWriteCreate : onlyReads ? SqliteOpenMode.ReadOnly : SqliteOpenMode.ReadWrite,
            Pooling = false,
            DefaultTimeout = 2,
        }.ConnectionString);
        connection.Open();

        // SQLite's own wait wakes within milliseconds; the driver's sleeps 150 ms at a time.
        Execute("PRAGMA busy_timeout = 2000;");
        Execute(use switch
        {
            StoreUse.Shared => "PRAGMA auto_vacuum = INCREMENTAL; PRAGMA journal_mode = WAL;" + Schema,
            StoreUse.Private => "PRAGMA page_size = 16384; PRAGMA journal_mode = MEMORY; PRAGMA synchronous = OFF;" + Schema,
            _ => "SELECT key FROM Missions LIMIT 0;",
        });
    }

    private string FileUri()
    {
        var parts = Path.GetFullPath(path).Split(Path.DirectorySeparatorChar, StringSplitOptions.RemoveEmptyEntries);
        return $"file:///{string.Join('/', parts.Select(Uri.EscapeDataString))}";
    }

    private Appearance Look()
    {
        // The log lies beside the file itself, and not beside a link to it.
        var file = File.ResolveLinkTarget(path, returnFinalTarget: true) as FileInfo ?? new(path);
        return new(File.Exists($"{file.FullName}-wal") || File.Exists($"{file.FullName}-journal"), file.Length, file.LastWriteTimeUtc);
    }

    private bool HasWoken() => atRest is not null && Look() != atRest;

    private void Execute(string sql) => Run(command =>
    {
        command.CommandText = sql;
        return command.ExecuteNonQuery();
    });

    private T Run<T>(Func<SqliteCommand, T> call)
    {
        using var command = connection.CreateCommand();
        return call(command);
    }

    private async Task<T> InTurnAsync<T>(Func<T> work)
    {
        await turn.WaitAsync();
        try
        {
            return work();
        }
        catch (SqliteException fault)
        {
            throw Sort(fault);
        }
        finally
        {
            turn.Release();
        }
    }

    private StoreException Sort(SqliteException fault) => fault.SqliteErrorCode switch
    {
        Busy or Locked or IOError or DiskFull or LockProtocol => new StoreUnavailableException(fault),
        ReadOnly => new StoreRefusedException($"{path} cannot be used as a store: {fault.Message}", fault),
        _ => new StoreException($"{path} cannot be used as a store: {fault.Message}", fault),
    };

    private sealed record Appearance(bool HasLog, long Bytes, DateTime WrittenAt);
}
