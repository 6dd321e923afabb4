using System.CommandLine;

namespace Orbitflow.Cli.Inputs;

internal static class InitCommand
{
    public static Command Create()
    {
        var folder = new Argument<string>("DIR") { Description = "Where to write it. Files that are already there are never replaced." };
        var example = new Option<string>("--example") { Description = "Which example.", DefaultValueFactory = _ => "small" };
        var command = new CliCommand(
            "init",
            "Write an example mission with its files, to plan or to start from.",
            "orbitflow init demo",
            "orbitflow init fleet --example tutorial")
        {
            folder, example.AcceptOnlyFromAmong("small", "tutorial"),
        };
        command.SetAction(parsed => Run(parsed, parsed.GetRequiredValue(folder), $"{parsed.GetRequiredValue(example)}/"));
        return command;
    }

    private static void Run(ParseResult command, string folder, string resourcePrefix)
    {
        if (File.Exists(folder) || folder.Length == 0)
        {
            throw new CommandException($"\"{folder}\" is not a folder.");
        }

        var assembly = typeof(InitCommand).Assembly;
        var files = assembly.GetManifestResourceNames()
            .Where(name => name.StartsWith(resourcePrefix, StringComparison.Ordinal))
            .Select(name => (Resource: name, Path: Path.Combine(folder, name[resourcePrefix.Length..])))
            .ToList();
        if (files.Find(file => Path.Exists(file.Path)).Path is { } taken)
        {
            throw new CommandException($"{taken} already exists, so nothing was written. Choose another folder.");
        }

        AtomicFile.WriteAll([.. files.Select(file => (file.Path, (Action<Stream>)(stream =>
        {
            using var content = assembly.GetManifestResourceStream(file.Resource)!;
            content.CopyTo(stream);
        })))]);
        var mission = Path.Combine(folder, "mission.json");
        command.Print(new { Mission = mission, Files = files.Select(file => file.Path) }, output =>
        {
            output.WriteLine($"Wrote {mission} and its files. To plan it:");
            output.WriteLine($"  orbitflow plan {Quoted(mission)} --out {Quoted(Path.Combine(folder, "out"))}");
        });
    }

    private static string Quoted(string path) => path.Contains(' ', StringComparison.Ordinal) ? $"\"{path}\"" : path;
}
