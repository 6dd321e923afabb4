using Orbitflow.Contracts;

namespace Orbitflow.Tasking;

/// <summary>
/// A mission as submitted, and the events accepted since, in their order of arrival. Its inputs follow from the events in the order
/// of their times, so a late one settles where it belongs, and a withdrawn one leaves no trace.
/// </summary>
internal sealed class Journal
{
    public Journal(IReadOnlyList<JournalEntry> entries)
    {
        Entries = entries;
        var withdrawn = new HashSet<EventIdentity>();
        foreach (var entry in entries.Reverse().Where(entry => entry.Withdraws is not null && !withdrawn.Contains(entry.Event!)))
        {
            withdrawn.Add(entry.Withdraws!);
        }

        var (standing, lapsed) = (new List<JournalEntry>(entries.Count), new List<JournalEntry>());
        var clock = entries[0].Mission!.Clock;
        foreach (var entry in entries.Skip(1))
        {
            var timed = entry.TakesTheClock && clock is { } now ? entry with { Time = now } : entry;
            var stands = entry.Event is null || !withdrawn.Contains(entry.Event);
            (stands ? standing : lapsed).Add(timed);
            if (stands && timed.Time > DateTimeOffset.MinValue)
            {
                clock = Moments.Later(clock, timed.WallClock ?? timed.Time);
            }
        }

        (Clock, Withdrawn) = (clock, lapsed);
        Standing = [entries[0], .. standing.Order(JournalEntry.Order)];
    }

    public IReadOnlyList<JournalEntry> Entries { get; }

    /// <summary>The entries that are not withdrawn, in the order in which they apply.</summary>
    public IReadOnlyList<JournalEntry> Standing { get; }

    public IReadOnlyList<JournalEntry> Withdrawn { get; }

    public DateTimeOffset? Clock { get; }

    public JournalSpan Span => Entries[0].Span!;

    public MissionInputs Inputs => field ??= new InputsBuilder(this).Build();

    public static Journal Of(Mission mission) => new([FirstEntry(mission)]);

    public static JournalEntry FirstEntry(Mission mission) => new()
    {
        Type = EventTypes.MissionSubmitted,
        Time = DateTimeOffset.MinValue,
        Mission = mission,
        Span = new(mission.Horizon.Start, mission.Horizon.Start),
    };

    public Journal With(JournalEntry entry) => new([.. Entries, entry]);

    /// <summary>The standing entries that apply after this one would.</summary>
    public IEnumerable<JournalEntry> NewerThan(JournalEntry entry) =>
        Standing.Reverse().TakeWhile(other => JournalEntry.Order.Compare(other, entry) > 0);
}

internal static class Moments
{
    public static DateTimeOffset Later(DateTimeOffset? one, DateTimeOffset other) => one > other ? one.Value : other;

    public static DateTimeOffset Earlier(DateTimeOffset? one, DateTimeOffset other) => one < other ? one.Value : other;

    /// <summary>The last moment on a grid that is not after this one.</summary>
    public static DateTimeOffset SnappedDown(this DateTimeOffset moment, Horizon grid, double stepSeconds) =>
        grid.At(Math.Floor((grid.SecondsTo(moment) / stepSeconds) + 1e-9) * stepSeconds);

    public static DateTimeOffset SnappedUp(this DateTimeOffset moment, Horizon grid, double stepSeconds) =>
        grid.At(Math.Ceiling((grid.SecondsTo(moment) / stepSeconds) - 1e-9) * stepSeconds);
}
