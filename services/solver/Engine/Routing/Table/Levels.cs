using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Orbitflow.Solver.Routing;

/// <summary>
/// The dynamic programme's inner loops, over rows that hold a value for each memory level. A row is given by its first
/// element, and its width is a whole number of vectors.
/// </summary>
internal static class Levels
{
    public const float Impossible = float.NegativeInfinity;

    private static nuint Lanes => (nuint)Vector<float>.Count;

    public static int WidthFor(int levels) => (levels + Vector<float>.Count - 1) / Vector<float>.Count * Vector<float>.Count;

    /// <summary>into = from + amount</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Set(ref float into, ref float from, float amount, nuint width)
    {
        var added = new Vector<float>(amount);
        for (nuint n = 0; n < width; n += Lanes)
        {
            (Vector.LoadUnsafe(ref from, n) + added).StoreUnsafe(ref into, n);
        }
    }

    /// <summary>into = first + share × (second - first) + amount, for a share strictly between 0 and 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Blend(ref float into, ref float first, ref float second, float share, float amount, nuint width)
    {
        var (ofFirst, ofSecond, added) = (new Vector<float>(1 - share), new Vector<float>(share), new Vector<float>(amount));
        for (nuint n = 0; n < width; n += Lanes)
        {
            ((Vector.LoadUnsafe(ref first, n) * ofFirst) + (Vector.LoadUnsafe(ref second, n) * ofSecond) + added).StoreUnsafe(ref into, n);
        }
    }

    /// <summary>into[level] = from[level + size] + amount</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Shift(ref float into, ref float from, Level size, float amount, nuint width)
    {
        ref var below = ref Unsafe.Add(ref from, size.Below);
        if (size.Share == 0)
        {
            Set(ref into, ref below, amount, width);
        }
        else
        {
            Blend(ref into, ref below, ref Unsafe.Add(ref below, 1), size.Share, amount, width);
        }
    }

    /// <summary>into = max(first, second + amount)</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Max(ref float into, ref float first, ref float second, float amount, nuint width)
    {
        var added = new Vector<float>(amount);
        for (nuint n = 0; n < width; n += Lanes)
        {
            Vector.MaxNative(Vector.LoadUnsafe(ref first, n), Vector.LoadUnsafe(ref second, n) + added).StoreUnsafe(ref into, n);
        }
    }

    /// <summary>The most by which a row is under another at any level; 0 if it never is.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static float MostShortfall(ref float row, ref float other, nuint width)
    {
        var most = Vector<float>.Zero;
        for (nuint n = 0; n < width; n += Lanes)
        {
            // Two impossible levels give NaN, which compares as false.
            var shortfall = Vector.LoadUnsafe(ref other, n) - Vector.LoadUnsafe(ref row, n);
            most = Vector.MaxNative(most, shortfall & Vector.GreaterThan<float>(shortfall, most));
        }

        return Greatest(most);
    }

    /// <summary>The least by which a row is under another, over the levels at which it is possible.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static float LeastShortfall(ref float row, ref float other, nuint width)
    {
        var most = new Vector<float>(Impossible);
        for (nuint n = 0; n < width; n += Lanes)
        {
            var lead = Vector.LoadUnsafe(ref row, n) - Vector.LoadUnsafe(ref other, n);
            most = Vector.ConditionalSelect(Vector.GreaterThan(lead, most), lead, most);
        }

        return -Greatest(most);
    }

    /// <summary>
    /// Like <see cref="Max"/>, for rows in three parts: the best value, the request it goes to next, and the best value that goes
    /// elsewhere. Where the successor's best leads straight back to <paramref name="ownRequest"/>, its other value is used.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void MaxWithoutReturn(
        ref float into, nuint intoPart, ref float from, float amount, int ownRequest, int fromRequest, nuint width)
    {
        var (added, own, theirs) = (new Vector<float>(amount), new Vector<float>(ownRequest), new Vector<float>(fromRequest));
        for (nuint n = 0; n < width; n += Lanes)
        {
            var returns = Vector.Equals(Vector.LoadUnsafe(ref from, width + n), own);
            var offer = Vector.ConditionalSelect(
                returns, Vector.LoadUnsafe(ref from, (2 * width) + n), Vector.LoadUnsafe(ref from, n)) + added;
            var best = Vector.LoadUnsafe(ref into, n);
            var request = Vector.LoadUnsafe(ref into, intoPart + n);
            var other = Vector.LoadUnsafe(ref into, (2 * intoPart) + n);
            Vector.ConditionalSelect(Vector.Equals(request, theirs), other, Vector.MaxNative(other, Vector.MinNative(offer, best)))
                .StoreUnsafe(ref into, (2 * intoPart) + n);
            Vector.ConditionalSelect(Vector.GreaterThan(offer, best), theirs, request).StoreUnsafe(ref into, intoPart + n);
            Vector.MaxNative(best, offer).StoreUnsafe(ref into, n);
        }
    }

    /// <summary>into[level] = from[level - sent] + sent × reward, with sent = min(level, most). Scratch is two rows wide.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void SendAll(ref float into, ref float from, int most, float reward, ref float ceiling, ref float scratch, nuint width)
    {
        var empty = new Vector<float>(from);
        for (nuint n = 0; n < (nuint)most; n += Lanes)
        {
            empty.StoreUnsafe(ref scratch, n);
        }

        Set(ref Unsafe.Add(ref scratch, most), ref from, 0, width);
        var (level, cap, rewards) = (Vector<float>.Indices, new Vector<float>(most), new Vector<float>(reward));
        for (nuint n = 0; n < width; n += Lanes, level += new Vector<float>(Lanes))
        {
            var earned = Vector.MinNative(level, cap) * rewards;
            (Vector.LoadUnsafe(ref scratch, n) + earned + Vector.LoadUnsafe(ref ceiling, n)).StoreUnsafe(ref into, n);
        }
    }

    /// <summary>As <see cref="SendAll"/>, but with the best amount from 0 to the most: a sliding maximum, by doubling.</summary>
    public static void SendBest(ref float into, ref float from, int most, float reward, ref float ceiling, ref float scratch, nuint width)
    {
        ref var window = ref Unsafe.Add(ref scratch, width);
        Set(ref scratch, ref ceiling, Impossible, width);
        Set(ref window, ref from, 0, width);
        for (var covered = 1; covered <= most; covered *= 2)
        {
            var shift = Math.Min(covered, most + 1 - covered);
            Max(ref into, ref window, ref Unsafe.Subtract(ref window, shift), shift * reward, width);
            Set(ref window, ref into, 0, width);
        }

        for (nuint n = 0; n < width; n += Lanes)
        {
            (Vector.LoadUnsafe(ref window, n) + Vector.LoadUnsafe(ref ceiling, n)).StoreUnsafe(ref into, n);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static float Greatest(Vector<float> lanes)
    {
        var four = lanes.AsVector128();
        if (Vector<float>.Count > 4)
        {
            var eight = Vector<float>.Count > 8
                ? Vector256.MaxNative(lanes.AsVector256(), lanes.AsVector512().GetUpper())
                : lanes.AsVector256();
            four = Vector128.MaxNative(eight.GetLower(), eight.GetUpper());
        }

        four = Vector128.MaxNative(four, Vector128.Shuffle(four, Vector128.Create(2, 3, 0, 1)));
        return Vector128.MaxNative(four, Vector128.Shuffle(four, Vector128.Create(1, 0, 3, 2))).ToScalar();
    }
}
