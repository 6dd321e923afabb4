using Orbitflow.Contracts;

namespace Orbitflow.Orders;

/// <summary>An order's periods, numbered from 0 at its start. One that does not repeat has only that one.</summary>
public static class Periods
{
    private const double ToleranceSeconds = 1e-6;

    public static long PeriodAt(this Target order, DateTimeOffset moment) => NumberAt(order.Start, order.Repeat, moment);

    /// <summary>Null for an order with no start.</summary>
    public static DateTimeOffset? StartOfPeriod(this Target order, long period) =>
        order.Start?.AddSeconds(period * (order.Repeat?.EverySeconds ?? 0));

    /// <summary>By when an image in that period must end. Null for an order that does not repeat.</summary>
    public static DateTimeOffset? EndOfWindow(this Target order, long period) =>
        order.Repeat is { } repeat ? order.StartOfPeriod(period)?.AddSeconds(repeat.WindowSeconds ?? repeat.EverySeconds) : null;

    /// <summary>The first and last periods that the horizon reaches. The last is the lower if it reaches none.</summary>
    public static (long First, long Last) PeriodsIn(this Target order, Horizon horizon) =>
        NumbersIn(order.Start, order.End, order.Repeat, horizon);

    /// <summary>When the period begins, as schedules name it. Null for an order that does not repeat.</summary>
    internal static DateTimeOffset? PeriodLabel(this Target order, long period) =>
        order.Repeat is null ? null : order.StartOfPeriod(period);

    /// <summary>The last moment for an image of that period. Null if it is wanted for ever.</summary>
    internal static DateTimeOffset? WantedUntil(this Target order, long period) => new[] { order.End, order.EndOfWindow(period) }.Min();

    /// <summary>Whether one image ends the order, as against one that repeats or is made of several.</summary>
    public static bool IsOneImage(this Target order) => order is { Repeat: null, Stereo: null, Area: null };

    internal static long NumberAt(DateTimeOffset? start, Repeat? repeat, DateTimeOffset moment) => start is { } first && repeat is not null
        ? (long)Math.Floor(((moment - first).TotalSeconds + ToleranceSeconds) / repeat.EverySeconds)
        : 0;

    internal static (long First, long Last) NumbersIn(DateTimeOffset? start, DateTimeOffset? end, Repeat? repeat, Horizon horizon) => (
        Math.Max(0, NumberAt(start, repeat, horizon.Start)),
        NumberAt(start, repeat, (end < horizon.End ? end.Value : horizon.End).AddMilliseconds(-1)));
}
