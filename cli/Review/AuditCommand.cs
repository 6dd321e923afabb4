using System.CommandLine;
using System.Text.Json;
using Orbitflow.Contracts;
using Orbitflow.Flight;
using Orbitflow.Publisher;

namespace Orbitflow.Cli.Review;

internal sealed class AuditCommand
{
    private const int MostProblemsListed = 10;

    private readonly RunChoice choice = new();
    private readonly Option<Part?> show = new("--show") { Description = "Print this part of the record, and check nothing." };
    private readonly Option<string?> satellite =
        new("--satellite") { Description = "Whose windows, nodes or edges to show.", HelpName = "ID" };
    private readonly Option<string?> site =
        new("--site") { Description = "Show only this target's or station's windows.", HelpName = "ID" };
    private readonly Option<int?> limit =
        new("--limit") { Description = $"Rows in a page: {Paging.DefaultLimit} by default.", HelpName = "N" };
    private readonly Option<string?> cursor = new("--cursor") { Description = "Go on from where the last page ended." };

    private enum Part
    {
        Missions,
        Runs,
        Run,
        Events,
        Mission,
        Windows,
        Graphs,
        Nodes,
        Edges,
        Progress,
        Schedule,
        Changes,
        Hashes,
        History,
    }

    public static Command Create()
    {
        var parts = new AuditCommand();
        var audit = new CliCommand(
            "audit",
            "Check a run's hashes, recompute its windows and graphs and replay its schedule; or show any part of its record.",
            "orbitflow audit out",
            "orbitflow audit sqlite:orbitflow.db --mission demo --run 2 --show events")
        {
            parts.show, parts.satellite, parts.site, parts.limit, parts.cursor,
        };
        parts.show.HelpName = "PART";
        parts.show.Description += $" One of: {string.Join(", ", Enum.GetNames<Part>()).ToLowerInvariant()}.";
        parts.choice.AddTo(audit);
        audit.SetAction(command => command.GetValue(parts.show) is { } part
            ? parts.choice.WithTrailAsync(command, trail => parts.ShowAsync(command, trail, part))
            : parts.choice.WithRunAsync(command, run => CheckAsync(command, run)));
        return audit;
    }

    private static async Task<int> CheckAsync(ParseResult command, RunAudit audit)
    {
        var findings = await Recomputation.CheckAsync(audit);
        var passed = findings.All(finding => finding.Problems.Count == 0);
        command.Print(new { Passed = passed, Findings = findings, Run = audit.Entry }, output =>
        {
            Describe(output, audit.Entry);
            output.WriteLine();
            TextTable.Write(output, findings.Select(finding =>
                new[] { finding.Check, $"{finding.Checked}", finding.Problems.Count == 0 ? "ok" : $"{finding.Problems.Count} FAILED" }));
            TextTable.Write(output, findings.SelectMany(finding =>
                finding.Problems.Take(MostProblemsListed).Prepend(finding.Note).OfType<string>()
                    .Select(remark => new[] { $"{finding.Check}: {remark}" })));
            output.WriteLine(passed ? "The audit passed." : "The audit failed.");
        });
        return passed ? ExitCode.Success : ExitCode.Failure;
    }

    private static void Describe(TextWriter output, RunEntry run)
    {
        var solver = run.Settings.Solver;
        string?[][] lines =
        [
            ["Run", $"{run.Number} of {run.Mission}, begun {OrbitflowJson.FormatTime(run.CreatedAt)}: {Lower(run.Status)}"],
            ["Revision", run.FirstRevision < run.Revision
                ? $"{run.Revision}, answering the events since {run.FirstRevision}"
                : $"{run.Revision}"],
            ["Frozen until", run.FrozenUntil is { } frozen ? OrbitflowJson.FormatTime(frozen) : null],
            ["Solver", $"{Lower(solver.Solver)}, gap {solver.Gap}, seed {solver.Seed}, time limit {run.Settings.TimeLimitSeconds:0.#} s"],
            ["Stages", string.Join(", ", run.Stages.Select(stage =>
                $"{Lower(stage.Stage)} {(stage.Seconds is { } took ? $"{took:0.00} s" : Lower(stage.State))}"))],
            ["Check", run.Check is { } check
                ? $"objective {check.Objective:0.####}, {check.Violations.Count} violations, {check.MissedContacts} health contacts missed"
                : null],
            ["Failure", run.Failure?.Reason],
            .. run.Notes.Select(note => new[] { "Note", note }),
            ["Mission SHA-256", run.MissionSha256],
            ["Schedule SHA-256", run.ScheduleSha256],
        ];
        TextTable.Write(output, lines.Where(line => line[1] is not null)!);
    }

