using System.CommandLine;
using Orbitflow.Cli.Desk;
using Orbitflow.Contracts;
using Orbitflow.Flight;
using Orbitflow.Publisher;
using Orbitflow.Storage;

namespace Orbitflow.Cli.Planning;

/// <summary>What <c>plan</c> and <c>replan</c> print when they are done.</summary>
internal static class PlanSummary
{
    private const int WarningsShown = 10;

    public static void Print(ParseResult command, Mission mission, Schedule schedule, Schedule? previous, string folder)
    {
        List<string> warnings =
        [
            .. schedule.FrozenLosses.Select(
                loss => $"{loss.Activity.Describe()} was {loss.Outcome.ToString().ToLowerInvariant()}: {loss.Reason}"),
            .. schedule.Warnings,
        ];
        command.Warn(warnings.Take(WarningsShown));
        command.Warn(warnings.Count > WarningsShown ? [$"schedule.json has {warnings.Count - WarningsShown} more"] : []);

        var summary = ScheduleSummary.Of(mission, schedule);
        command.Print(summary, output =>
        {
            var stop = schedule.StoppedBy switch
            {
                StopReason.Time => schedule.Stalled == true ? " (stalled short of the gap)" : " (stopped short of the gap)",
                StopReason.Cancel => " (interrupted)",
                _ => "",
            };
            var bound = summary.Bound is null ? "no bound" : $"bound {summary.Bound:0.00}, gap {summary.Gap:0.00%}";
            output.WriteLine($"Mission    {mission.Id}, revision {mission.Revision}");
            output.WriteLine($"Objective  {summary.Objective:0.00}, {bound}{stop}");
            var served = summary.TargetsImaged is { } imaged ? $", for {imaged:N0}" : "";
            output.WriteLine($"Images     {summary.Images:N0}{served} of {summary.Targets:N0} targets, {summary.Delivered:N0} delivered");
            if (schedule.Coverage is { } coverage)
            {
                var areas = coverage.DistinctBy(each => each.Target).Count();
                output.WriteLine($"Areas      {areas:N0} swept, {coverage.Average(each => each.Share):0.0%} covered on average");
            }

            output.WriteLine($"Contacts   {summary.Contacts:N0}, sending {summary.MegabytesSent / 1000:N1} GB");
            if (summary.Tasks is { } tasks)
            {
                output.WriteLine(
                    $"Tasks      {tasks:N0}{(schedule.SuspendedTasks is { } undone ? $", and {undone.Count:N0} suspended" : "")}");
            }

            if (schedule.Cost is { } cost)
            {
                var budget = mission.Planning.BudgetPerDay is { } most ? $", with a budget of {most:N2} a day" : "";
                output.WriteLine($"Cost       {cost:N2}{budget}");
            }

            if (schedule.Bookings is { } bookings)
            {
                output.WriteLine($"Bookings   {BookingsCommand.Counts(bookings)}");
            }

            if (summary.MedianLatencySeconds is { } median)
            {
                output.WriteLine($"Latency    median {median / 60:0.0} min, 95th percentile {summary.P95LatencySeconds / 60:0.0} min");
            }

            if (summary.Unscheduled.Count > 0)
            {
                output.WriteLine(
                    $"Left out   {string.Join(", ", summary.Unscheduled.Select(reason => $"{reason.Value:N0} {reason.Key}"))}");
            }

            if (previous is not null)
            {
                var change = ScheduleChange.Between(RunQueries.StillToFly(previous, mission), schedule.Activities);
                output.WriteLine($"Change     {DiffCommand.Counts(change)}");
            }

            output.WriteLine($"Wrote      schedule.json, mission.json, report.html and {PlanningStore.FileName} in {folder}");
        });
    }
}
