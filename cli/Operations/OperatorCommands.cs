using System.CommandLine;
using Orbitflow.Hosting;

namespace Orbitflow.Cli.Operations;

/// <summary>Running the services, and looking after their broker.</summary>
internal static class OperatorCommands
{
    public const int DefaultPort = 5080;
    private const string BrokerAddress = "amqp://USER:PASSWORD@HOST, with commas between a cluster's hosts.";

    public static IEnumerable<Command> All() => [Serve(), .. StoreCommands.All(), DeadLetterQueue()];

    private static CliCommand Serve()
    {
        var names = new Option<string>("--services")
        {
            Description = "Any of tasking,access,graph,solver,publisher; all by default.",
            HelpName = "LIST",
        };
        var urls =
            new Option<string>("--urls") { Description = $"Where to listen; http://127.0.0.1:{DefaultPort} by default.", HelpName = "URL" };
        var bus = new Option<string>("--bus") { Description = $"memory (the default) or {BrokerAddress}", HelpName = "URL" };
        var store = StoreCommands.Store();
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
            Planning.WarmUp.BeginForServices();
            return ServiceHost.RunAsync([.. settings], DefaultPort, [.. services]);
        });
        return serve;
    }

    private static CliCommand DeadLetterQueue()
    {
        var bus = new Option<string>("--bus") { Description = BrokerAddress, HelpName = "URL" };
        var retry = new Option<bool>("--retry") { Description = "Move each back to its queue." };
        var discard = new Option<bool>("--discard") { Description = "Delete them." };
        var deadLetters = new CliCommand(
            "dead-letters",
            "List the messages that were given up.",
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
                    var line = $"{letter.Queue}  {letter.Reason}  {letter.Body}{(letter.Error is null ? "" : $"  ({letter.Error})")}";
                    output.WriteLine(string.Concat(line.Select(character => char.IsControl(character) ? ' ' : character)));
                }

                output.WriteLine($"{letters.Count} dead letters{outcome}.");
            });
        });
        return deadLetters;
    }
}
