using Orbitflow.Contracts;

namespace Orbitflow.Tasking;

/// <summary>
/// Outages follow from downs and ups taken in the order of their times. A down adds an outage. An up with no end closes the
/// outages in force at its start, and leaves those planned for later; an up with an end clears just that stretch. An up with a name
/// bears only on the outages of that name, and calls them off if they have not begun.
/// </summary>
internal sealed class OutageLog
{
    /// <summary>How the name of an antenna's hold begins. Version 0.2.0 told a hold from an outage by that alone.</summary>
    public const string NameOfHold = "in use by ";

    private readonly List<(Change Change, Outage Span)> changes = [];

    private enum Change
    {
        Down,
        Up,
        EndAll,
    }

    public void Switch(Outage span, bool up) => changes.Add((up ? Change.Up : Change.Down, span));

    public void Add(IEnumerable<Outage> outages) => changes.AddRange(outages.Select(outage => (Change.Down, Typed(outage))));

    /// <summary>From that moment on these are the outages. What earlier ones said of the time before it stays.</summary>
    public void Restate(IEnumerable<Outage> outages, DateTimeOffset time)
    {
        changes.Add((Change.EndAll, new(time)));
        Add(outages);
    }

    /// <param name="antennas">Of the station, or 1 for a satellite.</param>
    public List<Outage> ToList(int antennas)
    {
        // An up seldom reaches back to outages that are over, so those are set aside: there may be thousands.
        List<Outage> over = [], current = [];
        var overBy = DateTimeOffset.MinValue;
        foreach (var (change, span) in changes)
        {
            if (change == Change.Down)
            {
                current.AddRange(span.End < span.Start ? [] : [span]);
                continue;
            }

            if (span.Start < overBy)
            {
                (current, over) = ([.. over, .. current], []);
            }

            var left = current.SelectMany(outage => change == Change.Up ? Without(outage, span, antennas) : Outside(outage, span)).ToList();
            over.AddRange(left.Where(outage => outage.End <= span.Start));
            current = left.FindAll(outage => !(outage.End <= span.Start));
            overBy = span.Start;
        }

        var all = over.Concat(current).Where(outage => !(outage.Antenna > antennas)).Distinct();
        return [.. all.OrderBy(outage => outage.Start).ThenBy(outage => outage.Antenna)];
    }

    private static Outage Typed(Outage stated) =>
        stated is { Kind: null, Name: { } name } && name.StartsWith(NameOfHold, StringComparison.Ordinal)
        ? stated with { Kind = Unavailability.Held }
        : stated;

    private static IEnumerable<Outage> Without(Outage outage, Outage up, int antennas)
    {
        var meets = !(outage.End <= up.Start) && (up.End is { } end ? outage.Start < end : up.Name is not null || outage.Start <= up.Start);
        if (!meets || outage.Kind == Unavailability.Held || (up.Name is not null && up.Name != outage.Name)
            || (up.Antenna ?? outage.Antenna) != (outage.Antenna ?? up.Antenna))
        {
            return [outage];
        }

        return up.Antenna is not null && outage.Antenna is null
            ? Enumerable.Range(1, antennas).SelectMany(antenna => Without(outage with { Antenna = antenna }, up, antennas))
            : Outside(outage, up);
    }

    /// <summary>The parts of an outage before and after a span.</summary>
    private static IEnumerable<Outage> Outside(Outage outage, Outage span)
    {
        Outage?[] parts =
        [
            outage with { End = Moments.Earlier(outage.End, span.Start) },
            span.End is { } back ? outage with { Start = back } : null,
        ];
        return parts.OfType<Outage>().Where(part => !(part.End <= part.Start));
    }
}
