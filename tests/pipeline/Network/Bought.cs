namespace Orbitflow.Tests;

/// <summary>
/// The two passes at stations that must be asked 600 s ahead, and told 200 s ahead. Each costs 1 a minute. The pass over gs is worth
/// booking, since it makes room for t3. There is then data for far too.
/// </summary>
internal static class Bought
{
    public static Mission Mission(Uplink uplink = null)
    {
        var free = TwoPasses.Mission(uplink);
        Station[] stations = [free.Stations[0], free.Stations[1] with { Start = free.Horizon.At(1500) }];
        return free with { Stations = [.. stations.Select(each => each with { Cost = new(PerMinute: 1), Booking = new(600, 200) })] };
    }

    public static BookingEntry EntryAt(this Schedule schedule, string station) => schedule.Bookings.Single(each => each.Station == station);

    public static CloudEvent Confirm(double seconds, BookingEntry entry, string reference = "K1") => TwoPasses.Say(
        seconds, "booking.confirmed",
        new BookingConfirmation(entry.Station, entry.Satellite, entry.Start, entry.End, Reference: reference));

    public static CloudEvent Cancel(double seconds, string reference = "K1") =>
        TwoPasses.Say(seconds, "booking.cancelled", new BookingCancellation("gs", Reference: reference));

    public static CloudEvent Ban(double seconds) => TwoPasses.Say(seconds, "activity.forbidden", new ActivityRule { Station = "gs" });

    public static bool Uses(this Schedule schedule, string station) =>
        schedule.Activities.Any(activity => activity.Station == station);
}
