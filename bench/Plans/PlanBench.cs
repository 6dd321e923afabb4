namespace Orbitflow.Bench;

/// <summary>Time to a proven plan, how well the time limit holds, and what latency costs.</summary>
internal static class PlanBench
{
    private static readonly (string Mission, string Gap, int Runs, string TimeLimit)[] Targets =
    [
        ("walker-3", "0.005", 3, "60"),
        ("walker-12", "0.005", 3, "60"),
        ("walker-100", "0.005", 5, "60"),
        ("skysat-day", "0.01", 3, "60"),
        ("astroreason-train-1", "0.002", 1, "20"),
        ("astroreason-train-2", "0.002", 1, "20"),
        ("astroreason-train-3", "0.002", 1, "20"),
        ("astroreason-hard-2", "0.01", 3, "60"),
        ("planet-day", "0.02", 1, "240"),
        ("walker-1000", "0.02", 1, "240"),
    ];

    private static readonly (string Mission, string Seconds)[] Limits =
        [("walker-100", "2.5"), ("skysat-day", "2.5"), ("astroreason-train-1", "5"), ("planet-day", "30"), ("walker-1000", "30")];

    public static async Task TargetsAsync(Workload work)
    {
        work.Header("Mission", "`--gap`", "Time", "First plan", "Memory", "Score", "Bound", "Gap", "Missed contacts");
        foreach (var (mission, gap, runs, timeLimit) in Targets.Where(target => work.Has(target.Mission)))
        {
            var run = await PlanRun.MedianAsync(work, runs, work.PathOf(mission), "--gap", gap, "--time-limit", timeLimit);
            work.Row(
                mission, gap, $"{run.Seconds:0.0} s", $"{run.FirstPlanSeconds:0.0} s", $"{run.PeakMegabytes:N0} MB",
                $"{run.Schedule.Objective:N1}", $"{run.Schedule.Bound:N1}", run.Gap, $"{run.Check.MissedContacts.Count}");
        }
    }

    public static async Task TimeLimitsAsync(Workload work)
    {
        work.Header("Mission", "`--time-limit`", "Time", "Score", "Gap");
        foreach (var (mission, seconds) in Limits.Where(limit => work.Has(limit.Mission)))
        {
            var run = await PlanRun.OnceAsync(work, work.PathOf(mission), "--gap", "0", "--time-limit", seconds);
            work.Row(mission, seconds, $"{run.Seconds:0.0} s", $"{run.Schedule.Objective:N1}", run.Gap);
        }
    }

    public static async Task LatencyAsync(Workload work)
    {
        work.Header("`latencyWeight`", "Gigabyte-hours on board", "Images", "Image and downlink score", "Gap");
        foreach (var weight in work.Has("walker-12") ? [0, 0.1, 0.5, 2] : Array.Empty<double>())
        {
            var mission = work.Read("walker-12");
            var path = work.Write(mission with { Planning = mission.Planning with { LatencyWeight = weight } });
            var run = await PlanRun.OnceAsync(work, path, "--time-limit", "10");
            var totals = run.Check.Totals;
            work.Row(
                $"{weight}", $"{totals.GigabyteHours:N0}", $"{totals.Images}", $"{totals.ImageScore + totals.DownlinkScore:N1}", run.Gap);
        }
    }
}
