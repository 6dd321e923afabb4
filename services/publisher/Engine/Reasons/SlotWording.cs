using Orbitflow.Contracts;
using Orbitflow.Flight;
using Orbitflow.Orders;

namespace Orbitflow.Publisher;

/// <summary>Puts a slot's obstacle into words.</summary>
internal static class SlotWording
{
    public static Finding Describe(this Slot slot, Mission mission, Target target)
    {
        var (satellite, time) = (mission.Satellites[slot.Satellite].Label(), mission.Horizon.TimeText(slot.StartSeconds));
        var deed = target.Area is not null ? "sweep it" : target.Stereo is not null ? "take a view of it" : "image it";
        var chance = $"{satellite} could {deed} at {time}{(slot.Mode is null ? "" : $" in mode {slot.Mode}")}";
        var worth = target.Score * slot.KeptShare;
        return slot.Obstacle switch
        {
            Obstacle.None when target.Area is not null => new(
                Reason.Marginal, $"{chance}. That adds too little to outweigh its penalties, or the solver stopped before it found it."),
            Obstacle.None when worth <= slot.Cost => new(
                Reason.Marginal, $"{chance}, but its score does not outweigh the slew and latency penalties of {slot.Cost:0.##}."),
            Obstacle.None => new(
                Reason.Marginal, $"{chance}, adding about {worth - slot.Cost:0.##}. The solver stopped before it found that."),
            Obstacle.Cloud => new(
                Reason.Cloud, $"{chance}, but the forecast is {slot.CloudPercent:0.#}% cloud, and the limit is {target.MaxCloudPercent}."),
            Obstacle.Period => new(Reason.Period, $"{satellite} passes over at {time}, after that period's window has closed."),
            Obstacle.Served => new(Reason.Period, $"{satellite} passes over at {time}, in a period that already has its image."),
            Obstacle.Outage => new(Reason.Outage, $"{chance}, but is out of service then."),
            Obstacle.Forbidden => new(Reason.Forbidden, $"{chance}, but the mission forbids that."),
            Obstacle.Zone => new(
                Reason.Zone,
                $"{chance}, but {(slot.Zone!.Bans == ZoneBan.Ground ? "that ground is in" : "would then be above")} zone {slot.Zone.Id}."),
            Obstacle.Failed => new(Reason.Outage, $"{satellite}'s image of it at {time} failed, and there is no other opportunity."),
            Obstacle.Uplink => new(Reason.Uplink, $"{chance}, but no upload can reach it in time."),
            Obstacle.Frozen => new(Reason.OutsideTime, $"{chance}, but the schedule was already frozen by then."),
            Obstacle.FirstSlew => new(Reason.Agility, $"{satellite} passes over at {time}, too soon to turn from its initial pointing."),
            Obstacle.Tracking => new(Reason.Agility, $"{satellite} passes over at {time}, but cannot turn fast enough to track it."),
            Obstacle.Quota => new(Reason.Quota, $"{chance}, but the quota of customer {target.Customer} has no room left that day."),
            Obstacle.Sun => new(Reason.Sun, $"{chance}, but the Sun would be inside its keep-out."),
            Obstacle.Grid => new(
                Reason.ShortWindow,
                $"{satellite}'s window at {time} holds no {target.DurationSeconds} s image "
                + $"that starts on the {mission.Planning.StepSeconds} s grid."),
            _ => new(ReasonOf(slot), $"{chance}, but {string.Join(", and ", Shortfalls(slot, mission.Horizon))}."),
        };
    }

    /// <summary>A limit that is still in the way with the rivals gone is what binds.</summary>
    private static string ReasonOf(Slot slot) => slot switch
    {
        { LateMegabytes: > 0 } => Reason.Deadline,
        { MegabytesLacking: > 0 } => Reason.Memory,
        { WattHoursLacking: > 0 } => Reason.Battery,
        { DutySecondsLacking: > 0 } => Reason.Duty,
        _ => Reason.Displaced,
    };

    private static IEnumerable<string> Shortfalls(Slot slot, Horizon horizon)
    {
        if (slot.Rivals.Count > 0)
        {
            yield return "is busy with " + string.Join(" and ", slot.Rivals.Select(rival => Describe(rival, horizon)));
        }

        if (slot.MegabytesLacking > 0)
        {
            yield return $"lacks {Math.Ceiling(slot.MegabytesLacking)} MB of memory";
        }

        if (slot.LacksChargeToMakeRoom)
        {
            yield return "has no charge to send that much more";
        }

        if (slot.WattHoursLacking > 0)
        {
            yield return $"lacks {Math.Ceiling(slot.WattHoursLacking * 10) / 10} Wh of battery";
        }

        if (slot.RivalsUseTheCharge)
        {
            yield return "has no charge for one more image either";
        }

        if (slot.DutySecondsLacking > 0)
        {
            yield return $"lacks {Math.Ceiling(slot.DutySecondsLacking * 10) / 10} s of its duty limit";
        }

        if (slot.LateMegabytes > 0)
        {
            yield return $"its contacts lack room for {Math.Ceiling(slot.LateMegabytes)} MB of it before the deadline";
        }
    }

    private static string Describe(FlownActivity rival, Horizon horizon)
    {
        var (site, time, id) = (rival.Site.Label(), horizon.TimeText(rival.StartSeconds), rival.Activity.Id);
        var mode = rival.Activity.Mode is { } name ? $" in mode {name}" : "";
        return rival.Site switch
        {
            Target => $"the image of {site} at {time}{mode} (score {rival.Site.Score:0.##}, id {id})",
            TaskSite { Task.Score: null } => $"the required task {site} at {time} (id {id})",
            TaskSite => $"the task {site} at {time} (score {rival.Site.Score:0.##}, id {id})",
            _ => $"the contact with {site} at {time} (id {id})",
        };
    }
}
