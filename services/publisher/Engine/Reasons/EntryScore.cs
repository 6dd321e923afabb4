using Orbitflow.Contracts;
using Orbitflow.Flight;
using Orbitflow.Orders;

namespace Orbitflow.Publisher;

/// <summary>
/// Estimates the score at which a target would win a slot: what the activities that must make way earn, plus its penalties.
/// It errs high, since the solver may place what it displaces elsewhere.
/// </summary>
internal static class EntryScore
{
    /// <summary>Null where no score would help.</summary>
    public static double? Of(Slot slot, FleetFlight fleet, Headroom headroom, double frozenSeconds)
    {
        var (mission, flight) = (fleet.Mission, fleet.Satellites[slot.Satellite]);
        bool CanGo(FlownActivity activity) => activity.StartSeconds >= frozenSeconds && activity.Site is not TaskSite { Task.Score: null }
            && !mission.Pinned.Any(pin =>
                pin.Names(activity.Satellite, activity.Site) && (pin.Start ?? activity.Activity.Start) == activity.Activity.Start)
            && !fleet.Guarantees.Any(each => each.State == GuaranteeState.Promised && each.Target == activity.Activity.Target);
        if (slot.Obstacle > Obstacle.Resources || slot.LateMegabytes > 0 || slot.KeptShare <= 0 || !slot.Rivals.All(CanGo))
        {
            return null;
        }

        var onBoard = headroom.ImagesOnBoardAround(slot.Position).Except(slot.Rivals).Where(CanGo);
        var others = flight.Activities.Except(slot.Rivals).Where(CanGo).OrderBy(other => Math.Abs(other.StartSeconds - slot.StartSeconds));
        bool SharesTheDuty(FlownActivity other) =>
            other.Site is Target && Math.Abs(other.StartSeconds - slot.StartSeconds) < flight.Satellite.Duty?.PerSeconds;
        var total = slot.Cost
            + CostToFree(fleet, slot.MegabytesLacking, onBoard, image => image.StoredMegabytes)
            + CostToFree(fleet, slot.DutySecondsLacking, others.Where(SharesTheDuty), image => image.DurationSeconds)
            + CostToFree(fleet, slot.WattHoursLacking, others.Where(other => other.Site is Target), WattHours);
        return total is { } score ? Math.Round(Math.Max(0, score / slot.KeptShare), 2) : null;
    }

    private static double? CostToFree(
        FleetFlight fleet, double lacking, IEnumerable<FlownActivity> images, Func<FlownActivity, double> frees)
    {
        var cost = 0.0;
        foreach (var image in images.Where(image => frees(image) > 0)
            .OrderBy(image => fleet.EarnedBy(image) / Math.Min(frees(image), lacking)))
        {
            if (lacking <= 0)
            {
                break;
            }

            (cost, lacking) = (cost + fleet.EarnedBy(image), lacking - frees(image));
        }

        return lacking <= 0 ? cost : null;
    }

    private static double WattHours(FlownActivity image) => image.Satellite.Power is { } power
        ? ((power.ImagingWatts * image.DurationSeconds) + (power.SlewWatts * image.Satellite.SettleSeconds)) / 3600
        : 0;
}
