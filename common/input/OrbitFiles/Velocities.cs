using Orbitflow.Orbits;

namespace Orbitflow.Input;

/// <summary>Finds the velocities of an ephemeris that gives only positions, as the slope of a polynomial through nine of them.</summary>
internal static class Velocities
{
    private const int MostRowsUsed = 9, FewestRowsUsed = 5;

    /// <summary>How far round its orbit a satellite may go between two of those rows.</summary>
    private const double WidestRadians = 0.5;

    /// <summary>Leaves out the rows that have too few neighbours.</summary>
    public static List<double[]> FromPositions(List<double[]> rows)
    {
        var found = new List<double[]>(rows.Count);
        for (var (first, next) = (0, 1); next <= rows.Count; next++)
        {
            if (next == rows.Count || RadiansBetween(rows[next - 1], rows[next]) > WidestRadians)
            {
                var run = rows[first..next];
                found.AddRange(run.Count < FewestRowsUsed ? [] : run.Select((_, index) => WithVelocity(run, index)));
                first = next;
            }
        }

        return found;
    }

    /// <summary>False if most of the velocities are far from what the positions show, as when their unit is wrong.</summary>
    public static bool AgreeWithPositions(List<double[]> rows) =>
        2 * rows.Zip(rows.Skip(1), Agree).Count(agrees => agrees) >= rows.Count - 1;

    private static bool Agree(double[] row, double[] next)
    {
        var chord = (PositionOf(next) - PositionOf(row)) * (1 / (next[0] - row[0]));
        var stated = new Vec3(row[4] + next[4], row[5] + next[5], row[6] + next[6]) * 0.5;
        return (chord - stated).Length <= chord.Length / 2;
    }

    private static double[] WithVelocity(List<double[]> run, int index)
    {
        var count = Math.Min(MostRowsUsed, run.Count);
        var first = Math.Clamp(index - (count / 2), 0, run.Count - count);
        var row = run[index];
        Vec3 velocity = default;
        for (var other = first; other < first + count; other++)
        {
            if (other == index)
            {
                continue;
            }

            // The slope, at this row, of the Lagrange polynomial that is 1 at the other.
            var weight = 1 / (run[other][0] - row[0]);
            for (var third = first; third < first + count; third++)
            {
                weight *= third == index || third == other ? 1 : (row[0] - run[third][0]) / (run[other][0] - run[third][0]);
            }

            velocity += (PositionOf(run[other]) - PositionOf(row)) * weight;
        }

        return [.. row[..4], Math.Round(velocity.X, 9), Math.Round(velocity.Y, 9), Math.Round(velocity.Z, 9)];
    }

    private static double RadiansBetween(double[] row, double[] next) =>
        (next[0] - row[0]) * Math.Sqrt(Earth.GravityKm3PerSec2 / Math.Pow(PositionOf(row).Length, 3));

    private static Vec3 PositionOf(double[] row) => new(row[1], row[2], row[3]);
}
