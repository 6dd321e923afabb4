namespace Orbitflow.Publisher;

internal static class SortedSeconds
{
    /// <summary>The index of the first of these rising moments that is not before one, or their number.</summary>
    public static int IndexFrom(this double[] moments, double seconds) =>
        Array.BinarySearch(moments, seconds) is var found && found < 0 ? ~found : found;
}
