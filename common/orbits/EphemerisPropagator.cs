using Orbitflow.Contracts;

namespace Orbitflow.Orbits;

/// <summary>Hermite interpolation through the four nearest rows of a segment. Where segments overlap, the later one holds.</summary>
internal sealed class EphemerisPropagator(Ephemeris ephemeris, DateTimeOffset origin) : IPropagator
{
    private const int RowsUsed = 4;
    private const double PolarRadiusKm = 6356.752;
    private const double EdgeSlackSeconds = 1e-6;

    /// <summary>How far round its orbit a satellite may go between rows for a polynomial to follow it within a metre or so.</summary>
    private const double WidestRadians = 0.6, WidestRadiansForTwoRows = 0.1;

    /// <summary>Beyond two orbits, a gap is a hole in the data and is not bridged.</summary>
    private const double WidestBridgedRadians = 2 * Math.Tau;

    public bool TryStateAt(double seconds, out OrbitState state)
    {
        for (var index = ephemeris.Segments.Count - 1; index >= 0; index--)
        {
            var (_, epoch, rows) = ephemeris.Segments[index];
            var sinceEpoch = seconds + (origin - epoch).TotalSeconds;
            if (sinceEpoch >= rows[0][0] - EdgeSlackSeconds && sinceEpoch <= rows[^1][0] + EdgeSlackSeconds)
            {
                return TryState(ephemeris.Segments[index], sinceEpoch, out state);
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

    public IReadOnlyList<OrbitSpan> SpansWithin(double horizonSeconds) => EphemerisSpans.Within(ephemeris, origin, horizonSeconds);

    internal static bool IsHole(double[] before, double[] after) => GapRadians(before, after) > WidestBridgedRadians;

    internal static bool TryState(EphemerisSegment segment, double seconds, out OrbitState state)
    {
        var (frame, epoch, rows) = segment;
        var index = RowBefore(rows, seconds);
        var (before, after) = (rows[index], rows[index + 1]);
        var (first, count) = RowsAround(rows, index);
        var gapRadians = GapRadians(before, after);
        OrbitState InTeme(double[] row) => Frames.ToTeme(frame, StateOf(row), epoch, row[0]);
        state = gapRadians > WidestBridgedRadians ? default
            : gapRadians > (count > 2 ? WidestRadians : WidestRadiansForTwoRows)
                ? Coast.Between(InTeme(before), seconds - before[0], InTeme(after), after[0] - seconds)
                : Frames.ToTeme(frame, Interpolate(rows, first, count, seconds), epoch, seconds);
        return state.PositionKm.Length > PolarRadiusKm;
    }

    internal static OrbitState StateOf(double[] row) => new(new(row[1], row[2], row[3]), new(row[4], row[5], row[6]));

    private static double GapRadians(double[] before, double[] after)
    {
        var radiusKm = Math.Min(StateOf(before).PositionKm.Length, StateOf(after).PositionKm.Length);
        return (after[0] - before[0]) * Math.Sqrt(Earth.GravityKm3PerSec2 / Math.Pow(radiusKm, 3));
    }

    private static OrbitState Interpolate(IReadOnlyList<double[]> rows, int first, int count, double seconds)
    {
        Span<double> times = stackalloc double[2 * count];
        Span<Vec3> differences = stackalloc Vec3[2 * count];
        for (var i = 0; i < times.Length; i++)
        {
            var row = rows[first + (i / 2)];
            (times[i], differences[i]) = (row[0], StateOf(row).PositionKm);
        }

        // Newton's divided differences, with each time taken twice: the difference of a time with itself is the velocity.
        for (var order = 1; order < times.Length; order++)
        {
            for (var i = times.Length - 1; i >= order; i--)
            {
                differences[i] = order == 1 && i % 2 == 1
                    ? StateOf(rows[first + (i / 2)]).VelocityKmPerSec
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

    private static int RowBefore(IReadOnlyList<double[]> rows, double seconds)
    {
        var (before, after) = (0, rows.Count - 1);
        while (after - before > 1)
        {
            var middle = (before + after) / 2;
            (before, after) = rows[middle][0] <= seconds ? (middle, after) : (before, middle);
        }

        return before;
    }

    private static (int First, int Count) RowsAround(IReadOnlyList<double[]> rows, int before)
    {
        // Rows crowd together around a burn. Reaching into them would magnify the burn and the rows' rounding, so stop short.
        var after = before + 1;
        var gap = rows[after][0] - rows[before][0];
        bool IsAlike(int row) => row >= 0 && row + 1 < rows.Count && (rows[row + 1][0] - rows[row][0]) / gap is >= 0.25 and <= 4;
        for (var round = 0; round < RowsUsed - 2; round++)
        {
            before -= after - before + 1 < RowsUsed && IsAlike(before - 1) ? 1 : 0;
            after += after - before + 1 < RowsUsed && IsAlike(after) ? 1 : 0;
        }

        return (before, after - before + 1);
    }
}
