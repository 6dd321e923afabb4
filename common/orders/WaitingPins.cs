using Orbitflow.Contracts;

namespace Orbitflow.Orders;

/// <summary>Which pins a later horizon could still keep.</summary>
internal static class WaitingPins
{
    /// <summary>Whether the pin, or else its order or task, states a time that lies past the horizon's end.</summary>
    public static bool IsForLater(this ActivityRule pin, Mission mission)
    {
        var ((opens, closes, seconds), end) = (TimesOf(pin, mission) ?? default, mission.Horizon.End);
        return pin.Start is { } start ? start >= end || (pin.End ?? start.AddSeconds(seconds)) > end : opens >= end || closes > end;
    }

    /// <summary>Whether it names no time and its order never ends, so that any horizon may be the one that keeps it.</summary>
    public static bool IsOpenEnded(this ActivityRule pin, Mission mission) => pin.Start is null && TimesOf(pin, mission) is { End: null };

    private static (DateTimeOffset? Start, DateTimeOffset? End, double Seconds)? TimesOf(ActivityRule pin, Mission mission) =>
        mission.Tasks?.FirstOrDefault(each => each.Id == pin.Task) is { } task ? (task.Start, task.End, task.DurationSeconds)
        : mission.Targets.FirstOrDefault(each => each.Id == pin.Target) is { } order
            ? (order.Start, order.End, mission.Satellites.SelectMany(each => ModeView.AllOf(each, order)).Min(
                view => (double?)view.Order.DurationSeconds) ?? 0)
        : null;
}
