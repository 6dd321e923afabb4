using Orbitflow.Contracts;

namespace Orbitflow.Orders;

/// <summary>One satellite's turn at a task: one period of it, or all of a task that does not repeat.</summary>
/// <param name="Task">As the mission has it.</param>
/// <param name="Satellite">The satellite's id.</param>
/// <param name="Number">From 0 at the task's start.</param>
internal sealed record TaskPeriod(SatelliteTask Task, string Satellite, long Number)
{
    private static readonly TimeSpan Tolerance = TimeSpan.FromMicroseconds(2);

    /// <summary>When its window opens. Null for a task with no start.</summary>
    public DateTimeOffset? Opens => Task.Start?.AddSeconds(Number * (Task.Repeat?.EverySeconds ?? 0));

    /// <summary>By when it must have ended. Null if it may wait for ever.</summary>
    public DateTimeOffset? Closes =>
        new[] { Task.End, Task.Repeat is { } repeat ? Opens?.AddSeconds(repeat.WindowSeconds ?? repeat.EverySeconds) : null }.Min();

    /// <summary>Those whose windows reach into a mission's horizon, and that were not done before it.</summary>
    public static IEnumerable<TaskPeriod> OpenIn(Mission mission) =>
        from task in mission.Tasks ?? []
        where task.CancelledAt is null
        let done = (task.Done ?? []).Select(activity => (activity.Satellite, NumberAt(task, activity.Start))).ToHashSet()
        from satellite in mission.Satellites
        where task.Satellites?.Contains(satellite.Id) != false && satellite.RemovedAt is null
        from number in NumbersIn(task, mission.Horizon)
        let period = new TaskPeriod(task, satellite.Id, number)
        where !done.Contains((satellite.Id, number)) && !(period.Closes <= mission.Horizon.Start) && !(period.Opens >= mission.Horizon.End)
            && !(period.Closes + Tolerance < period.Opens?.AddSeconds(task.DurationSeconds))
        select period;

    public static TaskPeriod Of(SatelliteTask task, Activity activity) => new(task, activity.Satellite, NumberAt(task, activity.Start));

    public static long NumberAt(SatelliteTask task, DateTimeOffset moment) => Periods.NumberAt(task.Start, task.Repeat, moment);

    /// <summary>How many periods of a task a horizon reaches, for each satellite.</summary>
    public static long CountIn(SatelliteTask task, Horizon horizon) =>
        Periods.NumbersIn(task.Start, task.End, task.Repeat, horizon) is var (first, last) ? Math.Max(0, last - first + 1) : 0;

    /// <summary>A known id with another start is a new task. Any other change edits the old one.</summary>
    public static bool AreSame(SatelliteTask one, SatelliteTask other) => one.Id == other.Id && one.Start == other.Start;

    /// <summary>Whether a plan of this horizon must hold it. A required task whose window reaches further may wait for a roll.</summary>
    public bool IsDueIn(Horizon horizon) => Task.Score is null && Closes <= horizon.End;

    public SuspendedTask Suspended(string reason) => new(Task.Id, Satellite, reason, Task.Repeat is null ? null : Opens);

    private static IEnumerable<long> NumbersIn(SatelliteTask task, Horizon horizon)
    {
        var (first, last) = Periods.NumbersIn(task.Start, task.End, task.Repeat, horizon);
        for (var number = first; number <= last; number++)
        {
            yield return number;
        }
    }
}
