using System.Globalization;

namespace Orbitflow.Storage;

/// <summary>An announcement that the broker has not confirmed. All this is in its key, so a backlog is listed without its bodies.</summary>
/// <param name="Key">Sorts in the order of sending.</param>
/// <param name="Line">Those of one line go out in order: a mission's runs, or what belongs to no run.</param>
/// <param name="Since">When it became owed.</param>
public sealed record OwedAnnouncement(string Key, string Line, DateTimeOffset Since);

/// <summary>Keeps announcements until the broker has them, so that planning never waits for a subscriber.</summary>
public sealed class Outbox(PlanningStore store)
{
    private const int PageSize = 5000;

    /// <summary>Names the webhook that they wait for, in letters and digits. Null for the broker.</summary>
    public string? Receiver { get; init; }

    private Shelf Shelf => Receiver is null ? Shelf.Outbox : Shelf.Webhooks;

    private string LineSuffix => Receiver is null ? "" : $"/{Receiver}";

    /// <param name="mission">Null for an announcement that is about no run.</param>
    /// <param name="run">Orders those of a mission, whatever the clocks say.</param>
    /// <param name="body">As it is to be sent.</param>
    /// <param name="now">Orders those of one run, and those of none.</param>
    public async Task<OwedAnnouncement> AddAsync(string? mission, int run, byte[] body, DateTimeOffset now)
    {
        var key = $"{PlanningStore.Key(mission ?? "")}{LineSuffix}/{run:D10}/{now.UtcTicks:D19}/{Guid.NewGuid():N}";
        await store.Documents.TryWriteAsync(Shelf, new(key, 1, body));
        return Parse(key);
    }

    public async Task<IReadOnlyList<OwedAnnouncement>> ListAsync()
    {
        var pages = await store.Documents.ScanKeysAsync(Shelf, new(Limit: PageSize)).ToListAsync();
        return [.. pages.SelectMany(keys => keys).Select(Parse).Where(owed => owed.Line.EndsWith(LineSuffix, StringComparison.Ordinal))];
    }

    /// <summary>The next to send of a line, if any is left.</summary>
    public async Task<(OwedAnnouncement Owed, byte[] Body)?> FirstAsync(string line) =>
        await store.Documents.ListAsync(Shelf, KeyRange.Under(line) with { Limit = 1 }) is [var first]
            ? (Parse(first.Key), first.ReadBody())
            : null;

    public Task RemoveAsync(OwedAnnouncement sent) => store.Documents.DeleteManyAsync(Shelf, [sent.Key]);

    private static OwedAnnouncement Parse(string key) => key.Split('/') is [_, .., _, var ticks, _] parts
        ? new(key, string.Join('/', parts[..^3]), new(long.Parse(ticks, CultureInfo.InvariantCulture), TimeSpan.Zero))
        : throw new StoreException($"record {key} of an announcement is damaged");
}
