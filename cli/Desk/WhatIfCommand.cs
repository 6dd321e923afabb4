using System.CommandLine;
using Orbitflow.Cli.Operations;
using Orbitflow.Cli.Planning;
using Orbitflow.Cli.Review;
using Orbitflow.Contracts;
using Orbitflow.Publisher;

namespace Orbitflow.Cli.Desk;

internal static class WhatIfCommand
{
    private const int OrdersShown = 20;

    public static Command Create()
    {
        var files = new Argument<string[]>("FILE")
        {
            Description = "Files of CloudEvents for one mission, tried together.",
            Arity = ArgumentArity.OneOrMore,
        };
        var url = ClientCommands.Url();
        var whatIf = new CliCommand(
            "what-if", "Ask a running system what some events would bring. Nothing changes.", "orbitflow what-if outage.json")
        {
            files, url,
        };
        whatIf.SetAction(async command =>
        {
            var events = command.GetRequiredValue(files).SelectMany(EventFile.Read).ToList();
            var mission = events[0].Event.Subject ?? throw events[0].Rejected("subject must be the mission's id");
            using var client = ClientCommands.Connect(command.GetRequiredValue(url));
            var answer = await client.WhatIfAsync(mission, [.. events.Select(each => each.Event)]);
            command.Warn(answer.Warnings);
            command.Print(answer, output => Describe(output, answer));
        });
        return whatIf;
    }

    private static void Describe(TextWriter output, WhatIf answer)
    {
        var against = answer.PreviousObjective is { } before ? $" ({answer.Objective - before:+0.00;-0.00;no change})" : "";
        output.WriteLine($"The objective would be {answer.Objective:0.00}{against}: {DiffCommand.Counts(answer.Change)}.");
        if (answer.Cost is { } cost)
        {
            output.WriteLine($"Contacts would cost {cost:0.00} ({cost - (answer.PreviousCost ?? 0):+0.00;-0.00;no change}).");
        }

        if (answer.Bookings is { } bookings)
        {
            output.WriteLine(
                $"Bookings: {bookings.Added.Count} added, {bookings.Changed.Count} changed, {bookings.Dropped.Count} dropped.");
        }

        foreach (var guarantee in answer.Guarantees ?? [])
        {
            TextTable.Write(output, [[$"The guarantee of {guarantee.Target} would be {StatusNames.Of(guarantee.State)}."]]);
        }

        foreach (var (fate, orders) in new[] { ("Lost", answer.Lost), ("Won", answer.Won) })
        {
            output.WriteLine($"{fate}: {orders.Count:N0}, with a score of {orders.Sum(order => order.Score):0.##} in all.");
            TextTable.Write(output, orders.Take(OrdersShown)
                .Select(order => new[] { $"  {order.Target}", order.Name ?? "", $"{order.Score:0.##}", order.Reason ?? "" }));
            if (orders.Count > OrdersShown)
            {
                output.WriteLine($"  and {orders.Count - OrdersShown:N0} more, which --json lists");
            }
        }
    }
}
