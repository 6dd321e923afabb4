namespace Orbitflow.Storage;

/// <summary>A store that can be read may still be unable to take an event.</summary>
public static class StoreHealth
{
    private const string ProbeKey = "ready";

    /// <summary>On a disk this full a small write may still fit into a log's old pages, and the next run's artifacts will not.</summary>
    private const long LeastFreeBytes = 16 << 20;

    /// <exception cref="StoreException">It cannot be written, or its disk is full.</exception>
    public static async Task CheckWritableAsync(this PlanningStore store)
    {
        if (await store.Documents.FreeBytesAsync() is < LeastFreeBytes and var freeBytes)
        {
            throw new StoreUnavailableException(new IOException($"its disk is full, with {freeBytes >> 20} MB left"));
        }

        // Losing to another writer shows just as well that writes succeed.
        var last = await store.Documents.GetAsync(Shelf.Probes, ProbeKey);
        await store.Documents.TryWriteAsync(Shelf.Probes, new(ProbeKey, (last?.Version ?? 0) + 1, "{}"u8.ToArray()));
    }
}
