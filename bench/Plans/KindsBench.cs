namespace Orbitflow.Bench;

/// <summary>Missions that each stress one rule or one kind of order.</summary>
internal static class KindsBench
{
    private static readonly (string Mission, string Gap, string TimeLimit)[] Files =
    [
        .. MissionKinds.All.Keys.Skip(1).Select(kind => ($"hard/{kind}", "0.01", TimeLimitOf(kind))),
        ("hard/order-book", "0.03", "45"),
        ("hard/radar", "0.03", "45"),
        ("hard/areas", "0.05", "90"),
        ("hard/relays", "0.02", "45"),
        ("astroreason-stereo-1", "0", "15"),
        ("astroreason-stereo-2", "0", "15"),
        ("astroreason-regional-1", "0.002", "45"),
        ("astroreason-regional-2", "0.002", "45"),
    ];

    /// <summary>On the fleet that this repository holds.</summary>
    public static async Task OwnAsync(Workload work)
    {
        PlanBench.Header(work);
        foreach (var (kind, make) in MissionKinds.All.Where(_ => work.Has("day")))
        {
            await RowAsync(work, kind, work.Write(make(work.Read("day"))), "0.01", TimeLimitOf(kind));
        }
    }

    public static async Task FilesAsync(Workload work)
    {
        PlanBench.Header(work);
        foreach (var (mission, gap, timeLimit) in Files.Where(file => work.Has(file.Mission)))
        {
            await RowAsync(work, mission, work.PathOf(mission), gap, timeLimit);
        }
    }

    private static string TimeLimitOf(string kind) => kind == "week" ? "90" : "45";

    private static async Task RowAsync(Workload work, string name, string path, string gap, string timeLimit) =>
        PlanBench.Row(work, name, gap, await PlanRun.OnceAsync(work, path, "--gap", gap, "--time-limit", timeLimit));
}
