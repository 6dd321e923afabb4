using System.CommandLine;
using Orbitflow.Cli.Inputs;
using Orbitflow.Cli.Review;
using Orbitflow.Contracts;
using Orbitflow.Publisher;
using Orbitflow.Storage;

namespace Orbitflow.Cli.Desk;

/// <summary>What a mission has flown.</summary>
internal static class StatsCommand
{
    private static readonly string[] Headings =
        ["", "", "Images", "Rejected", "Delivered", "Expired", "Late", "Score", "Latency s", "Contacts", "Contact s", "Sent MB", "Cost"];

    public static Command Create()
    {
        var (choice, excel) = (new RunChoice(), new ExcelOption());
        var from = Options.Time("--from", "Count from this time. By default, from the beginning.");
        var to = Options.Time("--to", "Count up to this time. By default, up to the mission's clock.");
        var sheet = new Option<string?>("--out") { Description = "Write the figures to a CSV file.", HelpName = "FILE" };
        var stats = new CliCommand(
            "stats",
            "Sum up what a mission has flown: in all, and by day, customer, tier, satellite and station.",
            "orbitflow stats sqlite:orbitflow.db --from 2026-04-27 --to 2026-05-04",
            "orbitflow stats sqlite:orbitflow.db --out results.csv")
        {
            choice.Store, choice.Mission, from, to, sheet, excel,
        };
        stats.SetAction(async command =>
        {
            using var store = await PlanningStore.OpenAsync(command.GetRequiredValue(choice.Store), StoreUse.ReadOnly);
            var results = await new ResultsDesk(store)
                .SumAsync(command.GetValue(choice.Mission), command.GetValue(from), command.GetValue(to));
            if (command.GetValue(sheet) is { } path)
            {
                command.WriteFiles((path, excel.Marked(command, ResultsDesk.SheetOf(results))));
            }
            else
            {
                command.Print(results, output => Describe(output, results));
            }
        });
        return stats;
    }

    private static void Describe(TextWriter output, MissionResults results)
    {
        if (results.Days.Count == 0)
        {
            output.WriteLine("Nothing was flown in this span. An activity counts once the mission's clock has passed its start.");
            return;
        }

        var rows = ResultsDesk.RowsOf(results)
            .Select(row => Array.ConvertAll(row, cell => cell is double figure ? $"{figure:0.#}" : $"{cell}"));
        TextTable.Write(output, rows.Prepend(Headings));
    }
}
