using System.Diagnostics;
using System.Text.Json;
using Orbitflow.Cli;
using Orbitflow.Contracts;
using Orbitflow.Flight;
using Orbitflow.Input;

namespace Orbitflow.Bench;

/// <summary>How quickly, and how gently, a running system answers events. Times run from the POST to the announcement.</summary>
public static class LiveBench
{
    private const int BurstEvents = 1000;
    private const double BurstSeconds = 10;

    public static async Task RunAsync(string orbitflowExecutable, string missionsFolder, TextWriter output)
    {
        using var serve = await ServeProcess.StartAsync(orbitflowExecutable);
        (string File, Func<ServeProcess, Mission, Task<string>> Measure)[] cases =
        [
            ("walker-100.json", OutageAsync), ("skysat-day.json", UrgentTargetAsync), ("walker-100.json", BurstAsync),
            ("walker-1000.json", UrgentTargetAsync),
        ];
        foreach (var (file, measure) in cases)
        {
            var path = Path.Combine(missionsFolder, file);
            if (!File.Exists(path))
            {
                await output.WriteLineAsync($"- {file}: skipped, since it is not in {missionsFolder}");
                continue;
            }

            var mission = MissionReader.ReadFile(path).Mission;
            await serve.PublishedAsync(mission.Id, await serve.PostAsync(mission.Id, EventTypes.MissionSubmitted, mission));
            await output.WriteLineAsync($"- {mission.Id}, {await measure(serve, mission)}; {await VerdictAsync(serve, mission.Id)}");
        }
    }

    private static async Task<string> OutageAsync(ServeProcess serve, Mission mission)
    {
        var (before, time, outage) =
            (await serve.ScheduleAsync(mission.Id), mission.Horizon.Start.AddHours(1), new StationAvailability("norway"));
        var clock = Stopwatch.StartNew();
        await serve.PublishedAsync(mission.Id, await serve.PostAsync(mission.Id, EventTypes.StationDown, outage, time));
        var seconds = clock.Elapsed.TotalSeconds;

        var after = await serve.ScheduleAsync(mission.Id);
        var later = before.Activities.Where(
            activity => activity.Type == ActivityType.Image && activity.Start >= after.FrozenUntil).ToList();
        var kept = (double)ScheduleChange.Between(later, after.Activities).Unchanged / later.Count;
        var down = new CloudEvent { Id = "1", Source = "/bench", Type = EventTypes.StationDown, Subject = mission.Id, Time = time }
            .WithData(outage);
        var free = await ReplanAsync(mission with { Planning = mission.Planning with { StabilityWeight = 0 } }, before, down);
        return $"norway down from {time:HH:mm}: published in {seconds:0.00} s; "
            + $"{kept:0.0%} of {later.Count} later images unchanged; "
            + $"objective {after.Objective:0.0}, {after.Objective / free.Objective:0.00%} of a replan with no stability weight";
    }

    private static async Task<string> UrgentTargetAsync(ServeProcess serve, Mission mission)
    {
        // Beside a target that is imaged late in the day, so that it is sure to have a window.
        var seen = (await serve.ScheduleAsync(mission.Id)).Activities.Last(activity => activity.Target is not null).Target;
        var score = 100 * mission.Targets.Max(target => target.Score);
        var urgent = mission.Targets.Single(target => target.Id == seen) with { Id = "urgent", Score = score };
        var clock = Stopwatch.StartNew();
        var revision = await serve.PostAsync(
            mission.Id, EventTypes.TargetsAdded, new TargetList([urgent]), mission.Horizon.Start.AddHours(1));
        var change = (await serve.PublishedAsync(mission.Id, revision))[^1].Change;
        return $"one urgent target: published in {clock.Elapsed.TotalSeconds:0.00} s, "
            + (change.Added.Any(activity => activity.Target == urgent.Id) ? "with its image" : "WITHOUT its image");
    }

    private static async Task<string> BurstAsync(ServeProcess serve, Mission mission)
    {
        var random = new Random(1);
        var targets = random.GetItems(mission.Targets.ToArray(), BurstEvents)
            .Select((near, number) => near with { Id = $"burst-{number}", Lat = near.Lat * 0.99 }).ToList();
        var clock = Stopwatch.StartNew();
        var revisions = await Task.WhenAll(targets.Select(async (target, number) =>
        {
            var due = TimeSpan.FromSeconds(number * BurstSeconds / BurstEvents);
            await Task.Delay(due);
            return await serve.PostAsync(
                mission.Id, EventTypes.TargetsAdded, new TargetList([target]), mission.Horizon.Start.AddHours(1) + due);
        }));
        var acceptedSeconds = clock.Elapsed.TotalSeconds;
        var published = await serve.PublishedAsync(mission.Id, revisions.Max());
        var answeredSeconds = clock.Elapsed.TotalSeconds;

        var last = await serve.ScheduleAsync(mission.Id);
        var named = last.Activities.Select(activity => activity.Target).Concat(last.Unscheduled.Select(left => left.Target));
        return $"{BurstEvents} new targets over {BurstSeconds} s: all accepted by {acceptedSeconds:0.0} s; "
            + $"{published.Sum(each => each.Events.Count)} answered in {published.Count} runs by {answeredSeconds:0.0} s; "
            + $"the last schedule images or explains {named.Intersect(targets.Select(target => target.Id)).Count()} of them";
    }

    private static async Task<string> VerdictAsync(ServeProcess serve, string id)
    {
        var check = ScheduleChecker.Verify(await serve.GetAsync<Mission>($"missions/{id}"), await serve.ScheduleAsync(id));
        return check.Passed ? "passes verify" : $"FAILS verify: {check.Violations[0]}";
    }

    /// <summary>The same frozen past, replanned from files to a tighter gap than a running system asks for.</summary>
    private static async Task<Schedule> ReplanAsync(Mission mission, Schedule schedule, CloudEvent cloudEvent)
    {
        var folder = Directory.CreateTempSubdirectory("orbitflow-live-");
        try
        {
            using var messages = new StringWriter();
            var next = Path.Combine(folder.FullName, "next");
            string[] args =
            [
                "replan", Write("mission", mission), Write("before", schedule), Write("event", cloudEvent), "--out", next,
                "--gap", "0.002",
            ];
            return await CommandLine.RunAsync(args, TextWriter.Null, TextWriter.Synchronized(messages)) == 0
                ? ScheduleReader.ReadFile(Path.Combine(next, "schedule.json"))
                : throw new InvalidOperationException(messages.ToString());
        }
        finally
        {
            folder.Delete(recursive: true);
        }

        string Write<T>(string name, T value)
        {
            var path = Path.Combine(folder.FullName, $"{name}.json");
            File.WriteAllText(path, JsonSerializer.Serialize(value, OrbitflowJson.Compact));
            return path;
        }
    }
}
