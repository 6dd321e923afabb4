using System.Text.Json;
using Orbitflow.Artifacts;
using Orbitflow.Contracts;
using Orbitflow.Publisher;
using Orbitflow.Storage;

namespace Orbitflow.Cli.Planning;

/// <summary>
/// The <c>--out</c> folder. Until <see cref="Commit"/> it holds only a draft of the store, and without it is left as it was found.
/// </summary>
internal sealed class OutputFolder : IDisposable
{
    private readonly string path;
    private readonly List<DirectoryInfo> made = [];

    public OutputFolder(string path, string? earlierStore)
    {
        this.path = path;
        DraftStore = Path.Combine(path, PlanningStore.FileName + AtomicFile.DraftSuffix);
        var folder = new DirectoryInfo(Path.TrimEndingDirectorySeparator(path));
        for (var missing = folder; missing is { Exists: false }; missing = missing.Parent)
        {
            made.Add(missing);
        }

        if (File.Exists(Path.Combine(path, $"{PlanningStore.FileName}-wal")))
        {
            throw new CommandException(
                $"--out {path}: its {PlanningStore.FileName} is in use by a running service, or was not closed by one");
        }

        if (File.Exists(Path.Combine(path, "mission.json")) && !File.Exists(Path.Combine(path, "schedule.json")))
        {
            throw new CommandException($"--out {path} holds a mission.json that no plan wrote, and would replace it; name another folder");
        }

        try
        {
            Directory.CreateDirectory(path);
            File.WriteAllBytes(DraftStore, []);
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            throw new CommandException($"--out {path} cannot be written to: {fault.Message}");
        }

        if (earlierStore is not null)
        {
            File.Copy(earlierStore, DraftStore, overwrite: true);
        }
    }

    public string DraftStore { get; }

    public void Commit(Mission mission, Schedule schedule, Plan plan)
    {
        AtomicFile.WriteAll(
            (Path.Combine(path, "report.html"), stream => ReportWriter.Write(stream, mission, schedule, plan)),
            (Path.Combine(path, "mission.json"), stream => WriteJson(stream, mission)),
            (Path.Combine(path, "schedule.json"), stream => WriteJson(stream, schedule)));
        File.Move(DraftStore, Path.Combine(path, PlanningStore.FileName), overwrite: true);
    }

    public void Dispose()
    {
        if (File.Exists(DraftStore))
        {
            // After a second Ctrl-C, these include the drafts of the other files.
            Array.ForEach(Directory.GetFiles(path, $"*{AtomicFile.DraftSuffix}"), File.Delete);
            foreach (var folder in made.TakeWhile(folder => folder.GetFileSystemInfos().Length == 0))
            {
                folder.Delete();
            }
        }
    }

    private static void WriteJson<T>(Stream stream, T value)
    {
        // These options already know these types, and learning them again would cost more than the writing.
        using (var writer = new Utf8JsonWriter(stream, new() { Indented = true, NewLine = "\n" }))
        {
            JsonSerializer.Serialize(writer, value, CompiledJson.ForWriting);
        }

        stream.WriteByte((byte)'\n');
    }
}
