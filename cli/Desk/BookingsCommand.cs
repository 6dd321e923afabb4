using System.CommandLine;
using Orbitflow.Cli.Inputs;
using Orbitflow.Cli.Review;
using Orbitflow.Contracts;
using Orbitflow.Publisher;
using Orbitflow.Storage;

namespace Orbitflow.Cli.Desk;

/// <summary>What to ask each provider for, and what to give back.</summary>
internal static class BookingsCommand
{
    public static Command Create()
    {
        var choice = new RunChoice();
        var state = new Option<string?>("--state") { Description = "Only the entries in this state." }
            .AcceptOnlyFromAmong(StatusNames.All<BookingState>());
        var sheet = new Option<string?>("--out") { Description = "Write them to a CSV file.", HelpName = "FILE" };
        var excel = new ExcelOption();
        var bookings = new CliCommand(
            "bookings",
            "List the passes to ask a provider for, to keep and to give back.",
            "orbitflow bookings out",
            "orbitflow bookings sqlite:orbitflow.db --state wanted --json",
            "orbitflow bookings out --out bookings.csv")
        {
            choice.Store, choice.Mission, state, sheet, excel,
        };
        bookings.SetAction(async command =>
        {
            using var store = await PlanningStore.OpenAsync(command.GetRequiredValue(choice.Store), StoreUse.ReadOnly);
            var (desk, mission) = (new BookingDesk(store), command.GetValue(choice.Mission));
            if (command.GetValue(sheet) is { } path)
            {
                command.WriteFiles((path, excel.Marked(command, await desk.SheetAsync(mission, command.GetValue(state)))));
                return;
            }

            var entries = await desk.ListAsync(mission, command.GetValue(state));
            command.Print(new Listing<BookingEntry>(entries), output => Describe(output, entries));
        });
        return bookings;
    }

    /// <summary>How many entries call for each deed.</summary>
    public static string Counts(IReadOnlyCollection<BookingEntry> entries)
    {
        int Count(BookingState state) => entries.Count(entry => entry.State == state);
        return $"{Count(BookingState.Wanted):N0} to ask for, {Count(BookingState.Confirmed):N0} to keep, "
            + $"{Count(BookingState.Unwanted):N0} to give back";
    }

    private static void Describe(TextWriter output, IReadOnlyList<BookingEntry> entries)
    {
        static string[] Row(BookingEntry entry) =>
        [
            entry.Id, StatusNames.Of(entry.State), entry.Station, $"{entry.Antenna}", entry.Satellite,
            OrbitflowJson.FormatTime(entry.Start),
            $"{(entry.End - entry.Start).TotalSeconds:0.#} s", $"{entry.Cost:0.00}", entry.Reference ?? "",
        ];
        output.WriteLine($"{Counts(entries)}. They cost {entries.Sum(entry => entry.Cost):N2}.");
        if (entries.Count > 0)
        {
            output.WriteLine();
            TextTable.Write(output, entries.Select(Row)
                .Prepend(["Id", "State", "Station", "Antenna", "Satellite", "Start", "Lasts", "Cost", "Reference"]));
        }
    }
}
