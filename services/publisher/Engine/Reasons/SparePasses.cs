using Orbitflow.Artifacts;
using Orbitflow.Contracts;
using Orbitflow.Flight;
using Orbitflow.Orders;

namespace Orbitflow.Publisher;

/// <summary>
/// The passes that a schedule leaves unused or cuts short, and whether a provider or the budget stands in the way of each.
/// </summary>
internal sealed class SparePasses(FleetFlight fleet, IReadOnlyList<SatelliteWindows> windows)
{
    private readonly Mission mission = fleet.Mission;
    private readonly bool hasProviders = fleet.Mission.Planning.BudgetPerDay is not null
        || fleet.Mission.Stations.Any(station => station is not { Booking: null, Refusals: null, Offers: null });

    private readonly List<(Period Time, Finding? Obstacle)>?[] bySatellite = new List<(Period, Finding?)>?[windows.Count];

    private Dictionary<DateOnly, double> Spent => field ??= Bill.ByDay(fleet).ToDictionary();

    /// <summary>Money comes first, since more of it would help at once.</summary>
    /// <returns>Null if the satellite has no spare pass in that time, or has one that it could use.</returns>
    public Finding? WhyNoneCanBeHad(int satellite, Period time)
    {
        if (!hasProviders)
        {
            return null;
        }

        var obstacles = (bySatellite[satellite] ??= PassesOf(satellite))
            .Where(pass => pass.Time.SecondsWithin(time.StartSeconds, time.EndSeconds) > 0).Select(pass => pass.Obstacle).ToList();
        return obstacles.Contains(null) ? null : obstacles.Find(each => each!.Reason == Reason.Budget) ?? obstacles.FirstOrDefault();
    }

    private List<(Period Time, Finding? Obstacle)> PassesOf(int satellite)
    {
        var flight = fleet.Satellites[satellite];
        return
        [
            .. from window in windows[satellite].Stations
               let station = mission.Stations[window.Site]
               let pass = new Period(window.StartSeconds, window.EndSeconds)
               where station.DownlinkMbps != 0 && pass.EndSeconds - pass.StartSeconds >= LeastSeconds(station)
                   && !station.Outages.Any(outage => outage.Antenna is null && Covers(outage, pass))
               let contact = flight.Activities.FirstOrDefault(
                   each => each.Activity.Station == station.Id && pass.Meets(each.StartSeconds, each.EndSeconds))
               let obstacle = contact is null ? ObstacleTo(flight.Satellite, station, pass) : ObstacleToLonger(contact, station, pass)
               where contact is null || obstacle is not null
               select (pass, obstacle),
        ];
    }

    private Finding? ObstacleTo(Satellite satellite, Station station, Period pass)
    {
        var (start, end) = (mission.Horizon.At(pass.StartSeconds), mission.Horizon.At(pass.EndSeconds));
        var name = $"Its pass over {station.Label()} at {mission.Horizon.TimeText(Math.Ceiling(pass.StartSeconds))}";
        var held = fleet.Bills.FirstOrDefault(bill =>
            bill.Station.Id == station.Id && bill.Booking?.Satellite == satellite.Id && bill.Start < end && start < bill.Booking.End);
        if (held is null && WhyUnbookable(satellite, station, start, end) is { } why)
        {
            return new(Reason.Booking, $"{name} {why}.");
        }

        var price = held is null ? station.PriceOf(LeastSeconds(station)) : (held with { IsDue = !held.IsDue }).Cost;
        return BeyondBudget($"{name} costs at least", price, start);
    }

    /// <summary>Null unless a contact could be a minute longer, but for the budget.</summary>
    private Finding? ObstacleToLonger(FlownActivity contact, Station station, Period pass)
    {
        var longerSeconds = contact.DurationSeconds + TimeSpan.SecondsPerMinute;
        var name = $"its contact with {station.Label()} at {mission.Horizon.TimeText(contact.StartSeconds)}";
        return station.BookingOf(contact.Activity) is null && longerSeconds <= pass.EndSeconds - pass.StartSeconds
            && !(longerSeconds > station.MaxContactSeconds)
            ? BeyondBudget($"Another minute of {name} costs", station.Cost?.PerMinute ?? 0, contact.Activity.Start)
            : null;
    }

    private Finding? BeyondBudget(string wish, double price, DateTimeOffset start) =>
        mission.Planning.BudgetPerDay - Spent.GetValueOrDefault(start.UtcDay()) is { } left && price > Math.Max(0, left)
            ? new(Reason.Budget, $"{wish} {price:0.##}, and that day's budget has {Math.Max(0, left):0.##} left.")
            : null;

    private string? WhyUnbookable(Satellite satellite, Station station, DateTimeOffset start, DateTimeOffset end)
    {
        var earliest = new[] { start, station.BookableFrom(mission.Now()) }.Max();
        bool Fits(DateTimeOffset from, DateTimeOffset until) =>
            (new[] { end, until }.Min() - new[] { earliest, from }.Max()).TotalSeconds >= LeastSeconds(station);
        return station.Booking is not null && !Fits(start, end) ? "is too near to be booked"
            : station.Refusals?.Any(each => each.Satellite == satellite.Id && each.Start < end && start < each.End) == true ? "was refused"
            : station.Offers?.Any(offer => (offer.Satellite ?? satellite.Id) == satellite.Id && Fits(offer.Start, offer.End)) == false
                ? "is not on offer"
            : null;
    }

    private double LeastSeconds(Station station) => Math.Max(station.MinContactSeconds, mission.Planning.StepSeconds);

    private bool Covers(Outage outage, Period pass) =>
        Period.Of(mission.Horizon, outage.Start, outage.End) is var down
        && down.StartSeconds <= pass.StartSeconds && pass.EndSeconds <= down.EndSeconds;
}
