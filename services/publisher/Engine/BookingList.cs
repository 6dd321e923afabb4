using System.Security.Cryptography;
using System.Text;
using Orbitflow.Artifacts;
using Orbitflow.Contracts;
using Orbitflow.Flight;
using Orbitflow.Orders;

namespace Orbitflow.Publisher;

/// <summary>Lists what a schedule asks of its providers: what to ask for, what to keep and what to give back.</summary>
internal static class BookingList
{
    private const int IdBytes = 6;

    /// <param name="fleet">The schedule, replayed.</param>
    /// <param name="previous">The entries of the schedule before it, whose ids are kept.</param>
    /// <returns>Null if no station takes bookings.</returns>
    public static List<BookingEntry>? Of(FleetFlight fleet, IReadOnlyList<BookingEntry> previous)
    {
        if (!fleet.Mission.Stations.Any(station => station.TakesBookings()))
        {
            return null;
        }

        var entries = fleet.Bills.Where(bill => bill.Booking is not null || bill.Station.Booking is not null)
            .Select(bill => EntryOf(bill, fleet.Mission)).OrderBy(entry => entry.State == BookingState.Wanted).ToList();

        // A booking keeps its own id first. Then a request hands its id on, to its answer or to the request that replaces it.
        var unclaimed = previous.GroupBy(entry => (entry.Station, entry.Satellite)).ToDictionary(own => own.Key, own => own.ToList());
        foreach (var continues in (Func<BookingEntry, BookingEntry, bool>[])[IsTheSame, TakesOver])
        {
            for (var n = 0; n < entries.Count; n++)
            {
                var (entry, candidates) = (entries[n], unclaimed.GetValueOrDefault((entries[n].Station, entries[n].Satellite)) ?? []);
                if (entry.Id == "" && candidates.Find(old => continues(entry, old)) is { } earlier)
                {
                    candidates.Remove(earlier);
                    entries[n] = entry with { Id = earlier.Id };
                }
            }
        }

        return [.. entries.Select(entry => entry.Id == "" ? entry with { Id = NewId(entry, fleet.Mission) } : entry)
            .OrderBy(entry => entry.Start)];
    }

    /// <summary>A booking that lies in no pass may still come right with a newer orbit, so it only warns.</summary>
    public static IEnumerable<string> Warnings(Mission mission, IReadOnlyList<SatelliteWindows> windows)
    {
        var (horizon, passes) = (mission.Horizon, windows.ToLookup(own => own.Satellite, own => own.Stations));
        return
            from each in mission.Stations.Index()
            from booking in each.Item.Bookings ?? []
            where booking.Start >= mission.Now() && booking.Start >= horizon.Start && booking.End <= horizon.End
                && !passes[booking.Satellite].SelectMany(own => own).Any(pass => pass.Site == each.Index
                    && pass.StartSeconds < horizon.SecondsTo(booking.End) && horizon.SecondsTo(booking.Start) < pass.EndSeconds)
            select $"{booking.Satellite}'s booking at {each.Item.Id} from {OrbitflowJson.FormatTime(booking.Start)} lies in none of its passes.";
    }

    /// <summary>Its state, and its reference if it has one.</summary>
    public static string Describe(BookingEntry entry) =>
        StatusNames.Of(entry.State) + (entry.Reference is { } reference ? $", reference {reference}" : "");

    /// <summary>
    /// A booking that must be paid for anyway is kept, since a replan may yet use it. So is one beyond the horizon, which no plan has
    /// judged. A request that was flown has shown that the provider granted it.
    /// </summary>
    private static BookingEntry EntryOf(Bill bill, Mission mission)
    {
        var contact = bill.Contacts is [var first, ..] ? first.Activity : null;
        var end = bill.Booking?.End ?? contact!.End;
        var state = bill.Booking is null ? (bill.Start < mission.Clock ? BookingState.Confirmed : BookingState.Wanted)
            : bill.IsDue || end > mission.Horizon.End || end <= mission.Horizon.Start ? BookingState.Confirmed
            : BookingState.Unwanted;
        return new()
        {
            Id = "",
            Station = bill.Station.Id,
            Satellite = bill.Booking?.Satellite ?? contact!.Satellite,
            Antenna = bill.Booking?.Antenna ?? contact!.Antenna ?? 1,
            Start = bill.Start,
            End = end,
            State = state,
            Reference = bill.Booking?.Reference,
            Cost = Math.Round((bill with { IsDue = state != BookingState.Unwanted }).Cost, 6),
        };
    }

    private static bool IsTheSame(BookingEntry entry, BookingEntry old) =>
        (entry.State == BookingState.Wanted) == (old.State == BookingState.Wanted)
        && ((entry.Reference is not null && entry.Reference == old.Reference)
            || (entry.Antenna, entry.Start, entry.End) == (old.Antenna, old.Start, old.End));

    private static bool TakesOver(BookingEntry entry, BookingEntry old) =>
        (old.State == BookingState.Wanted || entry.State != BookingState.Wanted) && entry.Start < old.End && old.Start < entry.End;

    /// <summary>
    /// A request that is made again, after it was dropped, gets a new id. A provider's old answer then cannot pass for its own.
    /// </summary>
    private static string NewId(BookingEntry entry, Mission mission)
    {
        var text = string.Join(
            '\n', mission.Id, mission.Revision, entry.Station, entry.Satellite, entry.Antenna, entry.Start.UtcTicks, entry.End.UtcTicks);
        return $"bk-{Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(text)), 0, IdBytes)}";
    }
}
