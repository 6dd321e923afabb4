using Orbitflow.Cli;

namespace Orbitflow.Tests;

/// <summary>One use of the command line, inside the test's process.</summary>
internal sealed record Command(int ExitCode, string Output, string Error)
{
    public static async Task<Command> RunAsync(params string[] args)
    {
        using StringWriter output = new(), error = new();
        var code = await CommandLine.RunAsync(
            args, TextWriter.Synchronized(output), TextWriter.Synchronized(error)).WaitAsync(Wait.Patience);
        return new(code, output.ToString(), error.ToString());
    }

    public static async Task<Command> SucceedsAsync(params string[] args)
    {
        var command = await RunAsync(args);
        Assert.True(command.ExitCode == 0, command.Error + command.Output);
        return command;
    }
}
