using Orbitflow.Contracts;

namespace Orbitflow.Orders;

internal static class BookingChanges
{
    /// <summary>How one schedule's bookings differ from those before it. An entry that a roll has left behind is not dropped.</summary>
    /// <returns>Null if they are the same.</returns>
    public static BookingsChange? Between(Schedule? before, Schedule after, Mission mission, int run)
    {
        var (old, now) = ((before?.Bookings ?? []).DistinctBy(entry => entry.Id).ToDictionary(entry => entry.Id), after.Bookings ?? []);
        var change = new BookingsChange(
            after.Mission,
            after.Revision,
            run,
            Added: [.. now.Where(entry => !old.ContainsKey(entry.Id))],
            Changed: [.. now.Where(entry => old.TryGetValue(entry.Id, out var earlier) && earlier != entry)],
            Dropped:
            [
                .. old.Values.ExceptBy(now.Select(entry => entry.Id), entry => entry.Id)
                    .Where(entry => entry.State == BookingState.Wanted || entry.Start >= mission.Now()),
            ]);
        return change is { Added: [], Changed: [], Dropped: [] } ? null : change;
    }
}
