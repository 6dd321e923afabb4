using System.Numerics;
using System.Runtime.CompilerServices;

namespace Orbitflow.Solver.Routing;

/// <summary>
/// Shifts a row by an image that is not a whole number of levels, so that it still bounds what can be earned. A row stands for the
/// broken line through its values. Shifted, that line has a corner between each two levels, and both are raised until the new line
/// clears it. So it overstates only where the line bends, which is far less than rounding the image down would.
/// </summary>
/// <param name="Size">The image's size, which is not a whole number of levels.</param>
/// <param name="LastLevel">The first level at or above the most that leaves room for the image.</param>
/// <param name="MostSlope">The most that one more level on board could earn. The line is valid whatever this is.</param>
internal readonly record struct Envelope(Level Size, int LastLevel, float MostSlope)
{
    /// <summary>
    /// On this many levels, a row's gentle bends no longer matter, so no level is raised more than rounding down would raise it.
    /// </summary>
    private const float ManyLevels = 4096;

    /// <summary>
    /// Raising both levels alike is tightest on a bend, but grows a crest on each cliff, however fine the levels. So the first is raised
    /// by no more than this many times what rounding down would add, and the second makes up the rest.
    /// </summary>
    private float MostRaiseOverRounding => Math.Max(1, ManyLevels / (LastLevel + 1));

    /// <param name="into">Takes the shifted row.</param>
    /// <param name="from">Possible up to the top level, and impossible for a row's width after it.</param>
    /// <param name="amount">What the image earns.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Shift(Span<float> into, ref float from, float amount)
    {
        ref var values = ref Unsafe.Add(ref from, Size.Below - 1);
        var (share, rest) = (new Vector<float>(Size.Share), new Vector<float>(1 - Size.Share));
        var (added, mostSlope, perRest) = (new Vector<float>(amount), new Vector<float>(MostSlope), Vector<float>.One / rest);
        for (var n = 0; n <= LastLevel; n += Vector<float>.Count)
        {
            var below = Vector.LoadUnsafe(ref values, (nuint)n + 1);
            var above = Vector.LoadUnsafe(ref values, (nuint)n + 2);

            // Beyond either end of the row, the line goes straight on.
            var slopeBefore = below - Vector.LoadUnsafe(ref values, (nuint)n);
            var slope = IfPossible(above - below, slopeBefore);
            var slopeAfter = IfPossible(Vector.LoadUnsafe(ref values, (nuint)n + 3) - above, slope);
            slopeBefore = n == 0 ? slopeBefore.WithElement(0, slope[0]) : slopeBefore;

            var cornerBefore = CornerHeight(slopeBefore, slope, share, rest);
            var cornerAfter = CornerHeight(slope, slopeAfter, share, rest);
            var raiseBefore = Vector.MinNative(cornerBefore, MostRaise(slopeBefore - mostSlope, share, rest));
            var forCornerBefore = (cornerBefore - (share * raiseBefore)) * perRest;
            var forCornerAfter = Vector.MinNative(cornerAfter, MostRaise(slope - mostSlope, share, rest));
            (below + ((share * slope) + Vector.MaxNative(forCornerBefore, forCornerAfter) + added)).CopyTo(into[n..]);
        }

        into[(LastLevel + 1)..].Fill(Levels.Impossible);
    }

    /// <summary>
    /// Shifts the requests that a row's best values go to. A line may run from a runner-up to a best value, so a level keeps its request
    /// only if all that its two lines span agree on it, and no runner-up there has been raised above its best.
    /// </summary>
    /// <param name="row">Its three parts, of which the values are already shifted.</param>
    /// <param name="from">The requests before the shift.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void ShiftRequests(Span<float> row, ref float from)
    {
        var width = row.Length / 3;
        var into = row.Slice(width, width);
        var runnersUp = row[(2 * width)..];
        ref var requests = ref Unsafe.Add(ref from, Size.Below - 1);
        var none = new Vector<float>(TableRows.NoRequest);
        for (var n = 0; n < width; n += Vector<float>.Count)
        {
            var request = Vector.LoadUnsafe(ref requests, (nuint)n + 1);
            var agree = Agrees(request, Vector.LoadUnsafe(ref requests, (nuint)n))
                & Agrees(request, Vector.LoadUnsafe(ref requests, (nuint)n + 2))
                & Agrees(request, Vector.LoadUnsafe(ref requests, (nuint)n + 3));
            Vector.ConditionalSelect(agree, request, none).CopyTo(into[n..]);
        }

        for (var n = 0; n < width; n += Vector<float>.Count)
        {
            var anyIsAbove = Vector.GreaterThanAny(new Vector<float>(runnersUp[n..]), new Vector<float>(row[n..]));
            for (var level = n; anyIsAbove && level < n + Vector<float>.Count; level++)
            {
                if (runnersUp[level] > row[level])
                {
                    into[Math.Max(0, level - 1)..Math.Min(width, level + 2)].Fill(TableRows.NoRequest);
                }
            }
        }
    }

    /// <summary>How far a corner stands above the straight line between the levels on either side.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<float> CornerHeight(Vector<float> slopeInto, Vector<float> slopeOut, Vector<float> share, Vector<float> rest) =>
        share * rest * Vector.MaxNative(Vector<float>.Zero, slopeInto - slopeOut);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector<float> MostRaise(Vector<float> slope, Vector<float> share, Vector<float> rest) =>
        MostRaiseOverRounding * Vector.MaxNative(-(share * slope), rest * slope);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<float> IfPossible(Vector<float> slope, Vector<float> otherwise) =>
        Vector.ConditionalSelect(Vector.GreaterThan(slope, new Vector<float>(Levels.Impossible)), slope, otherwise);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<int> Agrees(Vector<float> request, Vector<float> other) =>
        Vector.Equals(other, request) | Vector.Equals(other, new Vector<float>(Levels.Impossible));
}
