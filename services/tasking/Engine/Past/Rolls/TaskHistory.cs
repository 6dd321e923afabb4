using Orbitflow.Contracts;
using Orbitflow.Orders;

namespace Orbitflow.Tasking;

/// <summary>What the tasks that were done before a horizon leave to its plans.</summary>
internal static class TaskHistory
{
    /// <summary>The tasks that are still to be done or that a standing command names, each with what is done of it. Null if none.</summary>
    /// <param name="inputs">What the events have asked for.</param>
    /// <param name="flown">The commands that were flown before the horizon.</param>
    /// <param name="held">The commands in the horizon that stand.</param>
    public static List<SatelliteTask>? AtHorizonStart(
        MissionInputs inputs, IReadOnlyList<CommandedActivity> flown, IReadOnlyList<CommandedActivity> held)
    {
        var mission = inputs.Mission;
        var done = flown.Where(command => command.Task is not null).ToLookup(command => command.Task!.Id);
        var named = held.Select(command => command.Task).OfType<SatelliteTask>().DistinctBy(task => task.Id).ToDictionary(task => task.Id);
        bool IsOver(SatelliteTask task) => task.CancelledAt is not null || (inputs.HasRolled && task.End <= mission.Horizon.Start);
        var standing = (mission.Tasks ?? []).Where(task => named.ContainsKey(task.Id) || !IsOver(task)).ToList();

        // A task that a submission or a withdrawal has taken away stays, as cancelled, for the activity that names it.
        standing.AddRange(named.Values.ExceptBy(standing.Select(task => task.Id), task => task.Id)
            .Select(task => task with { CancelledAt = mission.Clock }).ToList());
        return standing.Count == 0 ? null : standing.ConvertAll(task => With(done[task.Id], task, mission));
    }

    /// <summary>Whether an activity is of the period that is under way at a moment, or of a later one.</summary>
    public static bool StillCounts(Activity done, SatelliteTask task, DateTimeOffset moment) =>
        TaskPeriod.NumberAt(task, done.Start) >= TaskPeriod.NumberAt(task, moment);

    private static SatelliteTask With(IEnumerable<CommandedActivity> flown, SatelliteTask task, Mission mission)
    {
        List<Activity> done =
        [
            .. flown.Where(command => TaskPeriod.AreSame(command.Task!, task)).Select(command => command.Activity).Concat(task.Done ?? [])
                .ExceptBy(mission.Failed.Select(failed => failed.Id), activity => activity.Id)
                .Where(activity => StillCounts(activity, task, mission.Horizon.Start)),
        ];
        var all = task.Satellites ?? [.. mission.Satellites.Select(satellite => satellite.Id)];

        // A reader that knows neither of `done` nor of cancelling must not take the task to be required again.
        return task with
        {
            Done = done.Count > 0 ? done : null,
            Satellites = task.Repeat is null && done.Count > 0 ? [.. all.Except(done.Select(each => each.Satellite))] : task.Satellites,
            Score = task.CancelledAt is null ? task.Score : task.Score ?? 0,
        };
    }
}
