namespace Orbitflow.Cli;

internal static class ExitCode
{
    public const int Success = 0;

    /// <summary>A check or a run failed.</summary>
    public const int Failure = 1;
    public const int BadInput = 2;

    /// <summary>What a shell reports for a command that Ctrl-C ended.</summary>
    public const int Interrupted = 130;
}

/// <summary>Ends a command with a message and no stack trace.</summary>
internal sealed class CommandException(string message, int exitCode = ExitCode.BadInput) : Exception(message)
{
    public int Code => exitCode;
}
