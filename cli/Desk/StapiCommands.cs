using System.CommandLine;
using System.Text.Json.Nodes;
using Orbitflow.Cli.Review;

namespace Orbitflow.Cli.Desk;

/// <summary>Searching and ordering through a running system's STAPI.</summary>
internal static class StapiCommands
{
    public static Command Opportunities()
    {
        var limit = Options.Count("--limit", "The most to list.", 1, 1000, 20);
        var search = new CliCommand(
            "opportunities",
            "Ask a running system when it could image a place, also past its horizon.",
            "orbitflow opportunities small --lat 52.5 --lon 13.4 --to 2026-05-01T00:00:00Z",
            "orbitflow opportunities small --request search.json") { limit };
        var request = new StapiOptions(search);
        search.SetAction(async command =>
        {
            var body = request.Body(command);
            body["limit"] = command.GetValue(limit);
            var found = await request.PostAsync(command, "opportunities", body);
            command.Print(found, output => DescribeOpportunities(output, found));
        });
        return search;
    }

    public static Command Order()
    {
        var score = new Option<double?>("--score") { Description = "What it is worth. By default, the mission's default." };
        var name = new Option<string?>("--name") { Description = "A name for people." };
        var order = new CliCommand(
            "order",
            "Place an order with a running system, and print its id.",
            "orbitflow order small --lat 52.5 --lon 13.4 --score 20 --name Berlin",
            "orbitflow order small --request order.json") { score, name };
        var request = new StapiOptions(order);
        order.SetAction(async command =>
        {
            var body = request.Body(command);
            var parameters = (body["order_parameters"] ??= new JsonObject()) as JsonObject
                ?? throw new CommandException("order_parameters must be an object");
            var given = new Dictionary<string, JsonNode?> { ["score"] = command.GetValue(score), ["name"] = command.GetValue(name) };
            foreach (var (field, value) in given.Where(each => each.Value is not null))
            {
                parameters[field] = value;
            }

            var placed = await request.PostAsync(command, "orders", body);
            command.Print(placed, output => output.WriteLine(placed["id"]));
        });
        return order;
    }

    private static void DescribeOpportunities(TextWriter output, JsonObject found)
    {
        static string[] Row(JsonNode pass) =>
            [.. $"{pass["datetime"]}".Split('/'), $"{pass["platform"]}", $"{pass["view:off_nadir"]}", $"{pass["view:sun_elevation"]}"];

        var passes = found["features"]!.AsArray().Select(feature => feature!["properties"]!).ToList();
        TextTable.Write(output, passes.Count == 0
            ? [["There is no opportunity."]]
            : passes.Select(Row).Prepend(["Opens", "Closes", "Satellite", "Off nadir", "Sun"]));
        var more = found["links"]!.AsArray().Count > 0 ? "There are more: raise --limit. " : "";
        output.WriteLine($"{more}The orbits are trusted until {found["orbitflow:trusted_until"]}.");
        if (found["orbitflow:guarantee"] is { } guarantee)
        {
            output.WriteLine($"Its guarantee would be {guarantee}.");
        }
    }
}
