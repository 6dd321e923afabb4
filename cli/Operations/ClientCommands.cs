using System.CommandLine;
using System.Text.Json;
using Orbitflow.Cli.Planning;
using Orbitflow.Contracts;
using Orbitflow.Input;
using Orbitflow.Tasking;

namespace Orbitflow.Cli.Operations;

/// <summary>Talking to a running system.</summary>
internal static class ClientCommands
{
    private const int EventsShown = 3;
    private static readonly TimeSpan ReconnectInterval = TimeSpan.FromSeconds(2);

    private const string UrlVariable = "ORBITFLOW_URL";

    public static IEnumerable<Command> All() => [Submit(), Watch()];

    public static Option<string> Url() => new("--url")
    {
        Description = $"The running system; also {UrlVariable}. An API key is read from {OrbitflowClient.KeyVariable}.",
        DefaultValueFactory = _ => Environment.GetEnvironmentVariable(UrlVariable) is { Length: > 0 } url
            ? url
            : $"http://127.0.0.1:{OperatorCommands.DefaultPort}",
    };

    public static OrbitflowClient Connect(string url) => new(url, Environment.GetEnvironmentVariable(OrbitflowClient.KeyVariable));

    private static CliCommand Submit()
    {
        var files = new Argument<string[]>("FILE")
        {
            Description =
                "Missions, or files of CloudEvents, sent in this order. A file's events for one mission are accepted all or none.",
            Arity = ArgumentArity.OneOrMore,
        };
        var wait = new Option<bool>("--wait") { Description = "Wait for each schedule or failure that answers them." };
        var at = Options.Time("--at", "Keep what was flown before this time. Without it, a mission that is sent again starts afresh.");
        var url = Url();
        var submit = new CliCommand(
            "submit",
            "Send a mission or events to a running system.",
            "orbitflow submit mission.json --wait",
            "orbitflow submit mission.json --at 2026-04-28T12:00:00Z",
            "orbitflow submit outage.json")
        {
            files, url, wait, at,
        };
        submit.SetAction(async command =>
        {
            var batches = command.GetRequiredValue(files)
                .SelectMany(path => HoldsEvents(path) ? BatchesOf(command, path) : [[Submission(command, path, command.GetValue(at))]])
                .ToList();
            using var client = Connect(command.GetRequiredValue(url));
            List<EventReceipt> receipts = [];
            foreach (var batch in batches)
            {
                receipts.AddRange(Enumerable.Repeat(await SendAsync(command, client, batch), batch.Length));
            }

            var byMission = command.GetValue(wait)
                ? await Task.WhenAll(receipts.GroupBy(each => each.Mission).Select(client.AnswersAsync))
                : [];
            CloudEvent[] answers = [.. byMission.SelectMany(own => own)];
            command.Print(new { receipts, answers }, output => Array.ForEach(answers, answer => output.WriteLine(Describe(answer))));
            return answers.Any(answer => answer.Type == EventTypes.RunFailed) ? ExitCode.Failure : ExitCode.Success;
        });
        return submit;
    }

    private static CliCommand Watch()
    {
        var mission = new Argument<string>("MISSION") { Description = "The mission's id." };
        var count = Options.Count("--count", "Stop after this many announcements.", 1, int.MaxValue);
        var from = Options.Count("--after", "Start after this run, rather than with the last.", 0, int.MaxValue);
        var url = Url();
        var watch = new CliCommand(
            "watch", "Print each schedule and failure as it is announced.", "orbitflow watch walker-100") { mission, url, from, count };
        watch.SetAction(async command =>
        {
            using var client = Connect(command.GetRequiredValue(url));
            int? after = command.GetResult(from) is null ? null : command.GetValue(from);
            var left = command.GetResult(count) is null ? int.MaxValue : command.GetValue(count);
            for (var connected = false; left > 0; connected = true)
            {
                try
                {
                    foreach (var announcement in (await client.AnnouncementsAsync(command.GetRequiredValue(mission), after)).Take(left))
                    {
                        command.Out().WriteLine(
                            command.WantsJson() ? JsonSerializer.Serialize(announcement, OrbitflowJson.Compact) : Describe(announcement));
                        (after, left) = (OrbitflowClient.RunOf(announcement), left - 1);
                    }
                }
                catch (CommandException lost) when (connected && lost.Code == ExitCode.Failure)
                {
                    command.Warn([lost.Message]);
                    await Task.Delay(ReconnectInterval);
                }
            }
        });
        return watch;
    }

