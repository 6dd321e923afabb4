using Orbitflow.Contracts;
using Orbitflow.Orbits;

namespace Orbitflow.Flight;

/// <summary>The battery at the end of a stretch of steady power, or just after a report.</summary>
/// <param name="Seconds">From the horizon's start.</param>
/// <param name="WattHours">The charge.</param>
/// <param name="IdleWattHours">The charge had the satellite only idled since the last report, the settled past or the start.</param>
/// <param name="Drawn">Whether an activity or its slew drew power in the stretch.</param>
/// <param name="SpilledWattHours">Sunlight lost in the stretch because the battery was full.</param>
public readonly record struct BatteryLevel(double Seconds, double WattHours, double IdleWattHours, bool Drawn, double SpilledWattHours = 0);

/// <summary>One satellite's charge through the horizon. It stands still wherever the orbit does not hold.</summary>
public sealed class BatteryLog
{
    private const double ShadowSampleSeconds = 10;

    private readonly List<BatteryLevel> levels = [];

    internal BatteryLog(
        Horizon horizon,
        Satellite satellite,
        Power power,
        SatelliteHistory history,
        IReadOnlyList<FlownActivity> activities,
        double? settledSeconds)
    {
        var readings = Reading.Within(horizon, satellite, report => report.BatteryWattHours);
        LastKnownSeconds = new[] { readings.LastOrDefault()?.Seconds, settledSeconds }.Max();
        var switches = LoadSwitches(activities);
        var sunlight = new Sunlight(history.Orbit, horizon.Start);
        var charge = power.InitialWattHours ?? power.CapacityWattHours;
        var (now, end, idleCharge, loadWatts) = (0.0, horizon.DurationSeconds, charge, 0.0);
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
            if (era.Satellite.Power is { } figures && sunlight.At((now + next) / 2) is { } lit)
            {
                var (hours, spareWatts) = ((next - now) / 3600, (lit ? figures.SolarWatts : 0) - figures.IdleWatts);
                charge += (spareWatts - loadWatts) * hours;
                idleCharge = Math.Min(power.CapacityWattHours, idleCharge + (spareWatts * hours));
            }

            var spilled = Math.Max(0, charge - (era.Satellite.Power ?? power).CapacityWattHours);
            (now, charge) = (next, charge - spilled);
            idleCharge = now <= settledSeconds ? charge : idleCharge;
            levels.Add(new(now, charge, idleCharge, Drawn: loadWatts > 1e-6, spilled));
        }
    }

    /// <summary>In time order, from the horizon's start to its end. The charge is linear between them.</summary>
    public IReadOnlyList<BatteryLevel> Levels => levels;

    /// <summary>The last moment whose charge no plan can change: that of a report, or the end of what is settled.</summary>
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

    private static Queue<LoadSwitch> LoadSwitches(IReadOnlyList<FlownActivity> activities)
    {
        var switches = new List<LoadSwitch>();
        foreach (var activity in activities)
        {
            if (activity.Satellite.Power is not { } power)
            {
                continue;
            }

            var watts = activity.Site is Target ? power.ImagingWatts : power.DownlinkWatts;
            switches.Add(new(activity.SlewStartSeconds, power.SlewWatts));
            switches.Add(new(activity.StartSeconds, watts - power.SlewWatts));
            switches.Add(new(activity.EndSeconds, -watts));
        }

        switches.Sort((a, b) => a.Seconds.CompareTo(b.Seconds));
        return new(switches);
    }

    private sealed record LoadSwitch(double Seconds, double Watts);
}
