using Orbitflow.Artifacts;
using Orbitflow.Contracts;
using Orbitflow.Flight;
using Orbitflow.Orders;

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
            SuspendedTasks = plan.SuspendedTasks,
            Guarantees = plan.Guarantees,
            Uplinks = Uplinks.Of(mission, basis, frozenUntil),
            Record = basis?.Record is { } record ? ContactLists.WithAmounts(record, basis, plan) : null,
        };
        var relisted = ContactLists.Relisted(basis);
        var fleet = FleetFlight.OfDraft(mission, draft, relisted);
        var listed = ContactLists.Filled(draft, fleet, relisted);
        draft = Uplinks.WithoutNeedlessCalls(listed, fleet, basis);

        // Lists for new contacts only write down what the replay did. Any other change must be flown again to be checked.
        var costWithEveryCall = Bill.TotalOf(fleet);
        fleet = relisted.Count > 0 || !ReferenceEquals(draft, listed) ? FleetFlight.Of(mission, draft) : fleet;
        var check = ScheduleChecker.Check(fleet);
        var bookings = BookingList.Of(fleet, basis?.Bookings ?? []);
        var deliveries = fleet.Satellites.SelectMany(flight => flight.Deliveries.DeliveredSeconds)
            .DistinctBy(delivery => delivery.Key).ToDictionary();
        var carriedOver = mission.Satellites.SelectMany(satellite => satellite.OnBoard ?? []).Select(stored => Delivered(stored.Image))
            .ToList();
        var objective = Math.Round(check.Objective, 6);

        // The solver's bound has paid for the calls that turn out to be needless.
        var saved = (mission.Planning.CostWeight ?? 1) * (costWithEveryCall - check.Totals.Cost);
        var schedule = draft with
        {
            Objective = objective,

            // Rounding may leave a tight bound a hair under the objective. More than a hair fails the check below.
            Bound = Stated(plan.Bound + saved),
            BoundWithoutIdleSweeps = Stated(plan.BoundWithoutIdleSweeps + saved),
            Cost = mission.CountsMoney() ? Math.Round(check.Totals.Cost, 6) : null,
            Bookings = bookings,
            Coverage = AreaCoverages.Of(fleet) is [_, ..] coverage ? coverage : null,
            Activities = [.. draft.Activities.Order(StartOrder.Instance).Select(Delivered)],
            CarriedOver = carriedOver.Count > 0 ? carriedOver : null,
            Uplinks = Uplinks.Marked(draft, mission, basis),
            Unscheduled = check.Passed
                ? new Explainer(fleet, windows, frozenUntil) { SuspendedPins = plan.SuspendedPins }.Unscheduled()
                : [],
            Warnings =
            [
                .. windows.SelectMany(found => found.Warnings), .. PlanWarnings.Of(plan, check), .. basis?.Warnings ?? [],
                .. Uplinks.Warnings(draft with { Bookings = bookings }),
                .. BookingList.Warnings(mission, windows),
                .. MissionWarnings.OfForecast(mission), .. MissionWarnings.OfAreas(mission),
            ],
        };
        return new(schedule, ScheduleChecker.WithClaims(check, objective, plan.Bound + saved));

        double? Stated(double? proven) => proven is { } bound ? Math.Max(objective, Math.Ceiling(bound * 1e6) / 1e6) : null;

        Activity Delivered(Activity activity) => activity with
        {
            DeliveredAt = deliveries.TryGetValue(activity.Id, out var seconds) ? mission.Horizon.At(Math.Round(seconds, 3)) : null,
        };
    }
}