    /// <summary>A file's events for one mission are one batch, as far as a batch can hold them.</summary>
    private static IEnumerable<EventFile[]> BatchesOf(ParseResult command, string path)
    {
        foreach (var own in EventFile.Read(path).GroupBy(each => each.Event.Subject))
        {
            var batches = own.Chunk(CloudEventReader.MostInBatch).ToList();
            command.Warn(batches.Skip(1).Take(1).Select(_ =>
                $"{path}: a batch holds {CloudEventReader.MostInBatch} events, "
                + $"so those for {own.Key} go as {batches.Count}, each accepted alone."));
            foreach (var batch in batches)
            {
                yield return batch;
            }
        }
    }

    private static async Task<EventReceipt> SendAsync(ParseResult command, OrbitflowClient client, EventFile[] batch)
    {
        var place = batch is [var only] ? only.Place : batch[0].Path;
        try
        {
            var receipt = await (batch is [var single]
                ? client.PostAsync(single.Event)
                : client.PostBatchAsync([.. batch.Select(each => each.Event)]));
            command.Warn(receipt.Warnings.Select(warning => $"{place}: {warning}"));
            if (!command.WantsJson())
            {
                command.Out().WriteLine(
                    $"{batch[0].Path}: {(receipt.Repeat ? "a repeat of" : "accepted as")} {receipt.Mission} revision {receipt.Revision}");
            }

            return receipt;
        }
        catch (CommandException refusal)
        {
            var outcome = batch.Length > 1 && refusal.Code == ExitCode.BadInput ? $"; none of these {batch.Length} events was applied" : "";
            throw new CommandException($"{place}: {refusal.Message.TrimEnd('.')}{outcome}", refusal.Code);
        }
    }

    private static bool HoldsEvents(string path) =>
        File.Exists(path) && File.ReadLines(path).Any(
            line => line.Contains("\"specversion\"", StringComparison.Ordinal) || line.Contains("\"orbitflow.", StringComparison.Ordinal));

    /// <summary>A service reads no files, so the mission's file entries are resolved here.</summary>
    private static EventFile Submission(ParseResult command, string path, DateTimeOffset? time)
    {
        var read = MissionReader.ReadFile(path);
        command.Warn(read.Warnings);
        var envelope = new CloudEvent
        {
            Id = Guid.NewGuid().ToString(),
            Source = "/orbitflow/submit",
            Type = EventTypes.MissionSubmitted,
            Subject = read.Mission.Id,
            Time = time,
        };
        return new(path, envelope.WithData(read.Mission));
    }

    private static string Describe(CloudEvent announcement)
    {
        if (announcement.Type == EventTypes.RunFailed)
        {
            var failure = announcement.DataAs<RunFailure>()!;
            return $"{failure.Mission} revision {failure.Revision}, run {failure.Run}, "
                + $"failed after {Causes(failure.Events)}: {failure.Reason}";
        }

        var published = announcement.DataAs<SchedulePublication>()!;
        return $"{published.Mission} revision {published.Revision}, run {published.Run}, published after {Causes(published.Events)}: "
            + $"objective {published.Objective:0.00}; {DiffCommand.Counts(published.Change)}";
    }

    private static string Causes(IReadOnlyList<EventReference> events) =>
        string.Join(", ", events.Take(EventsShown).Select(cause => cause.Type["orbitflow.".Length..]))
        + (events.Count > EventsShown ? $" and {events.Count - EventsShown} more" : "");
}
