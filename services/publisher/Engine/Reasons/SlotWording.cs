using Orbitflow.Contracts;
using Orbitflow.Flight;

namespace Orbitflow.Publisher;

/// <summary>Puts a slot's obstacle into words.</summary>
internal static class SlotWording
{
    public static Finding Describe(this Slot slot, Mission mission, Target target)
    {
        var (satellite, time) = (mission.Satellites[slot.Satellite].Label(), mission.Horizon.TimeText(slot.StartSeconds));
        var chance = $"{satellite} could image it at {time}";
        return slot.Obstacle switch
        {
            Obstacle.None when target.Score <= slot.Cost => new(
                Reason.Marginal, $"{chance}, but its score does not outweigh the slew and latency penalties of {slot.Cost:0.##}."),
            Obstacle.None => new(
                Reason.Marginal, $"{chance}, adding about {target.Score - slot.Cost:0.##}. The solver stopped before it found that."),
            Obstacle.Outage => new(Reason.Outage, $"{chance}, but is out of service then."),
            Obstacle.Forbidden => new(Reason.Forbidden, $"{chance}, but the mission forbids that."),
            Obstacle.Failed => new(Reason.Outage, $"{satellite}'s image of it at {time} failed, and there is no other chance."),
            Obstacle.Frozen => new(Reason.OutsideTime, $"{chance}, but the schedule was already frozen by then."),
            Obstacle.FirstSlew => new(Reason.Agility, $"{satellite} passes over at {time}, too soon to turn from its initial pointing."),
            Obstacle.Tracking => new(Reason.Agility, $"{satellite} passes over at {time}, but cannot turn fast enough to track it."),
            Obstacle.Grid => new(
                Reason.ShortWindow,
                $"{satellite}'s window at {time} holds no {target.DurationSeconds} s image "
                + $"that starts on the {mission.Planning.StepSeconds} s grid."),
            _ => new(
                slot.Rivals.Count > 0 ? Reason.Displaced : slot.MegabytesLacking > 0 ? Reason.Memory : Reason.Battery,
                $"{chance}, but {string.Join(", and ", Shortfalls(slot, mission.Horizon))}."),
        };
    }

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

        if (slot.WattHoursLacking > 0)
        {
            yield return $"lacks {Math.Ceiling(slot.WattHoursLacking * 10) / 10} Wh of battery";
        }
    }

    private static string Describe(FlownActivity rival, Horizon horizon)
    {
        var (site, time, id) = (rival.Site.Label(), horizon.TimeText(rival.StartSeconds), rival.Activity.Id);
        return rival.Site is Target
            ? $"the image of {site} at {time} (score {rival.Site.Score:0.##}, id {id})"
            : $"the contact with {site} at {time} (id {id})";
    }
}
