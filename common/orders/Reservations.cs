using Orbitflow.Contracts;

namespace Orbitflow.Orders;

/// <summary>An order gets one image, so a suspended pin could never come back if its order were served some other way meanwhile.</summary>
public static class Reservations
{
    /// <summary>What must be forbidden for a suspended pin to stay possible. Null if nothing, or if its time has passed.</summary>
    public static ActivityRule? For(ActivityRule pin, Mission mission, DateTimeOffset? frozenUntil)
    {
        if (mission.Targets.FirstOrDefault(each => each.Id == pin.Target) is not { Area: null } order || pin.Start < frozenUntil)
        {
            return null;
        }

        if (order.Repeat is null)
        {
            return new() { Target = order.Id, Start = frozenUntil };
        }

        return pin.Start is { } start && order.PeriodAt(start) is var period
            ? new()
            {
                Target = order.Id,
                Start = new[] { frozenUntil, order.StartOfPeriod(period) }.Max(),
                End = order.StartOfPeriod(period + 1),
            }
            : null;
    }
}
