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

    public static void Warn(this ParseResult command, IEnumerable<string> warnings)
    {
        foreach (var warning in warnings)
        {
            command.Error().WriteLine($"warning: {warning}");
        }
    }
}
