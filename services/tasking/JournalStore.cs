using System.Collections.Concurrent;
using System.Text.Json;
using Orbitflow.Contracts;
using Orbitflow.Storage;

namespace Orbitflow.Tasking;

/// <summary>
/// Keeps journals in the store as pages of entries. Each write adds a page, and pages of like size are merged, so that neither the
/// list of pages nor the bytes written for an event grow faster than the logarithm of the journal's length.
/// </summary>
internal sealed class JournalStore(ArtifactStore artifacts)
{
    private const string Kind = "journal";
    private const int LargestMergedBytes = 1 << 20;
    private const int MostMissionsKept = 256;

    /// <summary>The last journal of each mission, whose inputs have already been worked out.</summary>
    private readonly ConcurrentDictionary<string, Stored> latest = [];

    public async Task<Stored> LoadAsync(RevisionRecord revision)
    {
        var isJournal = revision.History is [var first, ..] && first.IsOfKind(Kind);
        if (!isJournal)
        {
            var mission = await artifacts.GetMissionAsync(revision.MissionArtifact);
            var history = await artifacts.GetPagesAsync<EarlierHistory.PastEdit>(revision.History);
            return new(EarlierHistory.ToJournal(mission, revision.Now, history), []);
        }

        return latest.GetValueOrDefault(revision.Mission) is { } known && known.Pages.SequenceEqual(revision.History)
            ? known
            : Remember(revision.Mission, new(new(await artifacts.GetPagesAsync<JournalEntry>(revision.History)), revision.History));
    }

    /// <param name="mission">The mission's id.</param>
    /// <param name="journal">What to store.</param>
    /// <param name="earlier">The journal that it follows. Its pages are used again if entries have only been added.</param>
    /// <param name="writer">Where the new pages go.</param>
    public async Task<Stored> SaveAsync(string mission, Journal journal, Stored earlier, ArtifactStore writer)
    {
        Task<ArtifactRef> AddAsync(JournalEntry[] page) => writer.AddAsync(Kind, page);

        var (entries, before) = (journal.Entries, earlier.Journal.Entries);
        if (earlier.Pages.Count == 0 || !entries.Take(before.Count).SequenceEqual<object>(before, ReferenceEqualityComparer.Instance))
        {
            return Remember(mission, new(journal, [await AddAsync([entries[0]]), await AddAsync([.. entries.Skip(1)])]));
        }

        List<ArtifactRef> pages = [.. earlier.Pages];
        JournalEntry[] page = [.. entries.Skip(before.Count)];
        var bytes = JsonSerializer.SerializeToUtf8Bytes(page, OrbitflowJson.Compact).Length;
        while (pages is [_, .., var last] && last.Bytes <= 2 * bytes && last.Bytes + bytes <= LargestMergedBytes)
        {
            page = [.. await artifacts.GetAsync<JournalEntry[]>(last), .. page];
            bytes += last.Bytes;
            pages.RemoveAt(pages.Count - 1);
        }

        return Remember(mission, new(journal, [.. pages, await AddAsync(page)]));
    }

    private Stored Remember(string mission, Stored stored)
    {
        if (latest.Count >= MostMissionsKept)
        {
            latest.Clear();
        }

        return latest[mission] = stored;
    }

    /// <summary>With no pages, the journal follows from its revision's mission.</summary>
    internal sealed record Stored(Journal Journal, IReadOnlyList<ArtifactRef> Pages);
}
