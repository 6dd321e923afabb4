using Orbitflow.Contracts;

namespace Orbitflow.Tasking;

/// <summary>
/// Outages follow from downs and ups taken in the order of their times. A down adds an outage. An up with no end closes the
/// outages in force at its start, and leaves those planned for later; an up with an end clears just that stretch.
/// </summary>
/// <param name="antennas">Of the station, or 1 for a satellite.</param>
/// <param name="since">Outages that are over by then are left out.</param>
internal sealed class OutageLog(int antennas, DateTimeOffset since)
{
    /// <summary>The time of an outage that the mission came with, which every event may change.</summary>
    public static readonly DateTimeOffset Given = DateTimeOffset.MinValue;

    /// <summary>The time of an outage that no event may change.</summary>
    public static readonly DateTimeOffset Fixed = DateTimeOffset.MaxValue;

    /// <summary>The outages after <paramref name="edit"/>, and what to add to the history.</summary>
    public (IReadOnlyList<Outage> Outages, PastEdit[] Edits) Add(
        IReadOnlyList<Outage> outages, PastEdit edit, IReadOnlyList<PastEdit> history)
    {
        var own = history.Where(past => past.Subject == edit.Subject && past.Id == edit.Id).ToList();
        var given = own.All(past => past.Time == Fixed) ? outages.Except(own.Select(past => past.Span)) : [];
        PastEdit[] edits = [.. given.Select(outage => new PastEdit(Given, edit.Subject, edit.Id, outage)), edit];
        return (own.Any(past => past.Time > edit.Time) ? Replay([], [.. own, .. edits]) : Replay(outages, [edit]), edits);
    }

    /// <summary>
    /// Drops the old edits that no longer show in the outages. The last up stays, to close a down that arrives very late.
    /// </summary>
    public IEnumerable<PastEdit> Compact(IReadOnlyList<PastEdit> own)
    {
        var outages = Replay([], own);
        var old = own.Where(edit => edit.Time < since || edit.Time == Fixed).ToList();
        var lastUps = old.Where(edit => edit is { Up: true, Span.End: null })
            .GroupBy(up => up.Span!.Antenna).Select(ups => ups.MaxBy(up => up.Time)!);
        var kept = own.Distinct().ToList();
        foreach (var edit in old.Except(lastUps).OrderBy(edit => edit.Up))
        {
            var without = kept.FindAll(other => other != edit);
            kept = Replay([], without).SequenceEqual(outages) ? without : kept;
        }

        return kept;
    }

    private List<Outage> Replay(IEnumerable<Outage> outages, IEnumerable<PastEdit> edits)
    {
        foreach (var edit in edits.OrderBy(edit => edit.Time))
        {
            var changed = edit.Up ? outages.SelectMany(outage => Without(outage, edit.Span!)) : outages.Append(edit.Span!);
            outages = [.. changed.Where(outage => !(outage.End <= since))];
        }

        return [.. outages.Distinct().OrderBy(outage => outage.Start)];
    }

    private IEnumerable<Outage> Without(Outage outage, Outage up)
    {
        var meets = !(outage.End <= up.Start) && (up.End is null ? outage.Start <= up.Start : outage.Start < up.End);
        if (!meets || (up.Antenna is not null && outage.Antenna is not null && up.Antenna != outage.Antenna))
        {
            return [outage];
        }

        if (up.Antenna is not null && outage.Antenna is null)
        {
            return Enumerable.Range(1, antennas).SelectMany(antenna => Without(outage with { Antenna = antenna }, up));
        }

        Outage?[] parts = [outage with { End = up.Start }, up.End is { } back ? outage with { Start = back } : null];
        return parts.OfType<Outage>().Where(part => !(part.End <= part.Start));
    }
}
