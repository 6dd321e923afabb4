using Orbitflow.Contracts;

namespace Orbitflow.Flight;

/// <summary>One measured quantity from a telemetry report.</summary>
internal sealed record Reading(double Seconds, double Value)
{
    /// <summary>Whether it is no report, but the loss of the recorder in safe mode.</summary>
    public bool IsErasure { get; private init; }

    /// <summary>
    /// What is known of the memory, oldest first. With no clock nothing has happened yet, and so no recorder has been lost.
    /// </summary>
    public static Queue<Reading> OfMemory(Horizon horizon, Satellite satellite, DateTimeOffset? clock)
    {
        var erasures = (satellite.SafeModes ?? [])
            .Where(fall => fall.RecorderLost == true && fall.Time >= horizon.Start && fall.Time <= horizon.End && fall.Time <= clock)
            .Select(fall => new Reading(horizon.SecondsTo(fall.Time), 0) { IsErasure = true });
        return new(erasures.Concat(Within(horizon, satellite, report => report.MemoryMegabytes)).OrderBy(reading => reading.Seconds));
    }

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
