using Orbitflow.Orders;
using Orbitflow.Storage;

namespace Orbitflow.Desk;

/// <summary>A ledger's entries, stored by UTC day. A day is read when it is first needed, and written only if it has changed.</summary>
internal sealed class LedgerDays(ArtifactStore artifacts, IReadOnlyDictionary<DateOnly, ArtifactRef> stored)
{
    private readonly Dictionary<DateOnly, Dictionary<string, LedgerEntry>> loaded = [];
    private readonly HashSet<DateOnly> changed = [];

    /// <summary>Replaces an entry by what <paramref name="change"/> makes of it. Null stands for no entry.</summary>
    public async ValueTask UpdateAsync(DateTimeOffset at, string key, Func<LedgerEntry?, LedgerEntry?> change)
    {
        var entries = await OpenAsync(at.UtcDay());
        var before = entries.GetValueOrDefault(key);
        if (change(before) is var after && after != before)
        {
            changed.Add(at.UtcDay());
            entries.Remove(key);
            if (after is not null)
            {
                entries.Add(key, after);
            }
        }
    }

    /// <summary>From a moment on, and before another. Null leaves that end open.</summary>
    public async Task<List<LedgerEntry>> BetweenAsync(DateTimeOffset? from, DateTimeOffset? to)
    {
        List<LedgerEntry> found = [];
        foreach (var day in stored.Keys.Union(loaded.Keys).Where(day => !(day < from?.UtcDay()) && !(day > to?.UtcDay())).Order().ToList())
        {
            found.AddRange((await OpenAsync(day)).Values.Where(entry => !(entry.At < from) && !(entry.At >= to)));
        }

        return found;
    }

    public async Task RemoveFromAsync(DateTimeOffset moment, Func<LedgerEntry, bool> which)
    {
        foreach (var entry in (await BetweenAsync(moment, to: null)).Where(which))
        {
            await UpdateAsync(entry.At, entry.Key, _ => null);
        }
    }

    public async Task<Dictionary<DateOnly, ArtifactRef>> SaveAsync()
    {
        var days = changed.Order().ToList();
        var pages =
            days.Select(day => loaded[day].Values.OrderBy(entry => entry.At).ThenBy(entry => entry.Key, StringComparer.Ordinal).ToArray());
        var written = days.Zip(await artifacts.AddAllAsync("results", pages), KeyValuePair.Create);
        return stored.ExceptBy(days, each => each.Key).Concat(written).ToDictionary();
    }

    private async ValueTask<Dictionary<string, LedgerEntry>> OpenAsync(DateOnly day) => loaded.GetValueOrDefault(day)
        ?? (loaded[day] = stored.TryGetValue(day, out var page)
            ? (await artifacts.GetAsync<LedgerEntry[]>(page)).ToDictionary(entry => entry.Key) : []);
}
