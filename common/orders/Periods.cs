using Orbitflow.Contracts;

namespace Orbitflow.Orders;

/// <summary>An order's periods, numbered from 0 at its start. One that does not repeat has only that one.</summary>
public static class Periods
{
    private const double ToleranceSeconds = 1e-6;

    public static long PeriodAt(this Target order, DateTimeOffset moment) => order is { Repeat: { } repeat, Start: { } start }
        ? (long)Math.Floor(((moment - start).TotalSeconds + ToleranceSeconds) / repeat.EverySeconds)
        : 0;

    /// <summary>Null for an order with no start.</summary>
    public static DateTimeOffset? StartOfPeriod(this Target order, long period) =>
        order.Start?.AddSeconds(period * (order.Repeat?.EverySeconds ?? 0));

    /// <summary>By when an image in that period must end. Null for an order that does not repeat.</summary>
    public static DateTimeOffset? EndOfWindow(this Target order, long period) =>
        order.Repeat is { } repeat ? order.StartOfPeriod(period)?.AddSeconds(repeat.WindowSeconds ?? repeat.EverySeconds) : null;

    /// <summary>The first and last periods that the horizon reaches. The last is the lower if it reaches none.</summary>
    public static (long First, long Last) PeriodsIn(this Target order, Horizon horizon)
    {
        if (order.Repeat is null)
        {
            return (0, 0);
        }

        var end = order.End < horizon.End ? order.End.Value : horizon.End;
        return (Math.Max(0, order.PeriodAt(horizon.Start)), order.PeriodAt(end.AddMilliseconds(-1)));
    }

    /// <summary>Whether one image ends the order, as against one that repeats or is made of several.</summary>
    public static bool IsOneImage(this Target order) => order is { Repeat: null, Stereo: null, Area: null };
}
