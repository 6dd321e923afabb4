using System.CommandLine;
using Orbitflow.Hosting;
using Orbitflow.Storage;

namespace Orbitflow.Cli.Operations;

/// <summary>Running the services, and looking after their store and broker.</summary>
internal static class OperatorCommands
{
    public const int DefaultPort = 5080;

    public static IEnumerable<Command> All() => [Serve(), Prune(), DeadLetterQueue()];

    private static Option<string> Store() => new("--store") { Description = "sqlite:PATH or mongodb://HOST/DATABASE.", HelpName = "URL" };

    private static CliCommand Serve()
    {
        var names = new Option<string>("--services")
        {
            Description = "Any of tasking,access,graph,solver,publisher; all by default.",
            HelpName = "LIST",
        };
        var urls =
            new Option<string>("--urls") { Description = $"Where to listen; http://127.0.0.1:{DefaultPort} by default.", HelpName = "URL" };
        var bus = new Option<string>("--bus") { Description = "memory (the default) or amqp://USER:PASSWORD@HOST.", HelpName = "URL" };
        var store = Store();
        store.Description += " By default sqlite:orbitflow.db.";
        var serve = new CliCommand(
            "serve",
            "Run the services, and replan as events arrive.",
            "orbitflow serve",
            "orbitflow serve --services access,graph --store mongodb://localhost/orbitflow --bus amqp://localhost")
        {
            names, urls, store, bus,
        };
        serve.SetAction(command =>
        {
            var all = AllServices.ByName();
            var chosen = command.GetValue(names)?.Split(',', StringSplitOptions.TrimEntries).Distinct() ?? all.Keys;
            var services = chosen.Select(name =>
                all.GetValueOrDefault(name)
                    ?? throw new CommandException($"--services names '{name}', which is not one of {string.Join(", ", all.Keys)}"));
            var settings = new[] { urls, store, bus }.SelectMany(
                option => command.GetValue(option) is { } value ? new[] { option.Name, value } : []);
            return ServiceHost.RunAsync([.. settings], DefaultPort, [.. services]);
        });
        return serve;
    }

    private static CliCommand Prune()
    {
        var address = Store();
        var keep = Options.Count(
            "--keep", "How many of each mission's newest runs to keep, besides the published one.", 0, int.MaxValue, 100);
        var prune = new CliCommand(
            "prune", "Remove old runs, and the artifacts that only they need.", "orbitflow prune --store sqlite:orbitflow.db --keep 20")
        {
            address, keep,
        };
        prune.SetAction(async command =>
        {
            using var store = await PlanningStore.OpenAsync(command.Address(address, "Orbitflow__Store"));
            var removed = await store.PruneAsync(command.GetValue(keep), DateTimeOffset.UtcNow);
            command.Print(
                removed,
                output =>
                    output.WriteLine($"Removed {removed.Runs} runs, {removed.Revisions} revisions and {removed.Artifacts} artifacts."));
        });
        return prune;
    }

    private static CliCommand DeadLetterQueue()
    {
        var bus = new Option<string>("--bus") { Description = "amqp://USER:PASSWORD@HOST.", HelpName = "URL" };
        var retry = new Option<bool>("--retry") { Description = "Move each back to its queue." };
        var discard = new Option<bool>("--discard") { Description = "Delete them." };
        var deadLetters = new CliCommand(
            "dead-letters",
            "List the messages that the broker gave up delivering.",
            "orbitflow dead-letters --bus amqp://localhost --retry")
        {
            bus, retry, discard,
        };
        deadLetters.SetAction(async command =>
        {
            var (action, outcome) = (command.GetValue(retry), command.GetValue(discard)) switch
            {
                (true, true) => throw new CommandException("give --retry or --discard, not both"),
                (true, _) => (DeadLetterAction.Retry, " sent again"),
                (_, true) => (DeadLetterAction.Discard, " deleted"),
                _ => (DeadLetterAction.Keep, ""),
            };
            var letters = await DeadLetters.ReadAsync(command.Address(bus, "Orbitflow__Bus"), action);
            command.Print(letters, output =>
            {
                foreach (var letter in letters)
                {
                    var body = string.Concat(letter.Body.Select(character => char.IsControl(character) ? ' ' : character));
                    output.WriteLine($"{letter.Queue}  {letter.Reason}  {body}");
                }

                output.WriteLine($"{letters.Count} dead letters{outcome}.");
            });
        });
        return deadLetters;
    }
}
