using System.CommandLine;

namespace Orbitflow.Cli.Inputs;

/// <summary>The commands that look at a mission without planning it.</summary>
internal static class InputCommands
{
    public static IEnumerable<Command> All() => [InitCommand.Create(), CheckCommand.Create(), WindowsCommand.Create()];

    public static Argument<string> MissionArgument() => new("MISSION") { Description = "A mission file, in JSON or YAML." };
}
