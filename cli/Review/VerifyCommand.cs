using System.CommandLine;
using Orbitflow.Flight;
using Orbitflow.Input;

namespace Orbitflow.Cli.Review;

internal static class VerifyCommand
{
    private const int MostListedPerRule = 20;

    public static Command Create()
    {
        var missionFile = new Argument<string>("MISSION") { Description = "The mission. For a replan, the mission.json that it wrote." };
        var scheduleFile = new Argument<string>("SCHEDULE") { Description = "The schedule, from Orbitflow or from anywhere else." };
        var previousFile = new Option<string?>("--previous")
        {
            Description = "For a replan, the schedule that it replaces. Checks that the past stands, and that changes wait for an upload.",
            HelpName = "SCHEDULE",
        };
        var verify = new CliCommand(
            "verify",
            "Check a schedule against every rule, from the orbits themselves, and rescore it.",
            "orbitflow verify out/mission.json out/schedule.json")
        {
            missionFile, scheduleFile, previousFile,
        };
        verify.SetAction(command =>
        {
            var (mission, warnings) = MissionReader.ReadFile(command.GetRequiredValue(missionFile));
            var schedule = ScheduleReader.ReadFile(command.GetRequiredValue(scheduleFile));
            command.Warn(warnings);
            if (schedule.Mission != mission.Id || schedule.Revision != mission.Revision)
            {
                command.Warn(
                    [$"the schedule is for {schedule.Mission} revision {schedule.Revision}, not {mission.Id} revision {mission.Revision}"]);
            }

            var result = ScheduleChecker.Verify(mission, schedule);
            if (command.GetValue(previousFile) is { } previous)
            {
                var until = schedule.FrozenUntil
                    ?? throw new CommandException($"--previous needs a replan, and {command.GetValue(scheduleFile)} has no frozenUntil");
                var changes = FrozenPastCheck.Violations(mission, ScheduleReader.ReadFile(previous), schedule, until);
                result = result with { Violations = [.. result.Violations, .. changes] };
            }

            command.Warn(result.Warnings);
            command.Print(result, output => Describe(output, result));
            return result.Passed ? ExitCode.Success : ExitCode.Failure;
        });
        return verify;
    }

    private static void Describe(TextWriter output, CheckResult result)
    {
        foreach (var broken in result.Violations.GroupBy(violation => violation.Rule))
        {
            foreach (var violation in broken.Take(MostListedPerRule))
            {
                output.WriteLine(TextTable.Printable(violation.ToString()));
            }

            if (broken.Count() > MostListedPerRule)
            {
                output.WriteLine($"{broken.Key}: and {broken.Count() - MostListedPerRule} more, which --json lists");
            }
        }

        var totals = result.Totals;
        output.WriteLine(result.Passed ? "The schedule keeps every rule." : $"Violations: {result.Violations.Count}.");
        output.WriteLine(
            $"Objective {result.Objective:0.####}: {totals.Images} images, {totals.Contacts} contacts, "
            + $"{totals.MegabytesSent / 1000:0.#} GB sent, {totals.GigabyteHours:0.##} GB-hours on board, "
            + $"{result.MissedContacts.Count} health contacts missed.");
    }
}
