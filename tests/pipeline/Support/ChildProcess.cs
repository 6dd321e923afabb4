using System.Collections.Concurrent;
using System.Diagnostics;

namespace Orbitflow.Tests;

/// <summary>A process that the test started, with its output, and that ends with the test.</summary>
internal sealed class ChildProcess : IDisposable
{
    private readonly Process process;
    private readonly ConcurrentQueue<string> lines = new();

    public ChildProcess(string program, IEnumerable<string> args, Dictionary<string, string>? environment = null)
    {
        var start = new ProcessStartInfo(program, args)
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        start.Environment["MASSTRANSIT_USAGE_TELEMETRY"] = "false";
        foreach (var (name, value) in environment ?? [])
        {
            start.Environment[name] = value;
        }

        process = Process.Start(start)!;
        process.OutputDataReceived += (_, line) => lines.Enqueue(line.Data ?? "");
        process.ErrorDataReceived += (_, line) => lines.Enqueue(line.Data ?? "");
        process.BeginOutputReadLine();
        process.BeginErrorReadLine();
    }

    public string Output => string.Join('\n', lines);

    public int Id => process.Id;

    public bool HasExited => process.HasExited;

    /// <summary>Starts one of the executables that are built beside the tests.</summary>
    public static ChildProcess Dotnet(string assembly, params string[] args) => Dotnet(assembly, args, []);

    public static ChildProcess Dotnet(string assembly, string[] args, Dictionary<string, string> environment) =>
        new(DotnetLine(assembly)[0], [.. DotnetLine(assembly)[1..], .. args], environment);

    public static string[] DotnetLine(string assembly) =>
        [Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet", Path.Combine(AppContext.BaseDirectory, $"{assembly}.dll")];

    /// <summary>Waits for a line with that text, and gives the rest of it.</summary>
    public async Task<string> PrintsAsync(string text)
    {
        string? line = null;
        await Wait.UntilAsync(
            () => Task.FromResult((line = lines.FirstOrDefault(Matches)) is not null || HasExited), $"'{text}' is printed");
        return line?[(line.IndexOf(text, StringComparison.Ordinal) + text.Length)..] ?? throw new InvalidOperationException(Output);

        bool Matches(string each) => each.Contains(text, StringComparison.Ordinal);
    }

    public static void Signal(int processId, string name)
    {
        using var kill = Process.Start("sh", ["-c", $"kill -{name} {processId}"]);
        kill.WaitForExit();
    }

    public void Signal(string name) => Signal(process.Id, name);

    public async Task<int> ExitCodeAsync()
    {
        await process.WaitForExitAsync().WaitAsync(Wait.Patience);
        return process.ExitCode;
    }

    /// <summary>On Unix this is <c>kill -9</c>.</summary>
    public void Dispose()
    {
        process.Kill(entireProcessTree: true);
        process.WaitForExit(Wait.Patience);
        process.Dispose();
    }
}
