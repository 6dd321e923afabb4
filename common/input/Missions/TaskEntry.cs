using Orbitflow.Contracts;
using Orbitflow.Orders;

namespace Orbitflow.Input;

/// <summary>A mission's <c>tasks</c>.</summary>
internal static class TaskEntry
{
    private static readonly string[] Known =
        ["id", "name", "durationSeconds", "satellites", "start", "end", "repeat", "pointing", "light", "watts", "score", "done",
            "cancelledAt"];

    public static List<SatelliteTask> ReadAll(Reading reading, Node list, Names satellites)
    {
        reading.Limits.RequireTasks(list.Place, list.Children.Count);
        var (ids, tasks) = (new Names("task"), new List<SatelliteTask>());
        foreach (var fields in reading.Items(list).Select(entry => Fields.Of(reading, entry, Known)).OfType<Fields>())
        {
            tasks.Add(Read(fields, satellites));
            if (fields["id"] is { Text: not null } id)
            {
                ids.Claim(reading, tasks[^1].Id, id);
            }
        }

        return tasks;
    }

    public static SatelliteTask Read(Fields fields, Names satellites)
    {
        var (start, end) = fields.Period();
        var task = new SatelliteTask
        {
            Id = fields.RequiredText("id"),
            Name = fields.Text("name"),
            DurationSeconds = fields.RequiredNumber("durationSeconds", Bounds.PositiveDuration),
            Satellites = fields["satellites"] is null ? null
                : [.. fields.Items("satellites").Select(satellite => satellites.Resolve(fields.Reading, satellite) ?? "")],
            Start = start,
            End = end,
            Repeat = OrderEntry.ReadRepeat(fields),
            Pointing = fields.Choice<TaskPointing>("pointing") ?? default,
            Light = string.Equals(fields["light"]?.Text, "any", StringComparison.OrdinalIgnoreCase)
                ? null
                : fields.Choice<TaskLight>("light"),
            Watts = fields.Number("watts", Bounds.NotNegative) ?? 0,
            Score = fields.Number("score", Bounds.NotNegative),
            Done = fields["done"] is null ? null : fields.Objects("done", known: null, ScheduleReader.ReadActivity),
            CancelledAt = fields.Time("cancelledAt"),
        };
        if (fields.Sound && task is { Repeat: not null, Start: null })
        {
            fields.Report("repeat", "is counted from the task's \"start\", so that is required");
        }

        var windowSeconds = new[] { (end - start)?.TotalSeconds, task.Repeat?.WindowSeconds ?? task.Repeat?.EverySeconds }.Min();
        if (fields.Sound && task.DurationSeconds > windowSeconds + 1e-6)
        {
            var window = windowSeconds == (end - start)?.TotalSeconds ? "from start to end" : "of its repeat";
            fields.Report(
                "durationSeconds",
                FormattableString.Invariant($"task \"{Place.Printable(task.Id)}\" is longer than the window {window}, {windowSeconds} s"));
        }

        return task;
    }

    /// <summary>Refuses a mission whose tasks unfold into too many periods.</summary>
    /// <returns>About how many starts they have, each of which is a node of the solver's.</returns>
    public static double RequireFit(InputLimits limits, Place place, Mission mission)
    {
        var tasks = mission.Tasks ?? [];
        limits.RequireTasks(place, tasks.Count);
        double PeriodsOf(SatelliteTask task) =>
            (double)TaskPeriod.CountIn(task, mission.Horizon) * (task.Satellites?.Count ?? mission.Satellites.Count);
        if (tasks.MaxBy(PeriodsOf) is { } busiest)
        {
            limits.RequireTaskPeriods(place, tasks.Sum(PeriodsOf), $"task \"{Place.Printable(busiest.Id)}\"");
        }

        double SlackSecondsOf(SatelliteTask task) => new[]
        {
            mission.Horizon.DurationSeconds, (task.End - task.Start)?.TotalSeconds, task.Repeat?.WindowSeconds ?? task.Repeat?.EverySeconds,
        }.Min()!.Value - task.DurationSeconds;
        return tasks.Sum(task => PeriodsOf(task) * (1 + (Math.Max(0, SlackSecondsOf(task)) / mission.Planning.StepSeconds)));
    }
}
