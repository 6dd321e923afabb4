using Orbitflow.Contracts;
using Orbitflow.Flight;

namespace Orbitflow.Tasking;

/// <summary>
/// One satellite's state at a horizon's new start. An activity whose slew or work is then under way counts as flown in whole.
/// </summary>
internal sealed class Handover
{
    private readonly SatelliteFlight flight;
    private readonly DateTimeOffset start;
    private readonly DateTimeOffset ready;

    public Handover(SatelliteFlight flight, DateTimeOffset start)
    {
        (this.flight, this.start) = (flight, start);
        Flown = [.. flight.Activities.TakeWhile(activity => activity.SlewStartSeconds < SecondsTo(start))];
        ready = new[] { start, flight.Satellite.ReadyAt ?? start, Flown is [.., var last] ? last.Activity.End : start }.Max();
    }

    public string Satellite => flight.Satellite.Id;

    public IReadOnlyList<FlownActivity> Flown { get; }

    public Satellite Into(Satellite satellite)
    {
        var last = Flown is [.., var final] ? final : null;
        var pointing = last?.EndPointing ?? flight.PointingAt(0);
        var charge = Charge();
        var reports = satellite.Reports.Where(report => report.Time > ready);
        if (charge < satellite.Power?.MinWattHours)
        {
            // A mission cannot start below its minimum charge, but telemetry can say so.
            reports = reports.Prepend(new(start, BatteryWattHours: Math.Max(0, charge.Value)));
        }

        return satellite with
        {
            ReadyAt = ready > start || last?.Activity.Start == start ? ready : null,
            InitialPointing = pointing is { } direction ? [direction.X, direction.Y, direction.Z] : null,
            InitialMemoryMegabytes = Math.Clamp(Held(last), 0, satellite.MemoryMegabytes),
            Contact = satellite.Contact is { } need ? need with { Last = LastContact(need) } : null,
            Power = satellite.Power is { } power
                ? power with { InitialWattHours = Math.Clamp(charge!.Value, power.MinWattHours, power.CapacityWattHours) }
                : null,
            Reports = [.. reports],
        };
    }

    private double SecondsTo(DateTimeOffset moment) => flight.Mission.Horizon.SecondsTo(moment);

    // The log reads just before an image that starts at that very moment.
    private double Held(FlownActivity? last) =>
        flight.Memory.MegabytesAt(SecondsTo(ready))
        + (last is { Site: Target target } && last.Activity.Start == ready ? target.SizeMegabytes : 0);

    /// <summary>The charge from which idling until the satellite is ready leaves just what the schedule leaves then.</summary>
    private double? Charge()
    {
        if (flight.Satellite.Power is not { } power)
        {
            return null;
        }

        var unbounded =
            flight.Satellite with { Power = power with { InitialWattHours = 0, CapacityWattHours = double.MaxValue }, Reports = [] };
        var wait = flight.Mission with { Horizon = new(start, ready), Targets = [] };
        var idleGain = SatelliteFlight.Replay(wait, unbounded, []).Battery!.WattHoursAt(wait.Horizon.DurationSeconds);
        return flight.Battery!.WattHoursAt(SecondsTo(ready)) - idleGain;
    }

    private DateTimeOffset LastContact(HealthContact need) =>
        Flown.LastOrDefault(flown => flown.Site is Station && flown.DurationSeconds >= need.Seconds - 1e-6)?.Activity.End
        ?? flight.Satellite.Contact?.Last
        ?? flight.Mission.Horizon.Start;
}
