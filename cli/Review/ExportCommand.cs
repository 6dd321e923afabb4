using System.CommandLine;
using System.Text;
using Orbitflow.Artifacts;
using Orbitflow.Cli.Inputs;
using Orbitflow.Contracts;
using Orbitflow.Flight;
using Orbitflow.Input;
using Orbitflow.Publisher;
using Orbitflow.Solver;
using Orbitflow.Storage;

namespace Orbitflow.Cli.Review;

internal sealed class ExportCommand
{
    private readonly RunChoice choice = new();
    private readonly Argument<string?> scheduleFile = new("SCHEDULE")
    {
        Description = "A schedule file, in which case PLAN is its mission file.",
        Arity = ArgumentArity.ZeroOrOne,
    };

    private readonly Option<string> format = new Option<string>("--format")
    {
        Description = "csv: all activities. contacts: a CSV per station. commands: a CSV per satellite, with slews and pointing. "
            + "czml: for Cesium. geojson: sites and ground tracks. html: the report. mps: the run's MILP.",
        Required = true,
    }.AcceptOnlyFromAmong("csv", "contacts", "commands", "czml", "geojson", "html", "mps");

    private readonly Option<string> destination = new("--out")
    {
        Description = "The file to write; for contacts and commands, the folder.",
        HelpName = "PATH",
        Required = true,
    };

    private readonly ExcelOption excel = new();

    public static Command Create()
    {
        var parts = new ExportCommand();
        var export = new CliCommand(
            "export",
            "Write a plan in the form that a spreadsheet, a station, a satellite, a map or another solver takes.",
            "orbitflow export out --format csv --out activities.csv",
            "orbitflow export mission.json schedule.json --format commands --out commands")
        {
            parts.scheduleFile, parts.format, parts.destination, parts.excel,
        };
        parts.choice.AddTo(export);
        export.Validators.Add(given =>
        {
            if (given.GetResult(parts.excel) is { Implicit: false }
                && given.GetResult(parts.format)?.Tokens is [{ Value: not ("csv" or "contacts" or "commands") } other])
            {
                given.AddError($"--excel is for the CSV formats, and {other.Value} is not one.");
            }
        });
        export.SetAction(command => command.GetValue(parts.scheduleFile) is { } schedule
            ? Task.FromResult(parts.FromFiles(command, schedule))
            : parts.choice.WithRunAsync(command, audit => parts.FromRunAsync(command, audit)));
        return export;
    }

    private static int Write(ParseResult command, params (string Path, Action<Stream> Write)[] files)
    {
        if (files.FirstOrDefault(file => Directory.Exists(file.Path)).Path is { } folder)
        {
            throw new CommandException($"{folder} is a folder, and this format is written to a file");
        }

        AtomicFile.WriteAll(files);
        command.Print(new { Files = files.Select(file => file.Path) }, output => output.WriteLine(
            files is [var only] ? $"Wrote {only.Path}." : $"Wrote {files.Length} files."));
        return ExitCode.Success;
    }

    private int FromFiles(ParseResult command, string schedule)
    {
        if (command.GetValue(format) == "mps")
        {
            throw new CommandException("the MILP is built from a run's graphs: give the folder that plan wrote, or a store");
        }

        var mission = MissionReader.ReadFile(command.GetRequiredValue(choice.Store)).Mission;
        return Export(command, mission, ScheduleReader.ReadFile(schedule), plan: null);
    }

    private async Task<int> FromRunAsync(ParseResult command, RunAudit audit)
    {
        var (mission, run) = (await audit.MissionAsync(), audit.Record);
        if (command.GetValue(format) != "mps")
        {
            return Export(command, mission, await audit.ScheduleAsync(), await audit.PlanAsync());
        }

        var model = SolverEngine.ExportMps(new(mission, await audit.AllGraphsAsync(), run.Settings.Solver)
        {
            Basis = await audit.Store.GetBasisAsync(run),
            Previous = await audit.Store.GetScheduleInForceAsync(run),
            FrozenUntil = run.FrozenUntil,
        });
        return Write(command, (command.GetRequiredValue(destination), stream => stream.Write(Encoding.UTF8.GetBytes(model))));
    }

    private int Export(ParseResult command, Mission mission, Schedule schedule, Plan? plan)
    {
        var fleet = FleetFlight.Of(mission, schedule);
        if (ScheduleChecker.CheckStored(fleet, schedule).Violations is [var first, ..])
        {
            throw new CommandException(
                $"the schedule cannot be flown, so nothing is exported; `orbitflow verify` lists why. First, {first}", ExitCode.Failure);
        }

        var (path, names) = (command.GetRequiredValue(destination), new FileNames());
        (string, Action<Stream>) Sheet(string id, Action<Stream> write) =>
            (Path.Combine(path, $"{names.For(id)}.csv"), excel.Marked(command, write));
        return command.GetValue(format) switch
        {
            "csv" => Write(command, (path, excel.Marked(command, stream => ScheduleSheets.WriteActivities(stream, fleet)))),
            "czml" => Write(command, (path, stream => CzmlExport.Write(stream, fleet))),
            "geojson" => Write(command, (path, stream => GeoJsonExport.Write(stream, fleet, schedule))),
            "html" => Write(command, (path, stream => ReportWriter.Write(stream, mission, schedule, plan))),
            _ when File.Exists(path) => throw new CommandException($"{path} is a file, and this format is written to a folder"),
            "contacts" => Write(command, [.. mission.Stations.Select(station =>
                Sheet(station.Id, stream => ScheduleSheets.WriteContacts(stream, fleet, station)))]),
            _ => Write(command, [.. fleet.Satellites.Select(flight =>
                Sheet(flight.Satellite.Id, stream => ScheduleSheets.WriteCommands(stream, flight)))]),
        };
    }
}
