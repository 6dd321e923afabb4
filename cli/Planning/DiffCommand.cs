using System.CommandLine;
using Orbitflow.Contracts;
using Orbitflow.Flight;
using Orbitflow.Input;
using Orbitflow.Storage;

namespace Orbitflow.Cli.Planning;

internal static class DiffCommand
{
    public static Command Create()
    {
        var beforeFile = new Argument<string>("BEFORE") { Description = "The earlier schedule." };
        var afterFile = new Argument<string>("AFTER") { Description = "The later schedule." };
        var missionFile = new Option<string>("--mission")
        {
            Description = "The later schedule's mission. If its horizon has moved, what was flown before is not listed as removed.",
            HelpName = "FILE",
        };
        var diff = new CliCommand(
            "diff", "Show the activities added, removed, moved and cut.", "orbitflow diff out/schedule.json next/schedule.json")
        {
            beforeFile, afterFile, missionFile,
        };
        diff.SetAction(command =>
        {
            var before = ScheduleReader.ReadFile(command.GetRequiredValue(beforeFile));
            var after = ScheduleReader.ReadFile(command.GetRequiredValue(afterFile));
            var earlier = command.GetValue(missionFile) is { } path
                ? RunQueries.StillToFly(before, MissionReader.ReadFile(path).Mission)
                : before.Activities;
            var change = ScheduleChange.Between(earlier, after.Activities);
            command.Print(change, output =>
            {
                WriteDetails(output, change);
                output.WriteLine($"{Counts(change)}; objective {before.Objective:0.00} to {after.Objective:0.00}");
            });
        });
        return diff;
    }

    public static string Counts(ScheduleChange change) =>
        $"{change.Added.Count:N0} added, {change.Removed.Count:N0} removed, {change.Moved.Count:N0} moved, {change.Cut.Count:N0} cut, "
        + $"{change.Resized.Count:N0} resized, {change.Unchanged:N0} unchanged";

    private static void WriteDetails(TextWriter output, ScheduleChange change)
    {
        (string Kind, Activity Activity, string Detail)[] lines =
        [
            .. change.Added.Select(activity => ("added", activity, "")),
            .. change.Removed.Select(activity => ("removed", activity, "")),
            .. change.Moved.Select(pair => ("moved", pair.Before, $", now {Slot(pair.After)}")),
            .. change.Cut.Select(pair => ("cut", pair.Before, $", now {Slot(pair.After)}")),
            .. change.Resized.Select(
                pair => ("resized", pair.Before, $", from {pair.Before.Megabytes:0.#} to {pair.After.Megabytes:0.#} MB")),
        ];
        foreach (var (kind, activity, detail) in lines.OrderBy(line => line.Activity.Start))
        {
            output.WriteLine($"{kind,-8} {activity.Describe()}{detail}");
        }
    }

    private static string Slot(Activity activity) => activity.Type != ActivityType.Downlink
        ? $"{activity.Satellite} at {OrbitflowJson.FormatTime(activity.Start)}{(activity.Mode is { } mode ? $" in mode {mode}" : "")}"
        : $"{OrbitflowJson.FormatTime(activity.Start)} to {OrbitflowJson.FormatTime(activity.End)} on antenna {activity.Antenna}";
}
