using System.CommandLine;

namespace Orbitflow.Cli.Review;

/// <summary>The commands that check, question and hand over a plan.</summary>
internal static class ReviewCommands
{
    public static IEnumerable<Command> All() =>
        [VerifyCommand.Create(), ExplainCommand.Create(), AuditCommand.Create(), ExportCommand.Create()];
}
