using Orbitflow.Contracts;

namespace Orbitflow.Orbits;

/// <summary>Works out which segment of an ephemeris holds when, as <see cref="EphemerisPropagator"/> decides it for one moment.</summary>
internal static class EphemerisSpans
{
    /// <summary>Keeps a moment on the planning grid from falling to the wrong side of an edge.</summary>
    private const double ClearanceSeconds = 1e-4;

    public static List<OrbitSpan> Within(Ephemeris ephemeris, DateTimeOffset origin, double horizonSeconds)
    {
        var spans = new List<OrbitSpan>();
        foreach (var (index, from, until) in Turns(ephemeris, origin))
        {
            var orbit = new SegmentOrbit(ephemeris.Segments[index], origin);
            foreach (var (first, last) in orbit.BridgedStretches())
            {
                var start = Math.Max(0, Math.Max(from, first));
                var end = Math.Min(horizonSeconds, Math.Min(until, last));
                if (end > start)
                {
                    spans.Add(new(start, end, orbit));
                }
            }
        }

        return spans;
    }

    /// <summary>In time order. Of the segments that cover a moment, the last in the list has its turn.</summary>
    private static List<Turn> Turns(Ephemeris ephemeris, DateTimeOffset origin)
    {
        var extents = ephemeris.Segments.Select((segment, index) => ExtentOf(segment, index, origin)).ToList();
        var edges = extents.SelectMany(extent => new[] { extent.From, extent.Until }).Distinct().Order().ToList();
        var waiting = new Queue<Turn>(extents.OrderBy(extent => extent.From));
        var begun = new PriorityQueue<Turn, int>();
        var turns = new List<Turn>();
        foreach (var (from, until) in edges.Zip(edges.Skip(1)))
        {
            while (waiting.TryPeek(out var next) && next.From <= from)
            {
                begun.Enqueue(waiting.Dequeue(), -next.Segment);
            }

            while (begun.TryPeek(out var over, out _) && over.Until <= from)
            {
                begun.Dequeue();
            }

            if (begun.TryPeek(out var holder, out _))
            {
                Append(turns, new(holder.Segment, from, until));
            }
        }

        return turns;
    }

    private static void Append(List<Turn> turns, Turn turn)
    {
        if (turns is not [.., var last] || last.Until != turn.From || last.Segment < turn.Segment)
        {
            turns.Add(turn);
        }
        else if (last.Segment == turn.Segment)
        {
            turns[^1] = last with { Until = turn.Until };
        }
        else
        {
            // The later segment still holds at its own last moment.
            var seam = Math.Min(turn.Until, turn.From + ClearanceSeconds);
            turns[^1] = last with { Until = seam };
            turns.Add(turn with { From = seam });
        }
    }

    /// <summary>To the microsecond, so that segments with different epochs meet exactly.</summary>
    private static Turn ExtentOf(EphemerisSegment segment, int index, DateTimeOffset origin)
    {
        var offset = (segment.Epoch - origin).TotalSeconds;
        return new(index, Math.Round(offset + segment.States[0][0], 6), Math.Round(offset + segment.States[^1][0], 6));
    }

    private sealed record Turn(int Segment, double From, double Until);

    private sealed class SegmentOrbit(EphemerisSegment segment, DateTimeOffset origin) : IPropagator
    {
        private readonly double offsetSeconds = (segment.Epoch - origin).TotalSeconds;

        public bool TryStateAt(double seconds, out OrbitState state) =>
            EphemerisPropagator.TryState(segment, seconds - offsetSeconds, out state);

        /// <summary>All time, less the holes between its rows.</summary>
        public IEnumerable<(double First, double Last)> BridgedStretches()
        {
            var first = double.NegativeInfinity;
            foreach (var (before, after) in segment.States.Zip(segment.States.Skip(1)))
            {
                if (EphemerisPropagator.IsHole(before, after))
                {
                    yield return (first, offsetSeconds + before[0] - ClearanceSeconds);
                    first = offsetSeconds + after[0] + ClearanceSeconds;
                }
            }

            yield return (first, double.PositiveInfinity);
        }
    }
}
