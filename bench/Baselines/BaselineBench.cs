using Orbitflow.Flight;

namespace Orbitflow.Bench;

/// <summary>What a plain greedy plan and <c>--solver milp</c> reach on the same graphs.</summary>
internal static class BaselineBench
{
    private static readonly (string Mission, string? MilpSeconds)[] Cases =
    [
        ("walker-3", "60"), ("walker-12", "30"), ("walker-100", "30"), ("skysat-day", null), ("astroreason-train-1", null),
        ("planet-day", null), ("walker-1000", null),
    ];

    public static async Task RunAsync(Workload work)
    {
        work.Header("Mission", "Greedy", "`--solver milp`");
        foreach (var (name, milpSeconds) in Cases.Where(each => work.Has(each.Mission)))
        {
            var mission = work.Read(name);
            var greedy = ScheduleChecker.Check(mission, new GreedyPlanner(mission).Plan(Workload.GraphsOf(mission)));
            var faults = (greedy.Passed ? "" : $", breaking the {greedy.Violations[0].Rule} rule")
                + (greedy.MissedContacts.Count == 0 ? "" : $", missing {greedy.MissedContacts.Count} health contacts");
            work.Row(name, $"{greedy.Objective:N1}{faults}", milpSeconds is null ? "not run" : await MilpAsync(work, name, milpSeconds));
        }
    }

    private static async Task<string> MilpAsync(Workload work, string name, string seconds)
    {
        try
        {
            var run = await PlanRun.OnceAsync(work, work.PathOf(name), "--solver", "milp", "--time-limit", seconds);
            return $"{run.Schedule.Objective:N1}, gap {run.Gap}, in {run.Seconds:0} s and {run.PeakMegabytes:N0} MB";
        }
        catch (PlanFailedException failure)
        {
            return failure.Message;
        }
    }
}
