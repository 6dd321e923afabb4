using Orbitflow.Contracts;

namespace Orbitflow.Orbits;

/// <summary>Hermite interpolation through the four nearest rows of a segment. Where segments overlap, the later one holds.</summary>
internal sealed class EphemerisPropagator(Ephemeris ephemeris, DateTimeOffset origin) : IPropagator
{
    private const int RowsUsed = 4;
    private const double EdgeSlackSeconds = 1e-6;

    public bool TryStateAt(double seconds, out OrbitState state)
    {
        for (var index = ephemeris.Segments.Count - 1; index >= 0; index--)
        {
            var (frame, epoch, rows) = ephemeris.Segments[index];
            var sinceEpoch = seconds + (origin - epoch).TotalSeconds;
            if (sinceEpoch >= rows[0][0] - EdgeSlackSeconds && sinceEpoch <= rows[^1][0] + EdgeSlackSeconds)
            {
                state = Frames.ToTeme(frame, Interpolate(rows, sinceEpoch), origin, seconds);
                return true;
            }
        }

        state = default;
        return false;
    }

    public double FirstSeconds(double from) => ephemeris.Segments
        .Select(segment => (Offset: (segment.Epoch - origin).TotalSeconds, Rows: segment.States))
        .Where(segment => segment.Offset + segment.Rows[^1][0] > from)
        .Select(segment => Math.Max(from, segment.Offset + segment.Rows[0][0]))
        .DefaultIfEmpty(from)
        .Min();

    private static OrbitState Interpolate(IReadOnlyList<double[]> rows, double seconds)
    {
        var (first, count) = RowsAround(rows, seconds);
        Span<double> times = stackalloc double[2 * count];
        Span<Vec3> differences = stackalloc Vec3[2 * count];
        for (var i = 0; i < times.Length; i++)
        {
            var row = rows[first + (i / 2)];
            (times[i], differences[i]) = (row[0], new(row[1], row[2], row[3]));
        }

        // Newton's divided differences, with each time taken twice: the difference of a time with itself is the velocity.
        for (var order = 1; order < times.Length; order++)
        {
            for (var i = times.Length - 1; i >= order; i--)
            {
                var row = rows[first + (i / 2)];
                differences[i] = order == 1 && i % 2 == 1
                    ? new(row[4], row[5], row[6])
                    : (differences[i] - differences[i - 1]) * (1 / (times[i] - times[i - order]));
            }
        }

        Vec3 position = default, velocity = default;
        for (var i = times.Length - 1; i >= 0; i--)
        {
            velocity = (velocity * (seconds - times[i])) + position;
            position = (position * (seconds - times[i])) + differences[i];
        }

        return new(position, velocity);
    }

    private static (int First, int Count) RowsAround(IReadOnlyList<double[]> rows, double seconds)
    {
        var (before, after) = (0, rows.Count - 1);
        while (after - before > 1)
        {
            var middle = (before + after) / 2;
            (before, after) = rows[middle][0] <= seconds ? (middle, after) : (before, middle);
        }

        // Rows crowd together around a burn. Reaching into them would magnify the burn and the rows' rounding, so stop short.
        var leastGap = (rows[after][0] - rows[before][0]) / 4;
        bool IsWide(int row) => row >= 0 && row + 1 < rows.Count && rows[row + 1][0] - rows[row][0] >= leastGap;
        for (var round = 0; round < RowsUsed - 2; round++)
        {
            before -= after - before + 1 < RowsUsed && IsWide(before - 1) ? 1 : 0;
            after += after - before + 1 < RowsUsed && IsWide(after) ? 1 : 0;
        }

        return (before, after - before + 1);
    }
}
