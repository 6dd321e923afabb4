namespace Orbitflow.Cli;

/// <summary>Writes files beside their destination and then renames them, so that a failure leaves nothing half-written.</summary>
internal static class AtomicFile
{
    public static readonly string DraftSuffix = $".{Environment.ProcessId}.tmp";

    public static void Write(string path, Action<Stream> write) => WriteAll((path, write));

    /// <summary>Writes side by side, and replaces no file until all are complete.</summary>
    public static void WriteAll(params (string Path, Action<Stream> Write)[] files)
    {
        var drafts = files.Select(file => file.Path + DraftSuffix).ToArray();
        try
        {
            var writers = files.Select((file, index) => Task.Run(() =>
            {
                Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(file.Path))!);
                using var stream = File.Create(drafts[index], 1 << 16);
                file.Write(stream);
            }));
            Task.WhenAll(writers).GetAwaiter().GetResult();
            foreach (var (file, draft) in files.Zip(drafts))
            {
                File.Move(draft, file.Path, overwrite: true);
            }
        }
        finally
        {
            foreach (var draft in drafts.Where(File.Exists))
            {
                File.Delete(draft);
            }
        }
    }
}
