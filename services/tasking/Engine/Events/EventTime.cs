using Orbitflow.Contracts;

namespace Orbitflow.Tasking;

/// <summary>How an event reached tasking.</summary>
/// <param name="At">When, by the wall clock. It is the time of an event that states none.</param>
/// <param name="FollowsWallClock">Whether the mission's clock is to keep up with that.</param>
internal sealed record Arrival(DateTimeOffset At, bool FollowsWallClock = false);

/// <summary>Decides when an event counts as sent, so that a sender's wrong clock does no lasting harm.</summary>
internal static class EventTime
{
    /// <summary>Clocks that differ by less than this are both right.</summary>
    private static readonly TimeSpan Skew = TimeSpan.FromMinutes(1);

    public static bool IsFarPast(DateTimeOffset time, Horizon horizon) => time - horizon.End > horizon.End - horizon.Start;

    /// <summary>The entry with its time set, and what its sender should know about that.</summary>
    public static (JournalEntry Entry, string? Warning) Stamp(JournalEntry entry, Journal journal, Arrival arrival)
    {
        var (stated, horizon) = (entry.Time, entry.Horizon ?? journal.Inputs.Mission.Horizon);
        if (arrival.FollowsWallClock)
        {
            entry = entry with { WallClock = arrival.At };
            var warning = stated - arrival.At > Skew ? Doubt("is still to come", arrival.At) : null;
            return (stated > arrival.At ? entry with { Time = arrival.At, StatedTime = stated } : entry, warning);
        }

        if (!IsFarPast(stated, horizon))
        {
            return (entry, null);
        }

        var isMove = entry.Horizon is not null;
        var believed = entry with { Time = horizon.Start, StatedTime = stated, TakesTheClock = !isMove };
        var countsAs = isMove ? horizon.Start : journal.Clock ?? horizon.Start;
        return (believed, Doubt("is more than a horizon's length past the horizon's end", countsAs));

        string Doubt(string why, DateTimeOffset instead) =>
            $"Its time, {OrbitflowJson.FormatTime(stated)}, {why}, so it counts as sent at {OrbitflowJson.FormatTime(instead)}.";
    }
}
