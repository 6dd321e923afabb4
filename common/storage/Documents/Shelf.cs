namespace Orbitflow.Storage;

/// <summary>
/// A table or collection. A mission's documents have its key, or that key and a slash before the rest, by which deletion finds them.
/// </summary>
internal enum Shelf
{
    Missions,
    Revisions,
    Receipts,
    Runs,
    Artifacts,
    Chunks,
    Outbox,
    Deletions,
    Probes,
    Orders,
    Bookings,
    Webhooks,
}
