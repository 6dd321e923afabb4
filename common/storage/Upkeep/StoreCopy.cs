namespace Orbitflow.Storage;

/// <param name="Missions">How many the copy holds.</param>
/// <param name="Documents">Of every kind, each found the same in both stores.</param>
/// <param name="Artifacts">Each read back from the copy, with its checksum.</param>
/// <param name="Damaged">What was damaged in the original already, and is so in the copy.</param>
public sealed record CopyResult(int Missions, int Documents, int Artifacts, IReadOnlyList<string> Damaged);

/// <summary>The original was written to while it was copied, so the copy is of no one moment.</summary>
public sealed class CopyDiffersException(string message) : IOException(message);

/// <summary>Copies a store that nobody is writing to into another, of either kind, and checks the copy.</summary>
public static class StoreCopy
{
    /// <summary>Missions go last, so that services started on an unfinished copy find none.</summary>
    private static readonly Shelf[] Shelves = [.. Enum.GetValues<Shelf>().Except([Shelf.Probes, Shelf.Missions]), Shelf.Missions];

    /// <param name="original">Only read.</param>
    /// <param name="copy">Empty, or an interrupted copy of the same store. Nothing in it is replaced.</param>
    public static async Task<CopyResult> CopyToAsync(this PlanningStore original, PlanningStore copy)
    {
        if ((await CompareAsync(copy.Documents, original.Documents)).Difference is { } foreign)
        {
            throw new StoreException($"the store to copy to is not empty: it holds {foreign}, and the original does not, or differs there");
        }

        foreach (var shelf in Shelves)
        {
            await foreach (var page in original.Documents.ScanAsync(shelf))
            {
                await copy.Documents.TryAddManyAsync(shelf, page);
            }
        }

        var (documents, missing) = await CompareAsync(original.Documents, copy.Documents);
        if ((missing ?? (await CompareAsync(copy.Documents, original.Documents)).Difference) is { } difference)
        {
            throw new CopyDiffersException(
                $"the copy differs from the original in {difference}: stop the services, and copy again to an empty store");
        }

        var missions = await copy.Missions.ScanAsync(new()).CountAsync();
        var (artifacts, damaged) = await VerifyAsync(copy);
        return new(missions, documents, artifacts, damaged);
    }

    /// <returns>How many documents of the first store the second holds alike, up to the first that it does not.</returns>
    private static async Task<(int Alike, string? Difference)> CompareAsync(IDocumentStore first, IDocumentStore second)
    {
        var alike = 0;
        foreach (var shelf in Shelves)
        {
            await foreach (var page in first.ScanAsync(shelf))
            {
                var others = (await second.GetManyAsync(shelf, [.. page.Select(each => each.Key)])).ToDictionary(each => each.Key);
                if (page.FirstOrDefault(each => !IsSame(each, others.GetValueOrDefault(each.Key))) is { } odd)
                {
                    return (alike, $"{odd.Key} of {shelf}");
                }

                alike += page.Count;
            }
        }

        return (alike, null);
    }

    private static bool IsSame(Document one, Document? other) =>
        other is not null && one == other with { Body = one.Body } && one.Body.AsSpan().SequenceEqual(other.Body);

    private static async Task<(int Artifacts, List<string> Damaged)> VerifyAsync(PlanningStore store)
    {
        var artifacts = 0;
        List<string> damaged = [];
        await foreach (var header in store.Blobs.Headers.ScanAsync(new()))
        {
            try
            {
                await store.Artifacts.VerifyAsync(header.Artifact);
                artifacts++;
            }
            catch (ArtifactDamagedException damage)
            {
                damaged.Add(damage.Message);
            }
        }

        return (artifacts, damaged);
    }
}
