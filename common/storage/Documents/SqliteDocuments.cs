using System.Text.Json;
using Microsoft.Data.Sqlite;

namespace Orbitflow.Storage;

/// <summary>Documents in one SQLite file, which the processes of one machine may share.</summary>
internal sealed class SqliteDocuments(string path, StoreUse use) : IDocumentStore
{
    private const string Columns = "key, version, body, busy, format";
    private const string AmongKeys = "key IN (SELECT value FROM json_each($1))";

    private readonly SqliteFile file = new(path, use);

    public Task PrepareAsync() => file.OpenAsync();

    public async Task<Document?> GetAsync(Shelf shelf, string key) =>
        (await QueryAsync(ReadDocument, $"SELECT {Columns} FROM {shelf} WHERE key = $1", key)).SingleOrDefault();

    public Task<IReadOnlyList<Document>> GetManyAsync(Shelf shelf, IReadOnlyList<string> keys) =>
        QueryAsync(
            ReadDocument, $"SELECT {Columns} FROM {shelf} WHERE {AmongKeys}", JsonSerializer.Serialize(keys, CompiledJson.ForWriting));

    public Task<bool> TryWriteAsync(Shelf shelf, Document document) => WriteAsync(shelf, command => TryStore(
        command,
        document.Version == 1
            ? Insertion(shelf)
            : $"UPDATE {shelf} SET version = $2, body = $3, busy = $4, format = $5 WHERE key = $1 AND version = $2 - 1",
        document));

    public Task<bool> TryAddManyAsync(Shelf shelf, IReadOnlyList<Document> documents) => WriteAsync(shelf, command =>
    {
        using var transaction = command.Connection!.BeginTransaction();
        command.Transaction = transaction;
        var added = documents.Count(document => TryStore(command, Insertion(shelf), document));
        transaction.Commit();
        return added == documents.Count;
    });

    public Task<bool> TryDeleteAsync(Shelf shelf, string key, long version) => WriteAsync(shelf, command =>
        Bind(command, $"DELETE FROM {shelf} WHERE key = $1 AND version = $2", key, version).ExecuteNonQuery() == 1);

    public Task DeleteManyAsync(Shelf shelf, IReadOnlyList<string> keys) => WriteAsync(shelf, command =>
        Bind(command, $"DELETE FROM {shelf} WHERE {AmongKeys}", JsonSerializer.Serialize(keys, CompiledJson.ForWriting)).ExecuteNonQuery());

    public Task<IReadOnlyList<Document>> ListAsync(Shelf shelf, KeyRange range) => ListAsync(ReadDocument, Columns, shelf, range);

    public Task<IReadOnlyList<string>> ListKeysAsync(Shelf shelf, KeyRange range) =>
        ListAsync(row => row.GetString(0), "key", shelf, range);

    public Task<long?> FreeBytesAsync() => Task.FromResult<long?>(new DriveInfo(file.Folder).AvailableFreeSpace);

    public Task<long> CompactAsync() => SqliteCompaction.RunAsync(file);

    public void Dispose() => file.Dispose();

    private static string Insertion(Shelf shelf) => $"INSERT INTO {shelf} ({Columns}) VALUES ($1, $2, $3, $4, $5) ON CONFLICT DO NOTHING";

    private static bool TryStore(SqliteCommand command, string sql, Document document) =>
        Bind(command, sql, document.Key, document.Version, document.Body, document.Busy, document.Format).ExecuteNonQuery() == 1;

    private static Document ReadDocument(SqliteDataReader row) =>
        new(row.GetString(0), row.GetInt64(1), row.GetFieldValue<byte[]>(2), row.GetBoolean(3), row.GetInt32(4));

    private static SqliteCommand Bind(SqliteCommand command, string sql, params object[] values)
    {
        command.CommandText = sql;
        command.Parameters.Clear();
        for (var index = 0; index < values.Length; index++)
        {
            command.Parameters.AddWithValue($"${index + 1}", values[index]);
        }

        return command;
    }

    private Task<IReadOnlyList<T>> ListAsync<T>(Func<SqliteDataReader, T> read, string columns, Shelf shelf, KeyRange range) => QueryAsync(
        read,
        $"SELECT {columns} FROM {shelf} WHERE key > $1 AND key < $2 {(range.BusyOnly ? "AND busy" : "")} "
            + $"ORDER BY key {(range.Descending ? "DESC" : "")} LIMIT $3",
        range.After,
        range.Before,
        range.Limit);

    private Task<IReadOnlyList<T>> QueryAsync<T>(Func<SqliteDataReader, T> read, string sql, params object[] values) =>
        file.ReadAsync<IReadOnlyList<T>>(
            command =>
            {
                using var rows = Bind(command, sql, values).ExecuteReader();
                List<T> found = [];
                while (rows.Read())
                {
                    found.Add(read(rows));
                }

                return found;
            },
            ifNoTable: []);

    private Task<T> WriteAsync<T>(Shelf shelf, Func<SqliteCommand, T> change) => file.WriteAsync(command =>
    {
        if (use == StoreUse.Shared)
        {
            // These count only once a mission or a run names them, and flushing that also flushes all that the log holds before it.
            var flushedLater = shelf is Shelf.Artifacts or Shelf.Chunks or Shelf.Revisions or Shelf.Receipts;
            Bind(command, $"PRAGMA synchronous = {(flushedLater ? "NORMAL" : "FULL")}").ExecuteNonQuery();
        }

        return change(command);
    });
}
