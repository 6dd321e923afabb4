using Orbitflow.Artifacts;
using Orbitflow.Contracts;
using Orbitflow.Flight;

namespace Orbitflow.Publisher;

/// <summary>A schedule and the verdict on it. It may be published only if the check passed.</summary>
public sealed record Publication(Schedule Schedule, CheckResult Check);

/// <summary>Turns the solver's plan into a schedule: checked from the orbits, rescored, with deliveries, reasons and warnings.</summary>
public static class PublisherEngine
{
    public static Publication Publish(Mission mission, Plan plan, IReadOnlyList<SatelliteWindows> windows, DateTimeOffset? frozenUntil) =>
        Publish(mission, plan, windows, frozenUntil, basis: null);

    public static Publication Publish(
        Mission mission, Plan plan, IReadOnlyList<SatelliteWindows> windows, DateTimeOffset? frozenUntil, PlanBasis? basis)
    {
        var draft = new Schedule
        {
            Rules = Schedule.CurrentRules,
            Mission = mission.Id,
            Revision = mission.Revision,
            Objective = plan.Objective,
            StoppedBy = plan.StoppedBy,
            Stalled = plan.Stalled,
            FrozenUntil = frozenUntil,
            Activities = plan.Activities,
            FrozenLosses = plan.FrozenLosses,
            SuspendedPins = plan.SuspendedPins,
            Record = basis?.Record is { } record ? WithShortfalls(record, plan) : null,
        };
        var fleet = FleetFlight.Of(mission, draft);
        var uplinks = new Uplinks(fleet, basis, frozenUntil);
        var check = ScheduleChecker.Check(fleet);
        check = check with { Violations = [.. check.Violations, .. uplinks.Violations] };
        var deliveries = fleet.Satellites.SelectMany(flight => flight.Deliveries.DeliveredSeconds)
            .DistinctBy(delivery => delivery.Key).ToDictionary();
        var carriedOver = mission.Satellites.SelectMany(satellite => satellite.OnBoard ?? []).Select(stored => Delivered(stored.Image))
            .ToList();
        var objective = Math.Round(check.Objective, 6);
        var schedule = draft with
        {
            Objective = objective,

            // Rounding may leave a tight bound a hair under the objective. More than a hair fails the check below.
            Bound = Stated(plan.Bound),
            BoundWithoutIdleSweeps = Stated(plan.BoundWithoutIdleSweeps),
            Coverage = AreaCoverages.Of(fleet) is [_, ..] coverage ? coverage : null,
            Activities = [.. plan.Activities.Order(StartOrder.Instance).Select(Delivered)],
            CarriedOver = carriedOver.Count > 0 ? carriedOver : null,
            Uplinks = uplinks.Contacts.Count > 0 ? uplinks.Contacts : null,
            Unscheduled = check.Passed
                ? new Explainer(fleet, windows, frozenUntil) { SuspendedPins = plan.SuspendedPins }.Unscheduled()
                : [],
            Warnings =
            [
                .. windows.SelectMany(found => found.Warnings), .. PlanWarnings.Of(plan, check), .. basis?.Warnings ?? [],
                .. uplinks.Warnings,
            ],
        };
        return new(schedule, ScheduleChecker.WithClaims(check, objective, plan.Bound));

        double? Stated(double? proven) => proven is { } bound ? Math.Max(objective, Math.Ceiling(bound * 1e6) / 1e6) : null;

        Activity Delivered(Activity activity) => activity with
        {
            DeliveredAt = deliveries.TryGetValue(activity.Id, out var seconds) ? mission.Horizon.At(Math.Round(seconds, 3)) : null,
        };
    }

    /// <summary>A steered antenna's settled contact may outlast the freeze, and then sends only what the new plan gives it.</summary>
    private static FlightRecord WithShortfalls(FlightRecord record, Plan plan)
    {
        var sent =
            plan.Activities.Where(activity => activity.Station is not null).ToLookup(contact => contact.Id, contact => contact.Megabytes);
        CommandedActivity AsPlanned(CommandedActivity command) =>
            command.Lost is null && sent[command.Activity.Id].FirstOrDefault() is { } megabytes && megabytes < command.AsFlown().Megabytes
                ? command with { Megabytes = megabytes }
                : command;
        SatelliteRecord Of(SatelliteRecord own) =>
            own with { Commands = [.. own.Commands.Select(each => each.Activity.Start < own.SettledUntil ? AsPlanned(each) : each)] };
        return record with { Satellites = [.. record.Satellites.Select(Of)] };
    }
}
