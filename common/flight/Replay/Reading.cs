using Orbitflow.Contracts;

namespace Orbitflow.Flight;

/// <summary>One measured quantity from a telemetry report.</summary>
internal sealed record Reading(double Seconds, double Value)
{
    /// <summary>Oldest first. Reports from before the horizon are already part of the satellite's initial state.</summary>
    public static Queue<Reading> Within(Horizon horizon, Satellite satellite, Func<TelemetryReport, double?> quantity)
    {
        var readings = new Queue<Reading>();
        if (satellite.Reports.Count == 0)
        {
            return readings;
        }

        foreach (var report in satellite.Reports.OrderBy(report => report.Time))
        {
            if (report.Time >= horizon.Start && report.Time <= horizon.End && quantity(report) is { } value)
            {
                readings.Enqueue(new(horizon.SecondsTo(report.Time), value));
            }
        }

        return readings;
    }
}
