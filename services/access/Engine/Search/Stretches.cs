using System.Runtime.InteropServices;
using Orbitflow.Artifacts;

namespace Orbitflow.Access;

/// <summary>
/// Ordered stretches of time, which each limit narrows in turn. One instance is reused, so that searching allocates nothing.
/// </summary>
internal sealed class Stretches
{
    /// <summary>A window or gap shorter than this may be missed.</summary>
    public const double ResolutionSeconds = 0.004;

    private const double EdgeToleranceSeconds = 1e-5;

    private List<Interval> kept = [], narrowed = [];

    public ReadOnlySpan<Interval> All => CollectionsMarshal.AsSpan(kept);

    public bool IsEmpty => kept.Count == 0;

    /// <summary>Starts again from the parts of <paramref name="ordered"/> that lie within <paramref name="bounds"/>.</summary>
    public void Reset(ReadOnlySpan<Interval> ordered, Interval bounds)
    {
        kept.Clear();
        foreach (var (start, end) in ordered)
        {
            if (start < bounds.EndSeconds && end > bounds.StartSeconds)
            {
                kept.Add(new(Math.Max(start, bounds.StartSeconds), Math.Min(end, bounds.EndSeconds)));
            }
        }
    }

    /// <summary>Keeps only the times at which the limit holds.</summary>
    public void Keep<TLimit>(TLimit limit)
        where TLimit : struct, ILimit
    {
        foreach (var (start, end) in All)
        {
            Search(ref limit, limit.MostBend, start, limit.MarginAt(start), end, limit.MarginAt(end));
        }

        Commit();
    }

    /// <summary>Keeps only the times at which at least one of the limits holds.</summary>
    public void KeepEither<TLimit>(TLimit one, TLimit other)
        where TLimit : struct, ILimit
    {
        var before = All.ToArray();
        Keep(new Not<TLimit>(one));
        Keep(new Not<TLimit>(other));
        foreach (var (start, end) in before)
        {
            var from = start;
            foreach (var neither in All)
            {
                if (neither.StartSeconds >= start && neither.EndSeconds <= end)
                {
                    Add(from, neither.StartSeconds);
                    from = neither.EndSeconds;
                }
            }

            Add(from, end);
        }

        Commit();
    }

    /// <summary>For a limit with no smooth margin: add what it keeps, in time order, then <see cref="Commit"/>.</summary>
    public void Add(double start, double end)
    {
        if (narrowed.Count > 0 && narrowed[^1].EndSeconds == start)
        {
            narrowed[^1] = narrowed[^1] with { EndSeconds = end };
        }
        else if (end > start)
        {
            narrowed.Add(new(start, end));
        }
    }

    public void Commit()
    {
        (kept, narrowed) = (narrowed, kept);
        narrowed.Clear();
    }

    /// <summary>Halves the stretch until the bound on bending shows that the margin keeps its sign, or changes it just once.</summary>
    private void Search<TLimit>(ref TLimit limit, double bend, double start, double atStart, double end, double atEnd)
        where TLimit : struct, ILimit
    {
        var length = end - start;
        var sag = bend * length * length / 8;
        var settled = Math.Min(atStart, atEnd) >= sag || Math.Max(atStart, atEnd) < -sag || Math.Abs(atEnd - atStart) > 4 * sag;
        if (!settled && length > ResolutionSeconds)
        {
            var middle = (start + end) / 2;
            var atMiddle = limit.MarginAt(middle);
            Search(ref limit, bend, start, atStart, middle, atMiddle);
            Search(ref limit, bend, middle, atMiddle, end, atEnd);
        }
        else if (atStart >= 0)
        {
            Add(start, atEnd >= 0 ? end : FindEdge(ref limit, start, atStart, end, atEnd));
        }
        else if (atEnd >= 0)
        {
            Add(FindEdge(ref limit, start, atStart, end, atEnd), end);
        }
    }

    /// <summary>False position, with the Anderson-Björck scaling that keeps a stuck end from slowing it.</summary>
    private static double FindEdge<TLimit>(ref TLimit limit, double older, double atOlder, double newer, double atNewer)
        where TLimit : struct, ILimit
    {
        var (earliest, latest) = (older, newer);
        for (var round = 0; round < 60; round++)
        {
            var guess = newer - (atNewer * (newer - older) / (atNewer - atOlder));
            if (Math.Abs(guess - newer) < EdgeToleranceSeconds)
            {
                return Math.Clamp(guess, earliest, latest);
            }

            var atGuess = limit.MarginAt(guess);
            if ((atGuess < 0) != (atNewer < 0))
            {
                (older, atOlder) = (newer, atNewer);
            }
            else
            {
                atOlder *= 1 - (atGuess / atNewer) is > 0 and var scale ? scale : 0.5;
            }

            (newer, atNewer) = (guess, atGuess);
        }

        return newer;
    }
}
