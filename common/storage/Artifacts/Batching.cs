namespace Orbitflow.Storage;

/// <summary>Groups artifacts or chunks into calls that are few, but each short enough for its deadline.</summary>
internal static class Batching
{
    private const int MostItems = 128;
    private const int MostBytes = 8 << 20;

    public static bool IsFull(int items, long bytesWithOneMore) => items == MostItems || (items > 0 && bytesWithOneMore > MostBytes);

    public static IEnumerable<List<T>> InBatches<T>(this IEnumerable<T> items, Func<T, int> bytesOf)
    {
        List<T> batch = [];
        var bytes = 0L;
        foreach (var item in items)
        {
            if (IsFull(batch.Count, bytes + bytesOf(item)))
            {
                yield return batch;
                batch = [];
                bytes = 0;
            }

            batch.Add(item);
            bytes += bytesOf(item);
        }

        if (batch.Count > 0)
        {
            yield return batch;
        }
    }
}
