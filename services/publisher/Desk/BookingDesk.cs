using Orbitflow.Contracts;
using Orbitflow.Storage;

namespace Orbitflow.Publisher;

/// <summary>
/// The requests and bookings of a mission's published schedule. HTTP and the command line both ask here. A null mission means the
/// store's only one.
/// </summary>
internal sealed class BookingDesk(PlanningStore store)
{
    /// <summary>Earliest first.</summary>
    public async Task<IReadOnlyList<BookingEntry>> ListAsync(string? mission, string? state)
    {
        var wanted = StatusNames.Parse<BookingState>(state, "state");
        var record = await new AuditTrail(store).MissionAsync(mission);

        // An empty list would tell a ground system to drop its requests, so a mission with no schedule has no list.
        var published = record.Published ?? throw new AuditException($"mission '{record.Id}' has no schedule yet");
        var schedule = await store.Artifacts.GetAsync<Schedule>(published.Schedule);
        return [.. (schedule.Bookings ?? []).Where(entry => entry.State == (wanted ?? entry.State))];
    }

    /// <summary>Reads the entries, and gives what writes them as CSV.</summary>
    public async Task<Action<Stream>> SheetAsync(string? mission, string? state)
    {
        var entries = await ListAsync(mission, state);
        return stream => Sheet.Write(
            stream,
            ["id", "station", "satellite", "antenna", "start", "end", "state", "reference", "cost"],
            entries.Select(object?[] (entry) =>
            [
                entry.Id, entry.Station, entry.Satellite, entry.Antenna, entry.Start, entry.End,
                StatusNames.Of(entry.State), entry.Reference, entry.Cost,
            ]));
    }
}
