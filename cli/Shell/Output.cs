using System.CommandLine;
using System.Text.Json;
using Orbitflow.Contracts;

namespace Orbitflow.Cli;

/// <summary>Results go to standard output, as text or JSON; messages go to standard error.</summary>
internal static class Output
{
    public static Option<bool> JsonOption() => new("--json") { Description = "Print the result as JSON.", Recursive = true };

    public static bool WantsJson(this ParseResult command) => command.GetValue<bool>("--json");

    public static TextWriter Out(this ParseResult command) => command.InvocationConfiguration.Output;

    public static TextWriter Error(this ParseResult command) => command.InvocationConfiguration.Error;

    /// <summary>
    /// Prints <paramref name="result"/> under <c>--json</c>, and otherwise lets <paramref name="writeText"/> describe it.
    /// </summary>
    public static void Print<T>(this ParseResult command, T result, Action<TextWriter> writeText)
    {
        if (command.WantsJson())
        {
            command.Out().WriteLine(JsonSerializer.Serialize(result, OrbitflowJson.Indented));
        }
        else
        {
            writeText(command.Out());
        }
    }

    /// <summary>Writes all of the files or none, and says which.</summary>
    public static int WriteFiles(this ParseResult command, params (string Path, Action<Stream> Write)[] files)
    {
        if (files.FirstOrDefault(file => Directory.Exists(file.Path)).Path is { } folder)
        {
            throw new CommandException($"{folder} is a folder, and this format is written to a file");
        }

        AtomicFile.WriteAll(files);
        command.Print(new { Files = files.Select(file => file.Path) }, output => output.WriteLine(
            files is [var only] ? $"Wrote {only.Path}." : $"Wrote {files.Length} files."));
        return ExitCode.Success;
    }

    public static void Warn(this ParseResult command, IEnumerable<string> warnings)
    {
        foreach (var warning in warnings)
        {
            command.Error().WriteLine($"warning: {warning}");
        }
    }
}
