using Orbitflow.Contracts;
using Orbitflow.Orbits;
using Orbitflow.Orders;

namespace Orbitflow.Flight;

/// <summary>The battery at the end of a stretch of steady power, or just after a report.</summary>
/// <param name="Seconds">From the horizon's start.</param>
/// <param name="WattHours">The charge.</param>
/// <param name="IdleWattHours">The charge had it flown only what is settled since the last report or the start.</param>
/// <param name="Drawn">Whether an activity that is not settled, or its slew, drew power in the stretch.</param>
/// <param name="SpilledWattHours">Sunlight lost in the stretch because the battery was full.</param>
public readonly record struct BatteryLevel(double Seconds, double WattHours, double IdleWattHours, bool Drawn, double SpilledWattHours = 0);

/// <summary>One satellite's charge through the horizon. It stands still wherever the orbit does not hold.</summary>
public sealed class BatteryLog
{
    private const double ShadowSampleSeconds = 10;

    private readonly List<BatteryLevel> levels = [];

    internal BatteryLog(SatelliteFlight flight, Power power, SatelliteHistory history)
    {
        var (horizon, satellite, settledSeconds) = (flight.Mission.Horizon, flight.Satellite, flight.SettledSeconds);
        var readings = Reading.Within(horizon, satellite, report => report.BatteryWattHours);
        var firstRestSeconds = flight.Body?.Opening is { IsAtRest: false } opening ? opening.RestedSeconds : (double?)null;
        LastKnownSeconds = new[] { readings.LastOrDefault()?.Seconds, settledSeconds, firstRestSeconds }.Max();
        var switches = LoadSwitch.AllOf(flight);
        var sunlight = new Sunlight(history.Orbit, horizon.Start);
        var charge = power.InitialWattHours ?? power.CapacityWattHours;
        var (now, end, idleCharge, loadWatts) = (0.0, horizon.DurationSeconds, charge, 0.0);
        var (settledWatts, awayFromRest, settledAwayFromRest) = (0.0, 0, 0);
        levels.Add(new(now, charge, idleCharge, Drawn: false));
        while (true)
        {
            while (readings.TryPeek(out var reading) && reading.Seconds <= now)
            {
                charge = idleCharge = Math.Min(readings.Dequeue().Value, power.CapacityWattHours);
                levels.Add(new(now, charge, idleCharge, Drawn: false));
            }

            while (switches.TryPeek(out var change) && change.Seconds <= now)
            {
                loadWatts += switches.Dequeue().Watts;
                settledWatts += change.IsSettled ? change.Watts : 0;
                awayFromRest += change.AwayFromRest;
                settledAwayFromRest += change.IsSettled ? change.AwayFromRest : 0;
            }

            if (now >= end)
            {
                return;
            }

            var next = Math.Min(end, (Math.Floor(now / ShadowSampleSeconds) + 1) * ShadowSampleSeconds);
            next = Math.Min(next, switches.TryPeek(out var nextChange) ? nextChange.Seconds : end);
            next = Math.Min(next, readings.TryPeek(out var nextReading) ? nextReading.Seconds : end);
            next = now < settledSeconds ? Math.Min(next, settledSeconds.Value) : next;
            var era = history.At(now);
            next = Math.Min(next, era.UntilSeconds);
            var (drawnWatts, settledDrawnWatts) = (loadWatts, settledWatts);
            if (era.Satellite.Power is { } figures && sunlight.At((now + next) / 2) is { } lit)
            {
                var (hours, spareWatts) = ((next - now) / 3600, (lit ? figures.SolarWatts : 0) - figures.IdleWatts);
                var forgoneWatts = lit ? era.Satellite.ForgoneWatts() : 0;
                drawnWatts += awayFromRest > 0 ? forgoneWatts : 0;
                settledDrawnWatts += settledAwayFromRest > 0 ? forgoneWatts : 0;
                charge += (spareWatts - drawnWatts) * hours;
                idleCharge = Math.Min(power.CapacityWattHours, idleCharge + ((spareWatts - settledDrawnWatts) * hours));
            }

            var spilled = Math.Max(0, charge - (era.Satellite.Power ?? power).CapacityWattHours);
            (now, charge) = (next, charge - spilled);
            idleCharge = now <= settledSeconds ? charge : idleCharge;
            levels.Add(new(now, charge, idleCharge, Drawn: drawnWatts - settledDrawnWatts > 1e-6, spilled));
        }
    }

    /// <summary>In time order, from the horizon's start to its end. The charge is linear between them.</summary>
    public IReadOnlyList<BatteryLevel> Levels => levels;

    /// <summary>The last moment whose charge no plan can change: that of a report, or the end of what is settled or carried over.</summary>
    internal double? LastKnownSeconds { get; }

    /// <summary>The charge, after any report at that moment.</summary>
    public double WattHoursAt(double seconds)
    {
        var after = levels.FindIndex(level => level.Seconds > seconds);
        if (after <= 0)
        {
            return levels[after == 0 ? 0 : ^1].WattHours;
        }

        var (from, to) = (levels[after - 1], levels[after]);
        return double.Lerp(from.WattHours, to.WattHours, (seconds - from.Seconds) / (to.Seconds - from.Seconds));
    }
}
