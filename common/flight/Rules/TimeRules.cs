using Orbitflow.Contracts;
using Orbitflow.Orders;

namespace Orbitflow.Flight.Rules;

/// <summary>Images start on the grid; contacts and sweeps start and end on it, and a sweep rolls by whole steps.</summary>
internal sealed class GridRule() : ActivityCheck(Name)
{
    public const string Name = "grid";

    protected override string? Fault(Mission mission, FlownActivity activity)
    {
        var step = mission.Planning.StepSeconds;
        bool IsOff(double seconds) => Math.Abs(Math.IEEERemainder(seconds, step)) > Slack.Seconds;
        return IsOff(activity.StartSeconds) ? $"it starts off the {step} s grid"
            : (activity.Site is Station || activity.IsSweep) && IsOff(activity.EndSeconds) ? $"it ends off the {step} s grid"
            : activity.Activity.RollDeg is { } roll && SweepLimits.Of(activity.Satellite, mission.Planning) is { } camera
                && Math.Abs(Math.IEEERemainder(roll, camera.RollStepDeg)) > 1e-4 ? $"its roll is no multiple of {camera.RollStepDeg} deg"
            : null;
    }
}

/// <summary>An activity lies inside the horizon and inside its site's own start and end.</summary>
internal sealed class AllowedTimeRule() : ActivityCheck("time")
{
    protected override string? Fault(Mission mission, FlownActivity activity)
    {
        var horizon = mission.Horizon;
        var opens = activity.Site.Start > horizon.Start ? activity.Site.Start.Value : horizon.Start;
        var closes = activity.Site.End < horizon.End ? activity.Site.End.Value : horizon.End;
        return activity.StartSeconds < horizon.SecondsTo(opens) - Slack.Seconds ? $"it starts before {OrbitflowJson.FormatTime(opens)}"
            : activity.EndSeconds > horizon.SecondsTo(closes) + Slack.Seconds ? $"it ends after {OrbitflowJson.FormatTime(closes)}"
            : null;
    }
}

internal sealed class DurationRule() : ActivityCheck("duration")
{
    protected override string? Fault(Mission mission, FlownActivity activity) => activity.Site switch
    {
        _ when activity.DurationSeconds < 0 => "it ends before it starts",
        Target { Area: not null } => SweepLimits.Of(activity.Satellite, mission.Planning) is { } camera
            && (activity.DurationSeconds < camera.MinSeconds - Slack.Seconds
                || activity.DurationSeconds > camera.MaxSeconds + Slack.Seconds)
                ? $"it lasts {activity.DurationSeconds:0.###} s, and a sweep takes {camera.MinSeconds} to {camera.MaxSeconds} s"
                : null,
        Target target when Math.Abs(activity.DurationSeconds - target.DurationSeconds) > Slack.Seconds =>
            $"it lasts {activity.DurationSeconds:0.###} s, and the target takes {target.DurationSeconds} s",
        TaskSite { Task: var task } when Math.Abs(activity.DurationSeconds - task.DurationSeconds) > Slack.Seconds =>
            $"it lasts {activity.DurationSeconds:0.###} s, and the task takes {task.DurationSeconds} s",
        Station station when activity.DurationSeconds < station.MinContactSeconds - Slack.Seconds =>
            $"it lasts {activity.DurationSeconds:0.###} s, and the station's minimum is {station.MinContactSeconds} s",
        Station station when activity.DurationSeconds > station.MaxContactSeconds + Slack.Seconds =>
            $"it lasts {activity.DurationSeconds:0.###} s, and the station's maximum is {station.MaxContactSeconds} s",
        _ => null,
    };
}

internal sealed class OutageRule() : Rule("outage")
{
    /// <summary>
    /// An outage also tells of the past, unless the activity was reported as flown. A station may call a satellite that is in safe mode.
    /// </summary>
    public override IEnumerable<Violation> Check(FleetFlight fleet)
    {
        var horizon = fleet.Mission.Horizon;
        var reported = (fleet.Mission.Reported ?? []).Select(activity => activity.Id).ToHashSet();
        return
            from flight in fleet.Satellites
            from activity in flight.Activities
            where !(activity.IsSettled && reported.Contains(activity.Activity.Id))
            let awaitsRecovery = activity.Activity.Call == true && flight.Satellite.SafeModes?.Count > 0
            let fault = Fault(horizon, activity, flight.Satellite.Id, awaitsRecovery ? [] : flight.Satellite.Outages)
                ?? (fleet.Sites.Of(activity.Activity) is Station station ? Fault(horizon, activity, station.Id, station.Outages) : null)
            where fault is not null
            select Broken(activity.Activity, fault);
    }

    private static string? Fault(Horizon horizon, FlownActivity activity, string owner, IReadOnlyList<Outage> outages)
    {
        foreach (var outage in outages)
        {
            var applies = (outage.Antenna is null || outage.Antenna == activity.Activity.Antenna)
                && !(outage.Kind == Unavailability.Held && activity.IsSettled);
            if (applies && Period.Of(horizon, outage.Start, outage.End).Meets(activity.StartSeconds, activity.EndSeconds, Slack.Seconds))
            {
                return $"{owner} is out of service from {OrbitflowJson.FormatTime(outage.Start)}";
            }
        }

        return null;
    }
}
