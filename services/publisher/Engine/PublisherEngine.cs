using Orbitflow.Artifacts;
using Orbitflow.Contracts;
using Orbitflow.Flight;

namespace Orbitflow.Publisher;

/// <summary>A schedule and the verdict on it. It may be published only if the check passed.</summary>
public sealed record Publication(Schedule Schedule, CheckResult Check);

/// <summary>Turns the solver's plan into a schedule: checked from the orbits, rescored, with deliveries, reasons and warnings.</summary>
public static class PublisherEngine
{
    public static Publication Publish(Mission mission, Plan plan, IReadOnlyList<SatelliteWindows> windows, DateTimeOffset? frozenUntil)
    {
        var fleet = FleetFlight.Replay(mission, plan.Activities);
        var check = ScheduleChecker.Check(fleet);
        var deliveries = Deliveries.Of(fleet);
        var objective = Math.Round(check.Objective, 6);
        var schedule = new Schedule
        {
            Mission = mission.Id,
            Revision = mission.Revision,
            Objective = objective,

            // Rounding may leave a tight bound a hair under the objective. More than a hair fails the check below.
            Bound = plan.Bound is { } bound ? Math.Max(objective, Math.Ceiling(bound * 1e6) / 1e6) : null,
            StoppedBy = plan.StoppedBy,
            FrozenUntil = frozenUntil,
            Activities = [.. plan.Activities.Order(StartOrder.Instance).Select(Delivered)],
            FrozenLosses = plan.FrozenLosses,
            Unscheduled = check.Passed ? new Explainer(fleet, windows, frozenUntil).Unscheduled() : [],
            Warnings = [.. windows.SelectMany(found => found.Warnings), .. check.Warnings],
        };
        return new(schedule, ScheduleChecker.WithClaims(check, objective, plan.Bound));

        Activity Delivered(Activity activity) => activity with
        {
            DeliveredAt = deliveries.TryGetValue(activity.Id, out var seconds) ? mission.Horizon.At(Math.Round(seconds, 3)) : null,
        };
    }
}
