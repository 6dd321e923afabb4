using Orbitflow.Contracts;
using Orbitflow.Orders;

namespace Orbitflow.Flight;

/// <summary>The terms of the objective, before their weights, with the counts behind them.</summary>
public sealed record FlightTotals(
    int Images, int Contacts, double MegabytesSent, double ImageScore, double DownlinkScore, double SlewDegPerSec, double GigabyteHours)
{
    private const double MegabyteSecondsPerGigabyteHour = 1000 * 3600;

    /// <summary>What the contacts and bookings cost, before its weight.</summary>
    public double Cost { get; init; }

    public int Tasks { get; init; }
    public double TaskScore { get; init; }

    public static FlightTotals Of(FleetFlight fleet) =>
        Of(fleet.Activities, fleet.Satellites, fleet.Orders) with { Cost = Bill.TotalOf(fleet) };

    /// <summary>It leaves out what stereo views and sweeps earn, which depends on the other satellites, and what contacts cost.</summary>
    public static FlightTotals Of(SatelliteFlight flight) => Of(flight.Activities, [flight], orders: null);

    private static FlightTotals Of(
        IReadOnlyList<FlownActivity> activities, IReadOnlyList<SatelliteFlight> flights, IReadOnlyList<OrderPeriod>? orders)
    {
        var inSets = (orders ?? []).SelectMany(period => period.Images).ToHashSet();
        bool EarnsAlone(FlownActivity image) => image.Site is Target { Stereo: null } && !inSets.Contains(image);
        var images = activities.Where(activity => activity.Site is Target).ToList();
        var contacts = activities.Where(activity => activity.Site is Station).ToList();
        return new(
            images.Count,
            contacts.Count,
            contacts.Sum(contact => contact.SentMegabytes),
            images.Where(EarnsAlone).Sum(ScoreOf) + (orders?.Sum(period => period.Earned) ?? 0),
            contacts.Sum(ScoreOf),
            activities.Sum(activity => activity.Slew.MeanDegPerSec),
            flights.Sum(flight => flight.Memory.MegabyteSeconds) / MegabyteSecondsPerGigabyteHour)
        {
            Tasks = activities.Count(activity => activity.Site is TaskSite),
            TaskScore = activities.Where(activity => activity.Site is TaskSite).Sum(ScoreOf),
        };
    }

    /// <summary>
    /// What an activity earns, before the slew and latency penalties. A stereo view is taken to be in a whole set, and a sweep counts
    /// as nothing: <see cref="FleetFlight.EarnedBy"/> knows better.
    /// </summary>
    public static double ScoreOf(FlownActivity activity) => activity.Site switch
    {
        Target order => activity.IsSweep ? 0 : order.Score * activity.KeptShare / (order.Stereo?.Views ?? 1),
        TaskSite task => task.Score,
        var station => activity.SentMegabytes * station.Score / activity.Satellite.MemoryMegabytes,
    };

    public double Objective(Planning weights) =>
        ImageScore + TaskScore + DownlinkScore - (weights.SlewWeight * SlewDegPerSec) - (weights.LatencyWeight * GigabyteHours)
        + ((weights.ScorePerGigabyte ?? 0) * MegabytesSent / 1000) - ((weights.CostWeight ?? 1) * Cost);
}
