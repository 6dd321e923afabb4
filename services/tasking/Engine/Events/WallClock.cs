using Orbitflow.Contracts;
using Orbitflow.Orders;

namespace Orbitflow.Tasking;

/// <summary>When a mission that follows the wall clock rolls, and when its requests lapse.</summary>
internal static class WallClock
{
    /// <summary>A mission whose horizon ended longer ago than this is taken for history, and is left where it is.</summary>
    private static readonly TimeSpan LongestPause = TimeSpan.FromDays(7);

    public static bool IsLive(Horizon horizon, DateTimeOffset now) => now - horizon.End <= LongestPause;

    /// <summary>The same for every process that asks within one interval, so that their events are repeats of each other.</summary>
    /// <param name="inputs">The mission's.</param>
    /// <param name="now">The wall clock.</param>
    /// <param name="everySeconds">Null means half the horizon's length. It is never more than that length.</param>
    /// <returns>Null if no roll is due.</returns>
    public static Horizon? DueHorizon(MissionInputs inputs, DateTimeOffset now, double? everySeconds)
    {
        var (horizon, step) = (inputs.StatedHorizon, inputs.Mission.Planning.StepSeconds);
        var wanted = Math.Min(everySeconds ?? horizon.DurationSeconds / 2, horizon.DurationSeconds);
        var interval = Math.Max(1, Math.Floor((wanted / step) + 1e-9)) * step;
        var shift = Math.Floor(horizon.SecondsTo(now) / interval) * interval;
        return shift > 0 && IsLive(horizon, now) ? new(horizon.At(shift), horizon.At(shift + horizon.DurationSeconds)) : null;
    }

    /// <summary>
    /// The latest moment that has passed by which a schedule's request was out of time. Null if all can still be answered.
    /// </summary>
    public static DateTimeOffset? LastLapse(Mission mission, Schedule schedule, DateTimeOffset now) => (
        from request in schedule.Bookings ?? []
        join station in mission.Stations on request.Station equals station.Id
        where request.State == BookingState.Wanted && station.Booking is not null
        let lastChance = request.Start - (station.CancellableFrom(now) - now)
        let lapse = DateTimeOffset.FromUnixTimeSeconds(lastChance.ToUnixTimeSeconds() + 1)
        where lapse <= now
        select (DateTimeOffset?)lapse).Max();
}
