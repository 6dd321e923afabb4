using Orbitflow.Artifacts;
using Orbitflow.Contracts;
using Orbitflow.Flight;
using Orbitflow.Orders;

namespace Orbitflow.Publisher;

/// <summary>How hard one station works, and what more of its time would add to the objective by the solver's prices.</summary>
/// <param name="Station">Its id.</param>
/// <param name="Antennas">How many it has.</param>
/// <param name="Contacts">How many the schedule gives it.</param>
/// <param name="BusyShare">Of its antennas' time, in contact or setting up.</param>
/// <param name="ValueOfAnotherAntenna">The prices summed over the horizon. It errs high, since prices fall as time is added.
/// Null for a plan with no prices, as from the MILP.</param>
/// <param name="PeakValuePerMinute">What a minute more of one antenna is worth, at the dearest time.</param>
/// <param name="PeakAt">That time. Null if the station's time is never short.</param>
public sealed record StationLimit(
    string Station,
    int Antennas,
    int Contacts,
    double BusyShare,
    double? ValueOfAnotherAntenna = null,
    double? PeakValuePerMinute = null,
    DateTimeOffset? PeakAt = null)
{
    /// <summary>What its contacts and bookings cost. Null in a mission with no costs.</summary>
    public double? Cost { get; init; }

    /// <summary>
    /// What one more minute, given for nothing, would add: the money that it frees, and the antenna's time at its dearest. Null for a
    /// plan with no prices.
    /// </summary>
    public double? ValueOfAnotherMinute { get; init; }
}

/// <summary>Says what holds the fleet back.</summary>
public static class FleetLimits
{
    /// <summary>In the mission's order.</summary>
    public static IReadOnlyList<StationLimit> Stations(Mission mission, Schedule schedule, ShadowPrices? prices)
    {
        var contacts = schedule.Activities.ToLookup(activity => activity.Station);
        var bills = mission.CountsMoney() ? FleetFlight.Of(mission, schedule).Bills.ToLookup(bill => bill.Station.Id) : null;
        return
        [
            .. from station in mission.Stations
               let limit = Of(mission, station, [.. contacts[station.Id]], prices?.AntennaSteps.GetValueOrDefault(station.Id) ?? [])
               select limit with
               {
                   Cost = bills is null ? null : Math.Round(bills[station.Id].Sum(bill => bill.Cost), 6),
                   ValueOfAnotherMinute = limit.PeakValuePerMinute + ValueOfFreeMinute(mission, bills?[station.Id] ?? [], prices),
               },
        ];
    }

    /// <summary>A free minute takes the place of one that is still to be paid for, on the day on which money is dearest.</summary>
    private static double ValueOfFreeMinute(Mission mission, IEnumerable<Bill> bills, ShadowPrices? prices) =>
        bills.Where(bill => bill.IsDue && bill.Start >= bill.Station.CancellableFrom(mission.Now()))
            .Select(bill => (bill.Station.Cost?.PerMinute ?? 0)
                * ((mission.Planning.CostWeight ?? 1) + (prices?.Budget?.GetValueOrDefault(bill.Start.UtcDay()) ?? 0)))
            .Select(value => Math.Round(value, 3)).DefaultIfEmpty(0).Max();

    private static StationLimit Of(Mission mission, Station station, List<Activity> contacts, float[] stepPrices)
    {
        var step = mission.Planning.StepSeconds;
        var stepsPerMinute = (int)Math.Ceiling(60 / step);
        var (total, minute, peak, peakStep) = (0.0, 0.0, 0.0, 0);
        for (var index = 0; index < stepPrices.Length; index++)
        {
            total += stepPrices[index];
            minute += stepPrices[index] - (index >= stepsPerMinute ? stepPrices[index - stepsPerMinute] : 0.0);
            (peak, peakStep) = minute > peak ? (minute, Math.Max(0, index + 1 - stepsPerMinute)) : (peak, peakStep);
        }

        var busySeconds = contacts.Sum(contact => (contact.End - contact.Start).TotalSeconds + station.SetupSeconds);
        return new(
            station.Id,
            station.Antennas,
            contacts.Count,
            Math.Round(Math.Min(1, busySeconds / Math.Max(1, station.Antennas * mission.Horizon.DurationSeconds)), 4),
            stepPrices.Length > 0 ? Math.Round(total, 3) : null,
            stepPrices.Length > 0 ? Math.Round(peak * 60 / (stepsPerMinute * step), 3) : null,
            peak > 0 ? mission.Horizon.At(peakStep * step) : null);
    }
}
