namespace Orbitflow.Bench;

/// <summary>Time to a proven plan, how well the time limit holds, and what latency costs.</summary>
internal static class PlanBench
{
    private static readonly (string Mission, string Gap, int Runs, string TimeLimit)[] Targets =
    [
        ("walker-3", "0.005", 3, "60"),
        ("walker-3", "0", 1, "30"),
        ("walker-12", "0.005", 3, "60"),
        ("walker-100", "0.005", 5, "60"),
        ("skysat-day", "0.01", 3, "60"),
        ("astroreason-train-1", "0", 1, "30"),
        ("astroreason-train-2", "0", 1, "30"),
        ("astroreason-train-3", "0", 1, "30"),
        ("astroreason-hard-2", "0.01", 3, "60"),
        ("planet-day", "0.02", 1, "240"),
        ("walker-1000", "0.02", 1, "240"),
    ];

    private static readonly (string Mission, string Gap)[] Compared =
        [("walker-3", "0.005"), ("walker-100", "0.005"), ("skysat-day", "0.01"), ("planet-day", "0.02"), ("walker-1000", "0.02")];

    private static readonly (string Mission, string Seconds)[] Limits =
    [
        ("walker-100", "2.5"), ("skysat-day", "2.5"), ("astroreason-train-1", "5"), ("hard/week", "10"), ("hard/fine-step", "10"),
        ("hard/areas", "10"), ("planet-day", "15"), ("walker-1000", "30"),
    ];

    public static void Header(Workload work) =>
        work.Header("Mission", "`--gap`", "Time", "First plan", "Memory", "Score", "Bound", "Gap", "Missed contacts");

    public static void Row(Workload work, string mission, string gap, PlanRun run) => work.Row(
        mission, gap, $"{run.Seconds:0.0} s", $"{run.FirstPlanSeconds:0.0} s", $"{run.PeakMegabytes:N0} MB",
        $"{run.Schedule.Objective:N1}", $"{run.Schedule.Bound:N1}", run.Gap, $"{run.Check.MissedContacts.Count}");

    public static async Task TargetsAsync(Workload work)
    {
        Header(work);
        foreach (var (mission, gap, runs, timeLimit) in Targets.Where(target => work.Has(target.Mission)))
        {
            Row(work, mission, gap, await PlanRun.MedianAsync(work, runs, work.PathOf(mission), "--gap", gap, "--time-limit", timeLimit));
        }
    }

    /// <summary>Two builds in turn, so that both meet the same machine. Each time is the mean over three seeds.</summary>
    public static async Task VersusAsync(Workload work)
    {
        var other =
            work with { Build = new(work.Baseline ?? throw new InvalidOperationException("Name the other build with --baseline.")) };
        work.Header("Mission", "`--gap`", "Baseline", "This build", "Speed-up");
        foreach (var (mission, gap) in Compared.Where(each => work.Has(each.Mission)))
        {
            var (theirs, ours) = (0.0, 0.0);
            for (var seed = 0; seed < 3; seed++)
            {
                string[] options = ["--gap", gap, "--time-limit", "300", "--seed", $"{seed}"];
                theirs += (await PlanRun.OnceAsync(other, work.PathOf(mission), options)).Seconds / 3;
                ours += (await PlanRun.OnceAsync(work, work.PathOf(mission), options)).Seconds / 3;
            }

            work.Row(mission, gap, $"{theirs:0.00} s", $"{ours:0.00} s", $"{theirs / ours:0.00}");
        }
    }

    public static async Task TimeLimitsAsync(Workload work)
    {
        work.Header("Mission", "`--time-limit`", "Time", "First plan", "Score", "Gap");
        foreach (var (mission, seconds) in Limits.Where(limit => work.Has(limit.Mission)))
        {
            var run = await PlanRun.OnceAsync(work, work.PathOf(mission), "--gap", "0", "--time-limit", seconds);
            work.Row(mission, seconds, $"{run.Seconds:0.0} s", $"{run.FirstPlanSeconds:0.0} s", $"{run.Schedule.Objective:N1}", run.Gap);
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
