using Orbitflow.Contracts;

namespace Orbitflow.Tasking;

/// <summary>When a mission that follows the wall clock rolls, and to where.</summary>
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
}
