using Orbitflow.Artifacts;
using Orbitflow.Contracts;
using Orbitflow.Flight;

namespace Orbitflow.Tasking;

/// <summary>
/// Replays a satellite's settled activities as the check of the plan will, and gives the solver the state that they leave.
/// </summary>
internal static class SettledStates
{
    /// <param name="mission">As it is planned.</param>
    /// <param name="satellite">As that mission has it.</param>
    /// <param name="past">Its past.</param>
    /// <param name="settled">Its settled commands in the horizon.</param>
    /// <param name="clock">The mission's.</param>
    public static SettledState Of(
        Mission mission, Satellite satellite, SatellitePast past, IReadOnlyList<CommandedActivity> settled, DateTimeOffset clock)
    {
        var horizon = mission.Horizon;
        var record = past.Record with { Commands = settled };
        var lastEnd = settled.Select(command => command.AsFlown().End).DefaultIfEmpty(horizon.Start).Max();
        SatelliteFlight Replay(Satellite flown) => SatelliteFlight.Replay(horizon, mission.Planning, flown, record, clock);

        // Later telemetry is the solver's to apply, since a frozen activity may come before it.
        var flight = Replay(satellite with { Power = null, Reports = [.. satellite.Reports.Where(report => report.Time <= lastEnd)] });
        var health =
            flight.Activities.LastOrDefault(flown => flown.Site is Station && flown.DurationSeconds >= satellite.Contact?.Seconds - 1e-6);
        return new()
        {
            LastEndSeconds = horizon.SecondsTo(lastEnd),
            OpenSeconds = horizon.SecondsTo(record.SettledUntil),
            Objective = FlightTotals.Of(flight).Objective(mission.Planning),
            MemoryMegabytes = Math.Max(0, flight.Memory.FinalMegabytes),
            Pointing = flight.PointingAt(double.PositiveInfinity) is { } direction ? [direction.X, direction.Y, direction.Z] : null,
            LastHealthEndSeconds = health is null ? null : horizon.SecondsTo(Moments.Later(satellite.Contact!.Last, health.Activity.End)),
            Readings = [.. Charges(satellite.Power is null ? null : Replay(satellite), lastEnd)
                .Concat(satellite.Reports.Where(report => report.Time > lastEnd)).OrderBy(reading => reading.Time)],
            Uplink = past.UplinkNeed,
        };
    }

    /// <summary>The charge when the last activity ends, and again at the last moment that no new slew can reach back to.</summary>
    private static IEnumerable<TelemetryReport> Charges(SatelliteFlight? flight, DateTimeOffset lastEnd)
    {
        if (flight is not { Battery: { } battery, SettledSeconds: { } settledSeconds, Mission.Horizon: var horizon })
        {
            return [];
        }

        return new[] { lastEnd, horizon.At(settledSeconds) }.Distinct()
            .Select(moment => new TelemetryReport(moment, BatteryWattHours: battery.WattHoursAt(horizon.SecondsTo(moment))));
    }
}
