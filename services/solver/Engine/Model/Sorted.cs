namespace Orbitflow.Solver.Model;

/// <summary>Places in an ascending array of distinct values.</summary>
internal static class Sorted
{
    public static bool Holds(this int[] values, int value) => values.Length > 0 && values.AsSpan().BinarySearch(value) >= 0;

    /// <summary>The index of the first value that is not below this one.</summary>
    public static int CountBelow<T>(this T[] values, T value)
        where T : IComparable<T>
    {
        var found = values.AsSpan().BinarySearch(value);
        return found < 0 ? ~found : found;
    }

    /// <summary>The index of the first value above this one.</summary>
    public static int CountUpTo<T>(this T[] values, T value)
        where T : IComparable<T>
    {
        var found = values.AsSpan().BinarySearch(value);
        return found < 0 ? ~found : found + 1;
    }
}
