using Orbitflow.Artifacts;

namespace Orbitflow.Storage;

/// <summary>
/// Who holds the antennas that missions share. All bookings are in one document, so one compare-and-swap both finds them free and
/// takes them. A run books its contacts before they can be published, and lets the old ones go only after that.
/// </summary>
public static class SharedAntennas
{
    private const string Key = "/antennas";

    /// <summary>Times are kept to the microsecond.</summary>
    private static readonly TimeSpan Tolerance = TimeSpan.FromMicroseconds(10);

    public static async Task<IReadOnlyList<AntennaBooking>> GetOthersBookingsAsync(this PlanningStore store, string mission)
    {
        var others = ((await ShelfOf(store).GetAsync(Key))?.Holds ?? []).Where(hold => hold.Mission != mission).ToList();
        List<string> deleted = [];
        foreach (var holder in others.Select(hold => hold.Mission).Distinct())
        {
            deleted.AddRange(await store.GetMissionAsync(holder) is null ? [holder] : []);
        }

        if (deleted.Count > 0)
        {
            await RemoveAsync(store, hold => deleted.Contains(hold.Mission));
        }

        return [.. others.Where(hold => !deleted.Contains(hold.Mission)).Select(hold => hold.Booking)];
    }

    /// <summary>Books what is free, so that a run which has to plan again finds less of its plan taken each time.</summary>
    /// <param name="store">The store.</param>
    /// <param name="run">Whose bookings they are.</param>
    /// <param name="wanted">Contacts that must not clash with another mission's.</param>
    /// <param name="settled">Contacts that no plan can move. They are booked whatever others hold.</param>
    /// <returns>Whether all that was wanted was free.</returns>
    public static async Task<bool> TryBookAsync(
        this PlanningStore store, RunRecord run, IReadOnlyList<AntennaBooking> wanted, IReadOnlyList<AntennaBooking> settled)
    {
        var allFree = true;
        await ShelfOf(store).UpdateAsync(Key, ledger =>
        {
            var holds = ledger?.Holds ?? [];
            var others = holds.Where(hold => hold.Mission != run.Mission).Select(hold => hold.Booking)
                .ToLookup(each => (each.Station, each.Antenna));
            var free = wanted.Where(booking => !others[(booking.Station, booking.Antenna)].Any(other => Clash(booking, other))).ToList();
            allFree = free.Count == wanted.Count;
            var taken = free.Concat(settled).Select(booking => new Hold(run.Mission, run.Number, booking));
            return new([.. holds.Concat(taken).GroupBy(hold => (hold.Mission, hold.Booking), (_, same) => same.MaxBy(hold => hold.Run)!)]);
        });
        return allFree;
    }

    /// <summary>Frees what the run, and those before it, booked and no longer need.</summary>
    public static Task ReleaseBookingsAsync(this PlanningStore store, RunRecord run, Func<AntennaBooking, bool> isNeeded) =>
        RemoveAsync(store, hold => hold.Mission == run.Mission && hold.Run <= run.Number && !isNeeded(hold.Booking));

    public static async Task<bool> HasBookingsAsync(this PlanningStore store, string mission) =>
        (await ShelfOf(store).GetAsync(Key))?.Holds.Any(hold => hold.Mission == mission) == true;

    private static bool Clash(AntennaBooking one, AntennaBooking other) =>
        one.Start.AddSeconds(-one.SetupSeconds) + Tolerance < other.End
            && other.Start.AddSeconds(-other.SetupSeconds) + Tolerance < one.End;

    private static Task<Ledger?> RemoveAsync(PlanningStore store, Func<Hold, bool> which) =>
        ShelfOf(store)
            .UpdateAsync(Key, ledger => ledger?.Holds.Any(which) == true ? new([.. ledger.Holds.Where(hold => !which(hold))]) : null);

    private static RecordShelf<Ledger> ShelfOf(PlanningStore store) => new(store.Documents, Shelf.Bookings);

    private sealed record Ledger(IReadOnlyList<Hold> Holds);

    private sealed record Hold(string Mission, int Run, AntennaBooking Booking);
}
