using System.Runtime.CompilerServices;

namespace Orbitflow.Solver.Pricing;

/// <summary>
/// The shortest line through a tube (Davies and Kovac 2001). Its slopes are the best prices for something that is stored.
/// </summary>
internal static class TautString
{
    /// <summary>The line starts at zero, and its far end is free.</summary>
    /// <param name="edges">Where the tube is given, in ascending order.</param>
    /// <param name="floor">The tube's floor at each edge.</param>
    /// <param name="height">How far its roof is above its floor.</param>
    /// <param name="slopes">Takes the line's slope between each edge and the next.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Pull(ReadOnlySpan<double> edges, ReadOnlySpan<double> floor, double height, Span<double> slopes)
    {
        var level = 0.0;
        for (var anchor = 0; anchor < slopes.Length;)
        {
            var least = (Slope: double.NegativeInfinity, Edge: anchor);
            var most = (Slope: double.PositiveInfinity, Edge: anchor);
            (double Slope, int Edge)? touch = null;
            for (var edge = anchor + 1; edge < edges.Length && touch is null; edge++)
            {
                var toFloor = (floor[edge] - level) / (edges[edge] - edges[anchor]);
                var toRoof = toFloor + (height / (edges[edge] - edges[anchor]));
                touch = toFloor > most.Slope ? most : toRoof < least.Slope ? least : null;
                least = toFloor >= least.Slope ? (toFloor, edge) : least;
                most = toRoof <= most.Slope ? (toRoof, edge) : most;
            }

            var (slope, end) = touch ?? (least.Slope > 0 ? least : most.Slope < 0 ? most : (0, slopes.Length));
            slopes[anchor..end].Fill(slope);
            level += slope * (edges[end] - edges[anchor]);
            anchor = end;
        }
    }
}
