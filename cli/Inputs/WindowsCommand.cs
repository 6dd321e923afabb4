using System.CommandLine;
using System.Globalization;
using CsvHelper;
using CsvHelper.Configuration;
using Orbitflow.Access;
using Orbitflow.Artifacts;
using Orbitflow.Contracts;
using Orbitflow.Input;

namespace Orbitflow.Cli.Inputs;

internal static class WindowsCommand
{
    public static Command Create()
    {
        var path = InputCommands.MissionArgument();
        var destination =
            new Option<string>("--out") { Description = "The CSV file to write. Without it, the table is printed.", HelpName = "FILE" };
        var excel = new ExcelOption();
        var command = new CliCommand(
            "windows", "List when each satellite can use each target and station.", "orbitflow windows demo/mission.json --out windows.csv")
        {
            path,
            destination,
            excel,
        };
        command.SetAction(parsed => Run(parsed, parsed.GetRequiredValue(path), parsed.GetValue(destination), excel));
        return command;
    }

    private static void Run(ParseResult command, string path, string? destination, ExcelOption excel)
    {
        if (destination is not null && (Path.GetFileName(destination).Length == 0 || Directory.Exists(destination)))
        {
            throw new CommandException($"--out needs the name of a file, and \"{destination}\" is not one.");
        }

        var (mission, warnings) = MissionReader.ReadFile(path);
        var engine = new AccessEngine(mission);
        var fleet = new SatelliteWindows[mission.Satellites.Count];
        Parallel.For(0, fleet.Length, index => fleet[index] = engine.Find(mission.Satellites[index]));
        command.Warn([.. warnings, .. fleet.SelectMany(satellite => satellite.Warnings)]);

        var rows = fleet.SelectMany(satellite => Rows(mission, satellite));
        if (destination is null)
        {
            command.Print(rows, output => WriteCsv(output, excel.MarkFor(command), rows));
            return;
        }

        AtomicFile.Write(destination, stream =>
        {
            using var writer = new StreamWriter(stream, bufferSize: 1 << 16, leaveOpen: true);
            WriteCsv(writer, excel.MarkFor(command), rows);
        });
        var (targets, stations) = (fleet.Sum(satellite => satellite.Targets.Length), fleet.Sum(satellite => satellite.Stations.Length));
        command.Print(
            new { File = destination, TargetWindows = targets, StationWindows = stations },
            output => output.WriteLine($"Wrote {targets:N0} target windows and {stations:N0} station windows to {destination}."));
    }

    private static IEnumerable<Row> Rows(Mission mission, SatelliteWindows found)
    {
        Row RowOf(AccessWindow window, string kind, Site site) =>
            new(found.Satellite, kind, site.Id, Moment(mission, window.StartSeconds), Moment(mission, window.EndSeconds));
        return found.Targets.Select(window => RowOf(window, "target", mission.Targets[window.Site]))
            .Concat(found.Stations.Select(window => RowOf(window, "station", mission.Stations[window.Site])));
    }

    /// <summary>Always with milliseconds, so that the column sorts as text.</summary>
    private static string Moment(Mission mission, double seconds) =>
        $"{mission.Horizon.At(Math.Round(seconds, 3)).UtcDateTime.ToString("O", CultureInfo.InvariantCulture).AsSpan(0, 23)}Z";

    private static void WriteCsv(TextWriter writer, string mark, IEnumerable<Row> rows)
    {
        writer.Write(mark);

        // Escaping keeps a spreadsheet from running an id such as =cmd|... as a formula.
        var configuration = new CsvConfiguration(CultureInfo.InvariantCulture)
        {
            NewLine = "\n",
            InjectionOptions = InjectionOptions.Escape,
        };
        using var csv = new CsvWriter(writer, configuration, leaveOpen: true);
        foreach (var row in rows.Prepend(new("satellite", "kind", "site", "start", "end")))
        {
            csv.WriteField(row.Satellite);
            csv.WriteField(row.Kind, shouldQuote: false);
            csv.WriteField(row.Site);
            csv.WriteField(row.Start, shouldQuote: false);
            csv.WriteField(row.End, shouldQuote: false);
            csv.NextRecord();
        }
    }

    private sealed record Row(string Satellite, string Kind, string Site, string Start, string End);
}
