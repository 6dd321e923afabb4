using Orbitflow.Contracts;

namespace Orbitflow.Orders;

/// <summary>Which pins a later horizon could still keep.</summary>
internal static class WaitingPins
{
    /// <summary>Whether the pin, or else its order, states a time that lies past the horizon's end.</summary>
    public static bool IsForLater(this ActivityRule pin, Mission mission)
    {
        var (order, end) = (OrderOf(pin, mission), mission.Horizon.End);
        return pin.Start is { } start
            ? start >= end || (pin.End ?? start.AddSeconds(order?.DurationSeconds ?? 0)) > end
            : order?.Start >= end || order?.End > end;
    }

    /// <summary>Whether it names no time and its order never ends, so that any horizon may be the one that keeps it.</summary>
    public static bool IsOpenEnded(this ActivityRule pin, Mission mission) => pin.Start is null && OrderOf(pin, mission) is { End: null };

    private static Target? OrderOf(ActivityRule pin, Mission mission) => mission.Targets.FirstOrDefault(order => order.Id == pin.Target);
}
