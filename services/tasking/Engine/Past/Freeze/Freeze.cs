using Orbitflow.Contracts;
using Orbitflow.Flight;

namespace Orbitflow.Tasking;

/// <summary>
/// Judges the frozen commands by the mission as it is now, with the very rules that will judge the plan. What breaks one is cut or
/// dropped, so the fixed part of a plan always passes its check.
/// </summary>
internal static class Freeze
{
    /// <summary>
    /// The checker's rules that depend on what went before. Dropping the first activity that breaks one may save the others.
    /// </summary>
    private static readonly Dictionary<string, LossReason> SequenceRules = new()
    {
        ["slew"] = LossReason.NoTimeToSlew,
        ["slew-in-outage"] = LossReason.SlewInOutage,
        ["memory"] = LossReason.NoMemory,
        ["battery"] = LossReason.NoBattery,
        ["duty"] = LossReason.NoDuty,
        ["sun-in-turn"] = LossReason.SunInView,
        ["quota"] = LossReason.OverQuota,
        ["mode-change"] = LossReason.NoTimeToChangeMode,
    };

    /// <summary>The rules that judge an activity by itself, but for the limits of its site.</summary>
    private static readonly Dictionary<string, LossReason> OwnRules = new()
    {
        ["unknown-name"] = LossReason.OrderChanged,
        ["sweep"] = LossReason.OrderChanged,
        ["orbit"] = LossReason.NoOrbit,
        ["cloud"] = LossReason.TooCloudy,
        ["forbidden"] = LossReason.Forbidden,
        ["zone"] = LossReason.Forbidden,
        ["cancelled"] = LossReason.Cancelled,
        ["once"] = LossReason.AlreadyServed,
        ["max-images"] = LossReason.AlreadyServed,
        ["antenna"] = LossReason.AntennaGone,
        ["booking"] = LossReason.Unbooked,
        ["sun"] = LossReason.SunInView,
        ["mode"] = LossReason.OrderChanged,
        ["task"] = LossReason.TaskChanged,
    };

    /// <returns>The parts that stand, and their replay.</returns>
    public static (IReadOnlyList<FixedPart> Parts, FleetFlight Flight) Apply(Mission mission, IReadOnlyList<FixedPart> parts, Facts facts)
    {
        while (true)
        {
            var fleet = FleetFlight.Of(mission, Draft(mission, parts, facts));
            if (parts.All(part => part.Frozen.Count == 0))
            {
                return (WithWhatIsThereToSend(parts, fleet, facts), fleet);
            }

            var violations = ScheduleChecker.ViolationsOf(fleet).ToLookup(violation => violation.Activity);
            var judged = parts.Select(part => WithoutFaults(part, violations, mission, facts)).ToList();
            judged = judged.SequenceEqual<object>(parts, ReferenceEqualityComparer.Instance)
                ? FrozenViews.WithoutUseless(parts, fleet)
                : judged;
            if (judged.SequenceEqual<object>(parts, ReferenceEqualityComparer.Instance))
            {
                return (WithWhatIsThereToSend(parts, fleet, facts), fleet);
            }

            parts = judged;
        }
    }

    private static Schedule Draft(Mission mission, IReadOnlyList<FixedPart> parts, Facts facts) => new()
    {
        Mission = mission.Id,
        Objective = 0,
        FrozenUntil = facts.FrozenUntil,
        Activities = [.. parts.SelectMany(part => part.Activities)],
        Record =
            new() { Clock = facts.Clock, Since = facts.Clock, Satellites = [.. parts.Select(part => part.Timeline.ToStoredRecord(facts))] },
    };

    private static FixedPart WithoutFaults(FixedPart part, ILookup<string?, Violation> violations, Mission mission, Facts facts)
    {
        // A contact that finds less on board, or passes lower than was planned, is not dropped for that. It sends less.
        var faults = (
            from command in part.Frozen
            from violation in violations[command.Id]
            where (command.Site, violation.Rule) is not ((Station, "memory") or (Station { Rates: not null }, "link"))
            select (Command: command, violation.Rule)).ToList();
        var own = faults.Where(fault => !SequenceRules.ContainsKey(fault.Rule)).DistinctBy(fault => fault.Command.Id).ToList();
        if (own.Count == 0)
        {
            return faults is [var first, ..] ? part.Without(first.Command, SequenceRules[first.Rule]) : part;
        }

        return own.Aggregate(part, (left, fault) => Shortened(fault.Command, mission, facts) is { } cut
            ? left.With(cut)
            : left.Without(fault.Command, OwnRules.GetValueOrDefault(fault.Rule, LossReason.OutOfLimits)));
    }

    /// <summary>
    /// The longest beginning of a contact that keeps the rules by itself. Null if there is none, or if that is all of it.
    /// </summary>
    private static Command? Shortened(Command contact, Mission mission, Facts facts)
    {
        if (contact.Site is not Station station
            || mission.Satellites.FirstOrDefault(each => each.Id == contact.Activity.Satellite) is not { } satellite)
        {
            return null;
        }

        var alone =
            mission with { Satellites = [satellite with { Power = null, Contact = null }], Targets = [], Tasks = null, Pinned = [] };
        Command? CutAt(DateTimeOffset end) =>
            Execution.CutAt(end, contact, (Fate.Flown)contact.Fate, satellite, facts) is { } fate ? contact with { Fate = fate } : null;
        bool KeepsTheRules(Command cut) =>
            ScheduleChecker.ViolationsOf(FleetFlight.Replay(alone, [cut.AsFlown with { Files = null, Megabytes = 0 }]))
            .TrueForAll(violation => SequenceRules.ContainsKey(violation.Rule));

        var (step, whole) = (mission.Planning.StepSeconds, contact.AsFlown);
        var steps = (int)Math.Round((whole.End - whole.Start).TotalSeconds / step);
        var longest = Enumerable.Range(1, steps).Select(count => CutAt(whole.Start.AddSeconds((count + 0.5) * step))).OfType<Command>()
            .TakeWhile(KeepsTheRules).LastOrDefault();
        return longest?.AsFlown == whole ? null : longest;
    }

    /// <summary>Lowers the amounts of the contacts that are not yet over, unless the plan may still give them more to send.</summary>
    private static List<FixedPart> WithWhatIsThereToSend(IReadOnlyList<FixedPart> parts, FleetFlight fleet, Facts facts)
    {
        var flights = fleet.Satellites.ToDictionary(flight => flight.Satellite.Id);
        FixedPart Corrected(FixedPart part, SatelliteFlight flight) => flight.Activities
            .Where(flown => flown.Activity.End > part.Timeline.SettledUntil && facts.ReportOf(flown.Activity) is null
                && flight.Memory.UnsentMegabytesOf(flown) > Feasibility.ToleranceMegabytes
                && !StartingState.TakesNewData(flown.Activity, part.Timeline))
            .Aggregate(part, (corrected, contact) => corrected.With(corrected.Commands.First(each => each.Id == contact.Activity.Id)
                .Sending(contact.SentMegabytes - flight.Memory.UnsentMegabytesOf(contact))));
        return [.. parts.Select(part => flights.TryGetValue(part.Timeline.Satellite.Id, out var flight) ? Corrected(part, flight) : part)];
    }
}
