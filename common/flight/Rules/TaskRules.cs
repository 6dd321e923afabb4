using Orbitflow.Contracts;
using Orbitflow.Orders;

namespace Orbitflow.Flight.Rules;

/// <summary>A task that is still wanted is done within its period's window, in the light that it needs.</summary>
internal sealed class TaskRule() : ActivityCheck(Name)
{
    public const string Name = "task";

    private const double LightSampleSeconds = 5;

    protected override string? Fault(Mission mission, FlownActivity activity) => activity.Site switch
    {
        not TaskSite => null,
        TaskSite { Task.CancelledAt: { } cancelled } => $"the task was cancelled at {OrbitflowJson.FormatTime(cancelled)}",
        TaskSite { Task: var task } when TaskPeriod.Of(task, activity.Activity).Closes is { } closes
            && activity.EndSeconds > mission.Horizon.SecondsTo(closes) + Slack.Seconds =>
            $"it ends after its window closes, at {OrbitflowJson.FormatTime(closes)}",
        TaskSite { Task.Light: { } light } when !HasLight(activity, light == TaskLight.Sunlit, mission.Horizon) =>
            $"it is not {(light == TaskLight.Sunlit ? "in sunlight" : "in eclipse")} throughout",
        _ => null,
    };

    private static bool HasLight(FlownActivity task, bool wantsSun, Horizon horizon)
    {
        var parts = Math.Max(1, (int)Math.Ceiling(Math.Clamp(task.DurationSeconds, 0, horizon.DurationSeconds) / LightSampleSeconds));
        return Enumerable.Range(0, parts + 1)
            .Select(part => LocalFrame.Of(task.Orbit!, horizon.Start, task.StartSeconds + (task.DurationSeconds * part / parts)))
            .All(frame => frame?.IsSunlit(wantsSun ? -Slack.ShadowKm : Slack.ShadowKm) != !wantsSun);
    }
}

/// <summary>Each satellite does a task at most once a period, and every required task that is due and not suspended.</summary>
internal sealed class TaskCountRule() : Rule(TaskRule.Name)
{
    public static IEnumerable<string> Warnings(FleetFlight fleet) =>
        fleet.SuspendedTasks.Select(each => $"The required {Describe(each)} is suspended: {each.Reason}.");

    /// <summary>The periods of required tasks that a schedule must hold or suspend, and does not.</summary>
    public static IEnumerable<TaskPeriod> Lacking(FleetFlight fleet)
    {
        var (horizon, done) = (fleet.Mission.Horizon, Doings(fleet).Select(each => each.Period).ToHashSet());
        var excused = fleet.SuspendedTasks.Select(each => each with { Reason = "" }).ToHashSet();
        return TaskPeriod.OpenIn(fleet.Mission).Where(period =>
            period.IsDueIn(horizon) && !(period.Opens < horizon.Start) && !done.Contains(period)
                && !excused.Contains(period.Suspended("")));
    }

    public override IEnumerable<Violation> Check(FleetFlight fleet) => fleet.Mission.Tasks is null ? [] :
    [
        .. Doings(fleet).GroupBy(each => each.Period, each => each.Flown).SelectMany(own => own.Skip(1))
            .Where(again => again?.IsSettled == false)
            .Select(again => Broken(again!.Activity, "the satellite has already done it in this period")),
        .. Lacking(fleet).Select(period => Broken($"the schedule lacks the required {Describe(period.Suspended(""))}")),
    ];

    /// <summary>Those from before the horizon, then the settled, and then the rest.</summary>
    private static IEnumerable<(TaskPeriod Period, FlownActivity? Flown)> Doings(FleetFlight fleet) =>
        (fleet.Mission.Tasks ?? []).SelectMany(task => task.Done ?? [], (task, done) => (TaskPeriod.Of(task, done), (FlownActivity?)null))
        .Concat(
            from flown in fleet.Activities
            where flown.Site is TaskSite
            let present = (fleet.Sites.Of(flown.Activity) as TaskSite)?.Task
            where present is not null && TaskPeriod.AreSame(present, ((TaskSite)flown.Site).Task)
            orderby flown.IsSettled descending
            select (TaskPeriod.Of(present, flown.Activity), (FlownActivity?)flown));

    private static string Describe(SuspendedTask task) => $"task {task.Task} of {task.Satellite}"
        + (task.PeriodStart is { } start ? $" in the period from {OrbitflowJson.FormatTime(start)}" : "");
}
