using System.Diagnostics;
using Orbitflow.Contracts;

namespace Orbitflow.Bench;

/// <summary>What a broker and a shared store cost a large fleet. Times run from the POST to the announcement.</summary>
internal static class FiveProcessBench
{
    private const string Name = "walker-1000";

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
        work.Header($"{Name} to a gap of 5%", "Time", "Against one process", "Gap", "Warnings logged");
        double? oneProcessSeconds = null;
        foreach (var (label, startAsync) in layouts)
        {
            using var system = new Deployment();
            await startAsync(system);
            var clock = Stopwatch.StartNew();
            var published = await system.PlanAsync(submission);
            var seconds = clock.Elapsed.TotalSeconds;
            oneProcessSeconds ??= seconds;
            var gap = (published.Bound - published.Objective) / published.Bound;
            work.Row(label, $"{seconds:0.0} s", $"{seconds / oneProcessSeconds:0.00}", $"{gap:0.00%}", $"{system.ReportWarnings()}");
        }
    }
}
