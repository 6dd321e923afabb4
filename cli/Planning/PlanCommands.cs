using System.CommandLine;
using Orbitflow.Contracts;
using Orbitflow.Flight;
using Orbitflow.Input;
using Orbitflow.Storage;
using Orbitflow.Tasking;

namespace Orbitflow.Cli.Planning;

internal static class PlanCommands
{
    public static IEnumerable<Command> All() => [Plan(), Replan(), DiffCommand.Create()];

    private static CliCommand Plan()
    {
        var missionFile = new Argument<string>("MISSION") { Description = "The mission file." };
        var plan = new CliCommand(
            "plan", "Plan a mission. Ctrl-C stops with the best plan so far.", "orbitflow plan mission.json --out out --gap 0.01")
        {
            missionFile,
        };
        var options = new PlanOptions(plan);
        plan.SetAction(async command =>
        {
            WarmUp.Begin();
            var reading = Task.Run(() => MissionReader.ReadFile(command.GetRequiredValue(missionFile)));
            await using var planner = await LocalPlanner.StartAsync(command, options.Read(command));
            var read = await reading;
            command.Warn(read.Warnings);
            await planner.Tasking.ImportAsync(read.Mission, schedule: null);
            await planner.RunAsync(read.Mission.Id);
            await planner.FinishAsync(read.Mission.Id, previous: null);
        });
        return plan;
    }

    private static CliCommand Replan()
    {
        var missionFile = new Argument<string>("MISSION") { Description = "The mission that the schedule was made for." };
        var scheduleFile = new Argument<string>("SCHEDULE") { Description = "The schedule in force." };
        var eventFiles = new Argument<string[]>("EVENT")
        {
            Description = "Files that each hold a CloudEvent, or a list of them.",
            Arity = ArgumentArity.OneOrMore,
        };
        var replan = new CliCommand(
            "replan",
            "Plan again after events, keeping the frozen past.",
            "orbitflow replan out/mission.json out/schedule.json outage.json --out next")
        {
            missionFile, scheduleFile, eventFiles,
        };
        var options = new PlanOptions(replan);
        replan.SetAction(async command =>
        {
            var schedulePath = command.GetRequiredValue(scheduleFile);
            var request = options.Read(command);
            var earlierStore = Path.Combine(Path.GetDirectoryName(schedulePath) ?? "", PlanningStore.FileName);
            WarmUp.Begin();
            var (read, schedule, events) = ReadReplan(
                command.GetRequiredValue(missionFile), schedulePath, command.GetRequiredValue(eventFiles));
            var mission = read.Mission;
            var continued = await HoldsAsync(earlierStore, mission, schedule);
            await using var planner = await LocalPlanner.StartAsync(command, request, continued ? earlierStore : null);
            command.Warn(read.Warnings);
            if (!continued)
            {
                command.Warn(Mismatches(mission, schedule, schedulePath));
                await planner.Tasking.ImportAsync(mission, schedule);
            }

            await ApplyAsync(command, planner, events);
            await planner.RunAsync(mission.Id);
            await planner.FinishAsync(mission.Id, schedule);
        });
        return replan;
    }

    private static (MissionRead, Schedule, List<EventFile>) ReadReplan(string missionPath, string schedulePath, string[] eventPaths)
    {
        var (read, schedule) = (MissionReader.ReadFile(missionPath), ScheduleReader.ReadFile(schedulePath));
        var events = eventPaths.SelectMany(EventFile.Read).ToList();
        var id = read.Mission.Id;
        if (schedule.Mission != id)
        {
            throw new CommandException($"{schedulePath}: mission = \"{schedule.Mission}\" is not the id of {missionPath}, \"{id}\"");
        }

        return events.Find(each => each.Event.Subject != id) is { } stray
            ? throw stray.Rejected($"subject = \"{stray.Event.Subject}\" is not the mission's id, \"{id}\"")
            : (read, schedule, events);
    }

    /// <summary>
    /// Whether the store beside the schedule ends with just these two. Its windows, prices and events can then be built on.
    /// </summary>
    private static async Task<bool> HoldsAsync(string storeFile, Mission mission, Schedule schedule)
    {
        try
        {
            using var store = await PlanningStore.OpenAsync(storeFile);
            return await store.GetMissionAsync(mission.Id) is { Busy: false, Published: { } published } record
                && published.Revision == record.Current.Number
                && published.Schedule.Sha256 == ArtifactStore.Sha256Of(schedule)
                && ArtifactStore.Sha256Of(
                    await store.Artifacts.GetMissionAsync(published.MissionArtifact)) == ArtifactStore.Sha256Of(mission)
                && !File.Exists($"{storeFile}-wal");
        }
        catch (StoreException)
        {
            return false;
        }
    }

    private static IEnumerable<string> Mismatches(Mission mission, Schedule schedule, string schedulePath)
    {
        var violations = ScheduleChecker.CheckStored(FleetFlight.Of(mission, schedule), schedule).Violations;
        if (violations.FirstOrDefault(violation => violation.Rule is "unknown-name" or "duplicate-id") is { } unusable)
        {
            throw new CommandException($"{schedulePath} is not a schedule of this mission: {unusable.Message}");
        }

        return violations.Take(1)
            .Select(first => $"{schedulePath} already breaks the mission's rules in {violations.Count} places; {first}");
    }

    private static async Task ApplyAsync(ParseResult command, LocalPlanner planner, List<EventFile> events)
    {
        var runsLeft = 1 + events.Count(each => each.Event.Type == EventTypes.HorizonMoved);
        foreach (var each in events)
        {
            if (each.Event.Type == EventTypes.HorizonMoved)
            {
                // The hours that it leaves behind count as flown, so the events before it get their replan first.
                await planner.RunAsync(each.Event.Subject!, shareOfTimeLeft: 1.0 / runsLeft--);
            }

            try
            {
                var receipt = await planner.Tasking.AcceptAsync(each.Event);
                string[] repeat = receipt.Repeat
                    ? [$"This source and id already made revision {receipt.Revision}, so it changes nothing."]
                    : [];
                command.Warn(receipt.Warnings.Concat(repeat).Select(warning => $"{each.Place}: {warning}"));
            }
            catch (EventRejectedException rejected)
            {
                throw each.Rejected(rejected.Message);
            }
        }
    }
}
