using Orbitflow.Contracts;

namespace Orbitflow.Flight.Rules;

internal sealed class PinnedRule() : Rule("pinned")
{
    public override IEnumerable<Violation> Check(FleetFlight fleet) => fleet.Mission.Pinned
        .Except(fleet.SuspendedPins.Select(suspended => suspended.Pin))
        .Where(pin =>
            !fleet.Activities.Any(flown => flown.Activity.Keeps(pin) && (flown.Site is not Target || fleet.ServesPresentOrder(flown))))
        .Where(pin => !(fleet.Mission.Targets.FirstOrDefault(order => order.Id == pin.Target)?.Imaged ?? [])
            .Any(earlier => earlier.Image.Keeps(pin)))
        .Where(pin => !(fleet.Mission.Tasks ?? []).SelectMany(task => task.Done ?? []).Any(earlier => earlier.Keeps(pin)))
        .Select(pin => Broken($"the schedule lacks the pinned activity ({pin.Describe()})"));
}

internal sealed class ForbiddenRule() : ActivityCheck("forbidden")
{
    protected override string? Fault(Mission mission, FlownActivity activity)
    {
        var ban = mission.Forbidden.FirstOrDefault(rule => rule.Names(activity.Satellite, activity.Site)
            && Period.Of(mission.Horizon, rule.Start, rule.End).Meets(activity.StartSeconds, activity.EndSeconds));
        return ban is null ? null : $"the mission forbids it ({ban.Describe()})";
    }
}

/// <summary>A cancelled target keeps only an image that was already frozen when word of that came.</summary>
internal sealed class CancelledRule() : ActivityCheck("cancelled")
{
    protected override string? Fault(Mission mission, FlownActivity activity) =>
        activity.Site is Target { CancelledAt: { } cancelled }
        && activity.Activity.Start.AddSeconds(-mission.Planning.FreezeSeconds) >= (mission.Clock > cancelled ? mission.Clock : cancelled)
            ? $"the target was cancelled at {OrbitflowJson.FormatTime(cancelled)}"
            : null;
}

/// <summary>An activity that failed earns nothing, so no schedule may hold it, under any id.</summary>
internal sealed class FailedRule() : ActivityCheck("failed")
{
    protected override bool JudgesThePast => true;

    protected override string? Fault(Mission mission, FlownActivity activity) =>
        mission.Failed.Any(failed => ActivitySlot.Of(failed) == ActivitySlot.Of(activity.Activity)) ? "it was reported as failed" : null;
}
