using Orbitflow.Contracts;

namespace Orbitflow.Tasking;

/// <summary>
/// A mission as submitted, and the events accepted since, in their order of arrival. Its inputs follow from the events in the order
/// of their times, so a late one settles where it belongs, and a withdrawn one leaves no trace.
/// </summary>
internal sealed class Journal
{
    /// <summary>It has applied every standing entry. The first journal that only adds a newer one takes it over.</summary>
    private InputsBuilder? builder;

    private readonly bool hasSequences;

    public Journal(IReadOnlyList<JournalEntry> entries)
    {
        hasSequences = entries.Any(entry => entry.Sequence is not null);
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
            clock = stands ? ClockAfter(clock, timed) : clock;
        }

        (Clock, Withdrawn) = (clock, lapsed);
        Standing = [entries[0], .. JournalEntry.InOrder(standing)];
    }

    private Journal(Journal before, JournalEntry newest, InputsBuilder taken)
    {
        Entries = [.. before.Entries, newest];
        Standing = [.. before.Standing, newest];
        hasSequences = before.hasSequences || newest.Sequence is not null;
        Withdrawn = [];
        Clock = ClockAfter(before.Clock, newest);
        taken.Apply(newest);
        Inputs = taken.Build(this);
        builder = taken;
    }

    public IReadOnlyList<JournalEntry> Entries { get; }

    /// <summary>The entries that are not withdrawn, in the order in which they apply.</summary>
    public IReadOnlyList<JournalEntry> Standing { get; }

    public IReadOnlyList<JournalEntry> Withdrawn { get; }

    public DateTimeOffset? Clock { get; }

    public JournalSpan Span => Entries[0].Span!;

    public MissionInputs Inputs { get => field ??= Replay(); private init; }

    public static Journal Of(Mission mission) => new([FirstEntry(mission)]);

    public static JournalEntry FirstEntry(Mission mission) => new()
    {
        Type = EventTypes.MissionSubmitted,
        Time = DateTimeOffset.MinValue,
        Mission = mission,
        Span = new(mission.Horizon.Start, mission.Horizon.Start),
    };

    /// <summary>An entry that comes after all the others, as most do, is applied without going through those again.</summary>
    public Journal With(JournalEntry entry)
    {
        var isPlain = entry is { Withdraws: null, TakesTheClock: false } && Withdrawn.Count == 0;
        return isPlain && ComesLast(entry) && Interlocked.Exchange(ref builder, null) is { } taken
            ? new(this, entry, taken)
            : new([.. Entries, entry]);
    }

    /// <summary>The standing entries that apply after this one would.</summary>
    public IEnumerable<JournalEntry> NewerThan(JournalEntry entry) =>
        Enumerable.Range(1, Standing.Count).Select(back => Standing[^back])
            .TakeWhile(other => JournalEntry.Order.Compare(other, entry) > 0);

    /// <summary>Sequence numbers may have moved the entries of its moment about, so it is compared with each of them.</summary>
    private bool ComesLast(JournalEntry entry) => Enumerable.Range(1, Standing.Count).Select(back => Standing[^back])
        .TakeWhile((other, back) => back == 0 || (hasSequences && other.Time == entry.Time))
        .All(other => JournalEntry.Order.Compare(other, entry) <= 0 && !entry.PrecedesInSequence(other));

    private static DateTimeOffset? ClockAfter(DateTimeOffset? clock, JournalEntry entry) =>
        entry.Time > DateTimeOffset.MinValue ? Moments.Later(clock, entry.WallClock ?? entry.Time) : clock;

    private MissionInputs Replay()
    {
        var replayed = new InputsBuilder(Entries[0].Mission!);
        foreach (var entry in Standing)
        {
            replayed.Apply(entry);
        }

        var inputs = replayed.Build(this);
        Volatile.Write(ref builder, replayed);
        return inputs;
    }
}
