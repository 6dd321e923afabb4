using Orbitflow.Contracts;

namespace Orbitflow.Cli.Planning;

/// <summary>How a command's time limit is shared out for one run. The command may end a tenth of it late, or a second.</summary>
/// <param name="SolveBy">When the solver hands in its best plan.</param>
/// <param name="GiveUpAt">When the command stops if it still has no plan. Null for a mission that is planned in moments.</param>
internal sealed record TimeBudget(DateTimeOffset SolveBy, DateTimeOffset? GiveUpAt)
{
    /// <summary>
    /// A mission that is published this quickly is also quick to plan, and is late only because the command had to start.
    /// </summary>
    private const double QuickSeconds = 0.6;

    /// <summary>Starting the command takes most of a short limit, and a run that has less than this seldom proves a bound.</summary>
    private const double LeastRunSeconds = 1.5;

    /// <summary>What such a run may take of the second by which the command may be late.</summary>
    private const double MostBorrowedSeconds = 0.4;

    public static TimeBudget For(Mission mission, PlanRequest request, double shareOfTimeLeft)
    {
        var now = DateTimeOffset.UtcNow;
        var publishSeconds = SecondsToPublish(mission);
        var runSeconds = ((request.EndBy - now).TotalSeconds * shareOfTimeLeft) - publishSeconds;
        var solveBy = now.AddSeconds(runSeconds + Math.Clamp(LeastRunSeconds - runSeconds, 0, MostBorrowedSeconds));
        var overrunSeconds = Math.Max(1, request.TimeLimitSeconds / 10);
        return new(solveBy, publishSeconds < QuickSeconds ? null : request.EndBy.AddSeconds(overrunSeconds - publishSeconds));
    }

    /// <summary>To check the plan, explain what it leaves out, and write it.</summary>
    private static double SecondsToPublish(Mission mission)
    {
        var satelliteHours = mission.Satellites.Count * mission.Horizon.DurationSeconds / 3600;
        var satelliteSteps = satelliteHours * 3600 / mission.Planning.StepSeconds;
        var areas = mission.Targets.Count(order => order.Area is not null);
        return 0.25 + (satelliteHours * 2e-4) + (satelliteSteps * 5e-7) + (mission.Targets.Count * 4e-5) + (areas * 5e-3);
    }
}