    private static object RowOf(RunEntry run) => new
    {
        Run = run.Number,
        run.Revision,
        run.Status,
        run.CreatedAt,
        MissionClock = run.Clock,
        HorizonStart = run.Horizon?.Start,
        HorizonEnd = run.Horizon?.End,
        run.Check?.Objective,
        Failure = run.Failure?.Reason,
    };

    private static object RowOf(EventEntry entry) => new
    {
        entry.Revision,
        entry.Event.Time,
        entry.ReceivedAt,
        entry.Event.Type,
        entry.Event.Source,
        entry.SentBy,
        entry.Event.Id,
        entry.Event.Data,
    };

    private static string Lower(Enum value) => value.ToString().ToLowerInvariant();

    private static int PrintList<T>(ParseResult command, Listing<T> page, Func<T, object>? asRow = null)
    {
        command.Print(page, output => TextTable.WriteItems(output, page.Items.Select(item => asRow is null ? item : asRow(item))));
        if (page.Next is not null && !command.WantsJson())
        {
            command.Error().WriteLine($"There is more: add --cursor {TextTable.Printable(page.Next)}");
        }

        return ExitCode.Success;
    }

    private static int PrintWhole<T>(ParseResult command, T value, Action<TextWriter>? asText = null)
    {
        command.Print(value, asText ?? (output => output.WriteLine(JsonSerializer.Serialize(value, OrbitflowJson.Indented))));
        return ExitCode.Success;
    }

    private async Task<int> ShowAsync(ParseResult command, AuditTrail trail, Part part)
    {
        var paging = new Paging(command.GetValue(cursor), command.GetValue(limit));
        var (mission, owner) = (command.GetValue(choice.Mission), command.GetValue(satellite));
        switch (part)
        {
            case Part.Missions:
                return PrintList(command, await trail.MissionsAsync(paging));
            case Part.Runs:
                return PrintList(command, await trail.RunsAsync(mission, paging), RowOf);
            case Part.History:
                return PrintList(command, await trail.HistoryAsync(mission, paging), RowOf);
        }

        var audit = await trail.RunAsync(mission, command.GetValue(choice.Run));
        return part switch
        {
            Part.Run => PrintWhole(command, audit.Entry, output => Describe(output, audit.Entry)),
            Part.Mission => PrintWhole(command, await audit.MissionAsync()),
            Part.Schedule => PrintWhole(command, await audit.ScheduleAsync()),
            Part.Events => PrintList(command, await audit.EventsAsync(paging), RowOf),
            Part.Changes => PrintList(command, await audit.ChangesAsync(paging), change => new
            {
                change.Kind,
                (change.After ?? change.Before)!.Id,
                Before = change.Before?.Describe(),
                After = change.After?.Describe(),
            }),
            Part.Windows => PrintList(command, await audit.WindowsAsync(owner, command.GetValue(site), paging)),
            Part.Graphs => PrintList(command, await audit.GraphSizesAsync(paging)),
            Part.Nodes => PrintList(command, await audit.NodesAsync(owner, paging)),
            Part.Edges => PrintList(command, await audit.EdgesAsync(owner, paging)),
            Part.Progress => PrintList(command, await audit.ProgressAsync(paging)),
            Part.Hashes => PrintList(command, await audit.HashesAsync(paging)),
            _ => throw new CommandException($"--show has no part '{part}'"),
        };
    }
}
