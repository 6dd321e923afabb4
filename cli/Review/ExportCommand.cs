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
            + "upload: the upload that is due, as JSON per satellite. aem: a CCSDS attitude file per satellite. "
            + "ics: contacts for a calendar. "
            + "czml: for Cesium. geojson: sites and ground tracks. html: the report. mps: the run's MILP.",
        Required = true,
    }.AcceptOnlyFromAmong("csv", "contacts", "commands", "upload", "aem", "ics", "czml", "geojson", "html", "mps");

    private readonly Option<string> destination = new("--out")
    {
        Description = "The file to write; for contacts, commands, upload and aem, the folder.",
        HelpName = "PATH",
        Required = true,
    };

    private readonly Option<string?> satellite = new("--satellite") { Description = "Only this satellite's.", HelpName = "ID" };
    private readonly Option<string?> station = new("--station") { Description = "Only the contacts with this station.", HelpName = "ID" };
    private readonly Option<DateTimeOffset?> from = Options.Time("--from", "Only what starts at this time or later.");
    private readonly Option<DateTimeOffset?> to = Options.Time("--to", "Only what starts before this time.");
    private readonly Option<int?> since = new("--since") { Description = "Only what has changed since this revision.", HelpName = "N" };
    private readonly ExcelOption excel = new();

    public static Command Create()
    {
        var parts = new ExportCommand();
        var export = new CliCommand(
            "export",
            "Write a plan in the form that a spreadsheet, a station, a satellite, a map or another solver takes.",
            "orbitflow export out --format csv --out activities.csv",
            "orbitflow export mission.json schedule.json --format commands --out commands",
            "orbitflow export sqlite:orbitflow.db --format commands --satellite S1 --since 3 --out changes",
            "orbitflow export sqlite:orbitflow.db --format upload --out uploads")
        {
            parts.scheduleFile, parts.format, parts.destination, parts.satellite, parts.station, parts.from, parts.to, parts.since,
            parts.excel,
        };
        parts.choice.AddTo(export);
        export.Validators.Add(given =>
        {
            if (given.GetResult(parts.excel) is { Implicit: false }
                && given.GetResult(parts.format)?.Tokens is [{ Value: not ("csv" or "contacts" or "commands") } other])
            {
                given.AddError($"--excel is for the CSV formats, and {other.Value} is not one.");
            }

            Option[] choosers = [parts.satellite, parts.station, parts.from, parts.to, parts.since];
            if (choosers.FirstOrDefault(option => given.GetResult(option) is not null) is { } chooser
                && given.GetResult(parts.format)?.Tokens is [{ Value: "czml" or "geojson" or "html" or "mps" } whole])
            {
                given.AddError($"{chooser.Name} chooses a part of a schedule, and {whole.Value} is for the whole.");
            }
        });
        export.SetAction(command => command.GetValue(parts.scheduleFile) is { } schedule
            ? Task.FromResult(parts.FromFiles(command, schedule))
            : parts.choice.WithRunAsync(command, audit => parts.FromRunAsync(command, audit)));
        return export;
    }

    private int FromFiles(ParseResult command, string schedule)
    {
        if (command.GetValue(format) == "mps")
        {
            throw new CommandException("the MILP is built from a run's graphs: give the folder that plan wrote, or a store");
        }

        if (command.GetValue(since) is not null)
        {
            throw new CommandException("--since names an earlier revision: give the folder that plan wrote, or a store");
        }

        var mission = MissionReader.ReadFile(command.GetRequiredValue(choice.Store)).Mission;
        var read = ScheduleReader.ReadFile(schedule);
        return Export(
            command, new(Flyable(mission, read), read, PartOf(command)), stream => ReportWriter.Write(stream, mission, read, plan: null));
    }

    private async Task<int> FromRunAsync(ParseResult command, RunAudit audit)
    {
        var (mission, run) = (await audit.MissionAsync(), audit.Record);
        if (command.GetValue(format) != "mps")
        {
            var (schedule, plan) = (await audit.ScheduleAsync(), await audit.PlanAsync());
            var export = await ScheduleExport.OfAsync(audit, Flyable(mission, schedule), PartOf(command), command.GetValue(since));
            return Export(command, export, stream => ReportWriter.Write(stream, mission, schedule, plan));
        }

        var model = SolverEngine.ExportMps(new(mission, await audit.AllGraphsAsync(), run.Settings.Solver)
        {
            Basis = await audit.Store.GetBasisAsync(run),
            Previous = await audit.Store.GetScheduleInForceAsync(run),
            FrozenUntil = run.FrozenUntil,
        });
        return command.WriteFiles((command.GetRequiredValue(destination), stream => stream.Write(Encoding.UTF8.GetBytes(model))));
    }

    private static FleetFlight Flyable(Mission mission, Schedule schedule)
    {
        var fleet = FleetFlight.Of(mission, schedule);
        return ScheduleChecker.CheckStored(fleet, schedule).Violations is [var first, ..]
            ? throw new CommandException(
                $"the schedule cannot be flown, so nothing is exported; `orbitflow verify` lists why. First, {first}", ExitCode.Failure)
            : fleet;
    }

    private ExportPart PartOf(ParseResult command) =>
        new(command.GetValue(satellite), command.GetValue(station), command.GetValue(from), command.GetValue(to));

    private int Export(ParseResult command, ScheduleExport export, Action<Stream> writeReport)
    {
        command.Warn(export.WarningsOf(command.GetRequiredValue(format)));
        var (path, kind) = (command.GetRequiredValue(destination), command.GetRequiredValue(format));
        var (names, extension) = (new FileNames(), kind == "aem" ? "aem" : "csv");
        return kind switch
        {
            "html" => command.WriteFiles((path, writeReport)),
            not ("contacts" or "commands" or "upload" or "aem") => command.WriteFiles((path, excel.Marked(command, export.Whole(kind)))),
            _ when File.Exists(path) => throw new CommandException($"{path} is a file, and this format is written to a folder"),
            "upload" => WriteUploads(command, export, path),
            _ => command.WriteFiles([.. export.ByOwner(kind).Select(owner =>
                (Path.Combine(path, $"{names.For(owner.Id)}.{extension}"), excel.Marked(command, owner.Write)))]),
        };
    }

    /// <summary>A load from an earlier export must not be taken for one that is due, so the command names any that it leaves.</summary>
    private static int WriteUploads(ParseResult command, ScheduleExport export, string folder)
    {
        var names = new FileNames();
        (string Path, Action<Stream> Write)[] files =
            [.. export.ByOwner("upload").Select(owner => (Path.Combine(folder, $"{names.For(owner.Id)}.json"), owner.Write))];
        var others = Directory.CreateDirectory(folder).EnumerateFiles("*.json").Select(file => Path.Combine(folder, file.Name))
            .Except(files.Select(file => file.Path));
        command.Warn(others.Select(other => $"{other} is not among the uploads that are due."));
        return command.WriteFiles(files);
    }
}
