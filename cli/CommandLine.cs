using System.CommandLine;
using Orbitflow.Artifacts;
using Orbitflow.Cli.Operations;
using Orbitflow.Cli.Planning;
using Orbitflow.Hosting;
using Orbitflow.Input;
using Orbitflow.Storage;

namespace Orbitflow.Cli;

/// <summary>The <c>orbitflow</c> command: its subcommands, and what each kind of failure prints and returns.</summary>
public static class CommandLine
{
    public static async Task<int> RunAsync(string[] args, TextWriter output, TextWriter error)
    {
        var root = new RootCommand("Plans imaging and downlinks for a fleet of satellites.") { Output.JsonOption() };
        IEnumerable<Command> commands =
        [
            .. PlanCommands.All(),
            .. Inputs.InputCommands.All(),
            .. Review.ReviewCommands.All(),
            .. ClientCommands.All(),
            .. Desk.DeskCommands.All(),
            .. OperatorCommands.All(),
        ];
        foreach (var subcommand in commands)
        {
            root.Add(subcommand);
        }

        CliCommand.ShowExamplesInHelp(root, "orbitflow init demo", "orbitflow plan demo/mission.json --out demo/out");
        var command = root.Parse(args, new ParserConfiguration { ResponseFileTokenReplacer = null });
        if (command.Errors.Count > 0 && args.Length > 0)
        {
            var name = command.CommandResult.Command == root ? "" : $" {command.CommandResult.Command.Name}";
            return Fail(
                $"{string.Join('\n', command.Errors.Select(problem => problem.Message))}\nSee `orbitflow{name} --help`.",
                ExitCode.BadInput);
        }

        try
        {
            var code = await command.InvokeAsync(
                new() { Output = output, Error = error, EnableDefaultExceptionHandler = false, ProcessTerminationTimeout = null });
            return command.Errors.Count > 0 ? ExitCode.BadInput : code;
        }
        catch (Exception exception) when (ExitCodeFor(exception) is { } code)
        {
            return Fail(exception.Message, code);
        }
        catch (Exception exception)
        {
            return Fail($"an internal error, which is a bug in Orbitflow: {exception}", ExitCode.Failure);
        }

        int Fail(string message, int code)
        {
            error.WriteLine($"error: {message}");
            return code;
        }
    }

    private static int? ExitCodeFor(Exception exception) => exception switch
    {
        CommandException failure => failure.Code,
        InputException or MissionRefusedException or Publisher.AuditException => ExitCode.BadInput,
        FileNotFoundException or DirectoryNotFoundException or UnauthorizedAccessException => ExitCode.BadInput,
        IOException or StoreUnavailableException or ArtifactDamagedException => ExitCode.Failure,
        StoreException or SettingsException => ExitCode.BadInput,
        _ => null,
    };
}
