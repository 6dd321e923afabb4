namespace Orbitflow.Storage;

/// <summary>Gives a file's unused pages back to the disk, a slice at a time, so that running services can write in between.</summary>
internal static class SqliteCompaction
{
    private const int Incremental = 2;
    private const int PagesPerSlice = 2000;
    private static readonly TimeSpan PauseForWriters = TimeSpan.FromMilliseconds(20);

    /// <returns>By how many bytes the file and its log shrank.</returns>
    public static async Task<long> RunAsync(SqliteFile file)
    {
        var bytesBefore = file.Bytes;
        var unusedPages = await ExecuteAsync("PRAGMA freelist_count");
        if (unusedPages > 0 && await ExecuteAsync("PRAGMA auto_vacuum") != Incremental)
        {
            // A file that was made without this setting takes it only by being written anew, which happens once.
            await ExecuteAsync("PRAGMA auto_vacuum = INCREMENTAL; VACUUM");
            unusedPages = 0;
        }

        for (; unusedPages > 0; unusedPages -= PagesPerSlice)
        {
            await ExecuteAsync($"PRAGMA incremental_vacuum({PagesPerSlice})");
            await Task.Delay(PauseForWriters);
        }

        await ExecuteAsync("PRAGMA wal_checkpoint(TRUNCATE)");
        return Math.Max(0, bytesBefore - file.Bytes);

        Task<long> ExecuteAsync(string sql) => file.WriteAsync(command =>
        {
            command.CommandText = sql;
            return command.ExecuteScalar() as long? ?? 0;
        });
    }
}
