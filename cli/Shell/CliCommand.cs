using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;

namespace Orbitflow.Cli;

/// <summary>A command whose <c>--help</c> ends with examples.</summary>
internal sealed class CliCommand(string name, string description, params string[] examples) : Command(name, description)
{
    private string[] Examples => examples;

    public static void ShowExamplesInHelp(RootCommand root, params string[] rootExamples)
    {
        var help = root.Options.OfType<HelpOption>().Single();
        help.Action = new HelpWithExamples((HelpAction)help.Action!, rootExamples);
    }

    private sealed class HelpWithExamples(HelpAction standard, string[] rootExamples) : SynchronousCommandLineAction
    {
        public override bool ClearsParseErrors => true;

        public override int Invoke(ParseResult parseResult)
        {
            standard.Invoke(parseResult);
            var output = parseResult.InvocationConfiguration.Output;
            output.WriteLine("Example:");
            foreach (var example in (parseResult.CommandResult.Command as CliCommand)?.Examples ?? rootExamples)
            {
                output.WriteLine($"  {example}");
            }

            return ExitCode.Success;
        }
    }
}
