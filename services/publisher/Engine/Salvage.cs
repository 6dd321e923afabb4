using Orbitflow.Artifacts;
using Orbitflow.Contracts;
using Orbitflow.Flight;
using Orbitflow.Flight.Rules;
using Orbitflow.Orders;

namespace Orbitflow.Publisher;

/// <summary>
/// Makes what it can of a plan that fails its check, so that one fault in the planner cannot stop a mission from replanning. It takes new
/// activities out until the rest keeps every rule. At worst that leaves the fixed part, which tasking has already checked.
/// </summary>
internal static class Salvage
{
    /// <returns>A publication whose check still fails only if even the fixed part breaks a rule.</returns>
    public static Publication Publish(
        Mission mission, Plan plan, IReadOnlyList<SatelliteWindows> windows, DateTimeOffset? frozenUntil, PlanBasis? basis)
    {
        var (whole, fixedIds) = (plan, (basis?.Settled ?? []).Select(activity => activity.Id).ToHashSet());
        var publication = PublisherEngine.Publish(mission, plan, windows, frozenUntil, basis);
        if (publication.Check.Violations is not [var first, ..])
        {
            return publication;
        }

        while (!publication.Check.Passed && Mended(plan, publication, mission, fixedIds) is { } mended)
        {
            plan = mended;
            publication = PublisherEngine.Publish(mission, plan, windows, frozenUntil, basis);
        }

        var warning = $"The plan failed its check, so {whole.Activities.Count - plan.Activities.Count} of its activities are left out. "
            + $"This is a fault in Orbitflow. First, {first}.";
        return publication with { Schedule = publication.Schedule with { Warnings = [warning, .. publication.Schedule.Warnings] } };
    }

    /// <summary>The plan with one step taken towards passing. Null if there is nothing left to give up.</summary>
    private static Plan? Mended(Plan plan, Publication failed, Mission mission, HashSet<string> fixedIds)
    {
        var violations = failed.Check.Violations;
        var faulty = violations.Select(violation => violation.Activity).Where(id => !fixedIds.Contains(id ?? "")).ToHashSet();
        if (plan.Activities.Any(activity => faulty.Contains(activity.Id)))
        {
            var sound = plan.Activities.Where(activity => !faulty.Contains(activity.Id));
            return plan with { Activities = [.. sound], Stalled = true, StoppedBy = StopReason.Time };
        }

        var unsent = (
            from flight in FleetFlight.Of(mission, failed.Schedule).Satellites
            from flown in flight.Activities
            let megabytes = flight.Memory.UnsentMegabytesOf(flown)
            where megabytes > Slack.Megabytes && violations.Any(violation => violation.Activity == flown.Activity.Id)
            select (flown.Activity.Id, megabytes)).ToDictionary();
        if (unsent.Count > 0)
        {
            Activity Lightened(Activity each) => each with { Megabytes = each.Megabytes - unsent.GetValueOrDefault(each.Id) };
            return plan with { Activities = [.. plan.Activities.Select(Lightened)] };
        }

        var suspended = plan.SuspendedPins ?? [];
        var unkept = mission.Pinned.Except(suspended.Select(each => each.Pin))
            .Where(pin => !plan.Activities.Any(activity => activity.Keeps(pin)))
            .Select(pin => new SuspendedPin(pin, "the plan that kept it failed its check")).ToList();
        if (unkept.Count > 0)
        {
            return plan with { SuspendedPins = [.. suspended, .. unkept] };
        }

        var undone = TaskCountRule.Lacking(FleetFlight.Of(mission, failed.Schedule)).ToList();
        if (undone.Count > 0)
        {
            var excuses = undone.Select(period => period.Suspended("the plan that held it failed its check"));
            return plan with { SuspendedTasks = [.. plan.SuspendedTasks ?? [], .. excuses] };
        }

        if (GuaranteeRule.Unkept(FleetFlight.Of(mission, failed.Schedule)).ToHashSet() is { Count: > 0 } broken)
        {
            return plan with
            {
                Guarantees =
                    [.. plan.Guarantees!.Select(each => broken.Contains(each) ? each with { State = GuaranteeState.Broken } : each)],
            };
        }

        if (plan.Bound is not null && violations.Any(violation => violation.Rule == "bound"))
        {
            return plan with { Bound = null, BoundWithoutIdleSweeps = null };
        }

        var fixedPart = plan.Activities.Where(activity => fixedIds.Contains(activity.Id)).ToList();
        return fixedPart.Count < plan.Activities.Count ? plan with { Activities = fixedPart } : null;
    }
}
