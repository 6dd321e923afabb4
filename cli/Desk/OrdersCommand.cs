using System.CommandLine;
using Orbitflow.Cli.Inputs;
using Orbitflow.Cli.Review;
using Orbitflow.Contracts;
using Orbitflow.Publisher;
using Orbitflow.Storage;

namespace Orbitflow.Cli.Desk;

/// <summary>Where each order stands.</summary>
internal sealed class OrdersCommand
{
    private readonly RunChoice choice = new();
    private readonly Argument<string?> target = new("TARGET")
    {
        Description = "An order's id, to see its images and its history.",
        Arity = ArgumentArity.ZeroOrOne,
    };

    private readonly Option<string?> status = new Option<string?>("--status") { Description = "Only the orders with this status." }
        .AcceptOnlyFromAmong(StatusNames.All<OrderStatus>());

    private readonly Option<string?> customer = new("--customer") { Description = "Only this customer's orders." };
    private readonly Option<string?> text = new("--find") { Description = "Only those with this in their name or id.", HelpName = "TEXT" };
    private readonly Option<int> limit = Options.Count("--limit", "The most orders to list.", 1, Paging.MaxLimit, Paging.DefaultLimit);
    private readonly Option<string?> cursor = new("--cursor") { Description = "Where to go on from, as the page before gave it." };
    private readonly Option<string?> sheet = new("--out") { Description = "Write all of them to a CSV file.", HelpName = "FILE" };
    private readonly ExcelOption excel = new();

    public static Command Create()
    {
        var parts = new OrdersCommand();
        var orders = new CliCommand(
            "orders",
            "List a mission's orders with their status, on any day, or follow one.",
            "orbitflow orders sqlite:orbitflow.db --status pending",
            "orbitflow orders sqlite:orbitflow.db T0007",
            "orbitflow orders out --out orders.csv")
        {
            parts.choice.Store, parts.target, parts.choice.Mission, parts.status, parts.customer, parts.text, parts.limit, parts.cursor,
            parts.sheet, parts.excel,
        };
        orders.SetAction(parts.RunAsync);
        return orders;
    }

    private static string TimeText(DateTimeOffset? moment) => moment is { } time ? OrbitflowJson.FormatTime(time) : "";

    private static void DescribeOrder(TextWriter output, OrderState order)
    {
        var name = order.Name is null ? "" : $" ({order.Name})";
        var covered = order.CoveredShare is { } share ? $", {share:0.0%} covered" : "";
        var status = StatusNames.Of(order.Status) + (order.Late is true ? ", late" : "")
            + (order.Guarantee is { } guarantee ? $" (guarantee: {StatusNames.Of(guarantee)})" : "");
        covered += order.Periods is { } periods ? $" (periods: {periods.Served} served, {periods.Missed} missed)" : "";
        var why = order.Reason is null ? "" : $" {order.Reason}: {order.Detail}";
        TextTable.Write(output, [[$"{order.Target}{name}, score {order.Score}, is {status}{covered}.{why}"]]);
        output.WriteLine();
        TextTable.Write(output, order.History
            .Select(step => new[] { StatusNames.Of(step.Status), TimeText(step.Time), $"{step.Revision}", step.Reason ?? "" })
            .Prepend(["Status", "Since", "Revision", "Reason"]));
        if (order.Images.Count > 0)
        {
            output.WriteLine();
            TextTable.Write(output, order.Images
                .Select(image => new[]
                {
                    image.Id, image.Satellite, TimeText(image.Start), TimeText(image.DeliveredAt), image.Rejected == true ? "rejected" : "",
                })
                .Prepend(["Image", "Satellite", "Start", "Delivery", ""]));
        }
    }

    private static void DescribePage(TextWriter output, Listing<OrderState> page, IReadOnlyDictionary<OrderStatus, int> counts)
    {
        static string[] Row(OrderState order)
        {
            var last = order.Images is [.., var image] ? image : null;
            return
            [
                order.Target, $"{order.Score}", StatusNames.Of(order.Status), last?.Satellite ?? "", TimeText(last?.Start),
                TimeText(last?.DeliveredAt), order.Reason ?? "",
            ];
        }

        output.WriteLine(string.Join(", ", counts.Select(count => $"{count.Value:N0} {StatusNames.Of(count.Key)}")));
        output.WriteLine();
        TextTable.Write(output, page.Items.Select(Row).Prepend(["Order", "Score", "Status", "Satellite", "Image", "Delivery", "Reason"]));
        if (page.Next is { } next)
        {
            output.WriteLine($"There are more: add --cursor {next}.");
        }
    }

    private async Task RunAsync(ParseResult command)
    {
        using var store = await PlanningStore.OpenAsync(command.GetRequiredValue(choice.Store), StoreUse.ReadOnly);
        var desk = new OrderDesk(store) { Filter = new(Viewer: null, command.GetValue(customer), command.GetValue(text)) };
        var mission = command.GetValue(choice.Mission);
        switch (command.GetValue(target), command.GetValue(sheet))
        {
            case ({ }, { }):
                throw new CommandException("--out writes the list of orders, so leave out the order's id");
            case ({ } id, null):
                var order = await desk.FindAsync(mission, id);
                command.Print(order, output => DescribeOrder(output, order));
                break;
            case (null, { } path):
                command.WriteFiles((path, excel.Marked(command, await desk.SheetAsync(mission, command.GetValue(status)))));
                break;
            default:
                var page = await desk.ListAsync(mission, command.GetValue(status), new(command.GetValue(cursor), command.GetValue(limit)));
                var counts = await desk.CountAsync(mission);
                command.Print(page, output => DescribePage(output, page, counts));
                break;
        }
    }
}
