using Orbitflow.Contracts;

namespace Orbitflow.Flight;

/// <summary>The terms of the objective, before their weights, with the counts behind them.</summary>
public sealed record FlightTotals(
    int Images, int Contacts, double MegabytesSent, double ImageScore, double DownlinkScore, double SlewDegPerSec, double GigabyteHours)
{
    private const double MegabyteSecondsPerGigabyteHour = 1000 * 3600;

    public static FlightTotals Of(FleetFlight fleet) => Of(fleet.Activities, fleet.Satellites);

    public static FlightTotals Of(SatelliteFlight flight) => Of(flight.Activities, [flight]);

    private static FlightTotals Of(IReadOnlyList<FlownActivity> activities, IReadOnlyList<SatelliteFlight> flights)
    {
        var images = activities.Where(activity => activity.Site is Target).ToList();
        var contacts = activities.Where(activity => activity.Site is Station).ToList();
        return new(
            images.Count,
            contacts.Count,
            contacts.Sum(contact => contact.SentMegabytes),
            images.Sum(ScoreOf),
            contacts.Sum(ScoreOf),
            activities.Sum(activity => activity.Slew.MeanDegPerSec),
            flights.Sum(flight => flight.Memory.MegabyteSeconds) / MegabyteSecondsPerGigabyteHour);
    }

    /// <summary>What an activity earns, before the slew and latency penalties.</summary>
    public static double ScoreOf(FlownActivity activity) => activity.Site is Target
        ? (activity.Command?.Unpaid is null ? activity.Site.Score : 0)
        : activity.SentMegabytes * activity.Site.Score / activity.Satellite.MemoryMegabytes;

    public double Objective(Planning weights) =>
        ImageScore + DownlinkScore - (weights.SlewWeight * SlewDegPerSec) - (weights.LatencyWeight * GigabyteHours);
}
