namespace Orbitflow.Bench;

/// <summary>Missions that each stress one rule or one kind of order.</summary>
internal static class KindsBench
{
    private static readonly (string Mission, string Gap, string TimeLimit)[] Files =
    [
        .. MissionKinds.All.Keys.Skip(1).TakeWhile(kind => kind != "order-book")
            .Select(kind => ($"hard/{kind}", "0.01", TimeLimitOf(kind))),
        ("hard/order-book", "0.03", "30"),
        ("hard/radar", "0.03", "30"),
        ("hard/areas", "0.05", "60"),
        ("hard/relays", "0.02", "30"),
        ("hard/bought-contacts", "0.02", "30"),
        ("hard/housekeeping", "0.03", "30"),
        ("hard/modes", "0.03", "30"),
        ("hard/customers", "0.02", "30"),
        ("hard/flight-team", "0.05", "30"),
        ("astroreason-stereo-1", "0", "15"),
        ("astroreason-stereo-2", "0", "15"),
        ("astroreason-regional-1", "0.002", "30"),
        ("astroreason-regional-2", "0.002", "30"),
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

    private static string TimeLimitOf(string kind) => kind == "week" ? "60" : "30";

    private static async Task RowAsync(Workload work, string name, string path, string gap, string timeLimit) =>
        PlanBench.Row(work, name, gap, await PlanRun.OnceAsync(work, path, "--gap", gap, "--time-limit", timeLimit));
}
