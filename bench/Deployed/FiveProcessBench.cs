using System.Diagnostics;
using Orbitflow.Contracts;

namespace Orbitflow.Bench;

/// <summary>What a broker and a shared store cost a large fleet. Times run from the POST to the announcement.</summary>
internal static class FiveProcessBench
{
    private const string Name = "walker-1000";
    private const int Rounds = 3;

    private static readonly Dictionary<string, string> Settings = new()
    {
        ["Orbitflow__FirstPlan__Gap"] = "0.05",
        ["Orbitflow__FirstPlan__TimeLimitSeconds"] = "600",
    };

    public static async Task RunAsync(Workload work)
    {
        if (!work.Has(Name))
        {
            return;
        }

        var submission = new CloudEvent { Id = "1", Source = "/bench", Type = EventTypes.MissionSubmitted, Subject = Name }
            .WithData(work.Read(Name));
        (string Label, Func<Deployment, Task> StartAsync)[] layouts =
        [
            ("One process, on SQLite", system => system.StartOneProcessAsync(work.Executable, Settings)),
            ("Five, on SQLite", system => system.StartFiveProcessesAsync(work.Executable, StoreKind.Sqlite, Settings)),
            ("Five, on one mongod", system => system.StartFiveProcessesAsync(work.Executable, StoreKind.MongoDb, Settings)),
        ];
        List<(string Label, double Seconds, double? Gap, int Warnings)> runs = [];
        foreach (var (label, startAsync) in Enumerable.Repeat(layouts, Rounds).SelectMany(round => round))
        {
            using var system = new Deployment();
            await startAsync(system);
            var clock = Stopwatch.StartNew();
            var published = await system.PlanAsync(submission);
            var gap = (published.Bound - published.Objective) / published.Bound;
            runs.Add((label, clock.Elapsed.TotalSeconds, gap, system.ReportWarnings()));
        }

        work.Header($"{Name} to a gap of 5%", "Median", "Range", "Against one process", "Gap", "Warnings logged");
        double? oneProcessSeconds = null;
        foreach (var layout in runs.GroupBy(run => run.Label))
        {
            double[] seconds = [.. layout.Select(run => run.Seconds).Order()];
            var median = seconds[Rounds / 2];
            oneProcessSeconds ??= median;
            work.Row(
                layout.Key,
                $"{median:0.0} s",
                $"{seconds[0]:0.0} to {seconds[^1]:0.0} s",
                $"{median / oneProcessSeconds:0.00}",
                $"{layout.Max(run => run.Gap):0.00%}",
                $"{layout.Sum(run => run.Warnings)}");
        }
    }
}
