using System.Diagnostics;
using Orbitflow.Cli.Operations;
using Orbitflow.Contracts;

namespace Orbitflow.Bench;

/// <summary>
/// A steady stream of events on five processes. Each is sent when it is due, whether or not those before it are answered,
/// and its wait runs from that moment, so a system that falls behind cannot hide it by slowing the sender.
/// </summary>
internal static class SteadyLoadBench
{
    private const int Missions = 20;
    private const int EventsPerSecond = 200;
    private const string SubmissionId = "submission";

    /// <summary>Events move these targets about, so that a mission changes all the time and does not grow.</summary>
    private const int MovingTargets = 50;

    /// <summary>Bounds the sockets. An event that has to wait for one is still timed from when it was due.</summary>
    private const int MostRequestsAtOnce = 1000;
    private static readonly TimeSpan LongestCatchUp = TimeSpan.FromMinutes(3);

    public static async Task RunAsync(Workload work, StoreKind store)
    {
        var mission = work.Read("walker-3");
        using var system = new Deployment();
        await system.StartFiveProcessesAsync(work.Executable, store, []);
        for (var number = 0; number < Missions; number++)
        {
            var submission = Event(number, EventTypes.MissionSubmitted, mission with { Id = MissionOf(number) });
            await system.PlanAsync(submission with { Id = SubmissionId });
        }

        await using var connection = await system.Broker!.AnyUp.ConnectAsync();
        var answers = new AnswerTimes();
        await answers.ListenAsync(connection);
        using var tasking = system.ClientOf("tasking");
        var count = EventsPerSecond * work.LoadSeconds;
        var megabytesAtStart = Megabytes(system);
        var began = Stopwatch.GetTimestamp();
        var sending = SendAsync(tasking, mission, count, began);
        await Task.Delay(TimeSpan.FromSeconds(work.LoadSeconds / 2.0));
        var megabytesHalfway = Megabytes(system);
        var acceptedAt = await sending;
        var megabytesAtEnd = Megabytes(system);
        await CatchUpAsync(answers, count);

        work.Output.WriteLine($"{count:N0} events in {work.LoadSeconds} s over {Missions} missions: {answers.Schedules:N0} schedules, "
            + $"{answers.FailedRuns} failed runs, {system.ReportWarnings()} warnings logged.\n");
        double[] untilScheduled = [.. Enumerable.Range(0, count).Select(number => WaitSeconds(number, answers.TimestampOf($"{number}")))];
        work.Header("Wait from the event", "Median", "99th percentile", "Longest");
        WaitRow(work, "to its 202", acceptedAt.Select((timestamp, number) => WaitSeconds(number, timestamp)));
        WaitRow(work, "to its schedule", untilScheduled);
        WaitRow(work, "to its schedule, in the last tenth of the load", untilScheduled[^(count / 10)..]);
        work.Output.WriteLine();
        work.Header(["Resident memory", .. system.ServiceNames, "All"]);
        MemoryRow(work, "Start", megabytesAtStart);
        MemoryRow(work, "Halfway", megabytesHalfway);
        MemoryRow(work, "End", megabytesAtEnd);

        double WaitSeconds(int number, long timestamp) => (Stopwatch.GetElapsedTime(began, timestamp) - DueAfter(number)).TotalSeconds;
    }

    private static string MissionOf(int number) => $"fleet-{number % Missions}";

    private static TimeSpan DueAfter(int number) => TimeSpan.FromSeconds((double)number / EventsPerSecond);

    private static CloudEvent Event<T>(int number, string type, T data) =>
        new CloudEvent { Id = $"{number}", Source = "/bench", Type = type, Subject = MissionOf(number) }.WithData(data);

    /// <returns>The timestamp of each event's 202.</returns>
    private static async Task<long[]> SendAsync(OrbitflowClient tasking, Mission mission, int count, long began)
    {
        var random = new Random(1);
        using var requests = new SemaphoreSlim(MostRequestsAtOnce);
        List<Task<long>> posts = [];
        for (var number = 0; number < count; number++)
        {
            var place = mission.Targets[random.Next(mission.Targets.Count)];
            var target = place with { Id = $"moving-{random.Next(MovingTargets)}", Lat = place.Lat * 0.99 };
            var added = Event(number, EventTypes.TargetsAdded, new TargetList([target]));
            if (DueAfter(number) - Stopwatch.GetElapsedTime(began) is { Ticks: > 0 } early)
            {
                await Task.Delay(early);
            }

            await requests.WaitAsync();
            if (Stopwatch.GetElapsedTime(began) - DueAfter(number) > LongestCatchUp)
            {
                throw new TimeoutException($"Only {number} events were taken in {Stopwatch.GetElapsedTime(began).TotalSeconds:0} s.");
            }

            posts.Add(PostAsync(added with { Time = mission.Horizon.Start + DueAfter(number) }));
        }

        return await Task.WhenAll(posts);

        async Task<long> PostAsync(CloudEvent cloudEvent)
        {
            try
            {
                await tasking.PostAsync(cloudEvent);
                return Stopwatch.GetTimestamp();
            }
            finally
            {
                requests.Release();
            }
        }
    }

    private static async Task CatchUpAsync(AnswerTimes answers, int count)
    {
        var waiting = Stopwatch.StartNew();
        while (Enumerable.Range(0, count).Count(number => answers.Has($"{number}")) is var answered && answered < count)
        {
            if (waiting.Elapsed > LongestCatchUp)
            {
                throw new TimeoutException($"Only {answered} of {count} events got a schedule; {answers.FailedRuns} runs failed.");
            }

            await Task.Delay(TimeSpan.FromSeconds(1));
        }
    }

    private static double[] Megabytes(Deployment system) => [.. system.ServiceNames.Select(system.ResidentMegabytes)];

    private static void WaitRow(Workload work, string label, IEnumerable<double> waitSeconds)
    {
        double[] sorted = [.. waitSeconds.Order()];
        work.Row(label, $"{sorted[sorted.Length / 2]:0.00} s", $"{sorted[sorted.Length * 99 / 100]:0.00} s", $"{sorted[^1]:0.00} s");
    }

    private static void MemoryRow(Workload work, string label, double[] megabytes) =>
        work.Row([label, .. megabytes.Append(megabytes.Sum()).Select(each => $"{each:N0} MB")]);
}
