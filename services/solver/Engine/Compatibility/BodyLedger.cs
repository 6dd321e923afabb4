using System.Numerics;
using Orbitflow.Artifacts;
using Orbitflow.Contracts;
using Orbitflow.Solver.Model;

namespace Orbitflow.Solver.Compatibility;

/// <summary>Where a satellite points through the freeze, and what its battery and sensor have left.</summary>
internal sealed class BodyLedger
{
    private readonly Spacecraft craft;
    private readonly double readySeconds;
    private Battery? battery, exactBattery;
    private Exposure? latestImage;

    public BodyLedger(Horizon horizon, Spacecraft craft, SatelliteGraph graph, IEnumerable<Activity> settledImages)
    {
        this.craft = craft;
        battery = craft.Battery;
        exactBattery = craft.ExactBattery;
        readySeconds = craft.Spec.ReadyAt is { } ready ? horizon.SecondsTo(ready) : 0;
        Pointing = craft.Settled?.Pointing is [var x, var y, var z] ? new((float)x, (float)y, (float)z) : graph.InitialPointing;
        LastEndSeconds = craft.Settled?.LastEndSeconds ?? 0;
        ChargeWattHours = craft.Settled?.Readings.FirstOrDefault(reading => reading.BatteryWattHours is not null)?.BatteryWattHours
            ?? craft.Battery?.InitialWattHours
            ?? 0;
        ExactChargeWattHours = ChargeWattHours;
        latestImage = StartingPoint.ExposuresOf(craft, horizon, settledImages);
    }

    public Vector3 Pointing { get; private set; }
    public double LastEndSeconds { get; private set; }
    public double ChargeWattHours { get; private set; }
    public double ExactChargeWattHours { get; private set; }

    /// <summary>What its slews have cost.</summary>
    public double Objective { get; private set; }

    public Exposure? LatestImage => latestImage;

    public double FreeSeconds => Math.Max(LastEndSeconds, readySeconds);

    /// <summary>Counts a steered antenna's contacts, all that it has so far. False, and nothing changes, if the battery cannot.</summary>
    public bool TryPower(IReadOnlyList<Interval> contacts, bool isSettled)
    {
        var loaded = craft.ExactBattery?.During(contacts);
        if (!isSettled && loaded?.LastsToTheEnd(ExactChargeWattHours, LastEndSeconds) == false)
        {
            return false;
        }

        exactBattery = loaded;
        battery = craft.Battery?.During(contacts);
        return true;
    }

    /// <returns>Why the slew, the sensor or the battery does not allow the activity, or null once the state has moved past it.</returns>
    public string? Perform(in Node activity)
    {
        var (startSeconds, endSeconds) = (craft.Grid.SecondsAt(activity.Step), activity.EndSeconds);
        var degrees = Agility.AngleDeg(Pointing, activity.In);
        if (!craft.HasTimeToSlew(degrees, FreeSeconds, startSeconds))
        {
            return "there is no longer time to slew to it";
        }

        var imaged = latestImage;
        if (activity.Kind == NodeKind.Image && !Exposure.TryAdd(ref imaged, craft.Duty, startSeconds, endSeconds))
        {
            return "the duty limit no longer allows it";
        }

        if (battery is not null && exactBattery is not null)
        {
            // Commands already on board are judged without the margin that new ones get.
            var (exact, cautious) = (ExactChargeWattHours, ChargeWattHours);
            var (slewSeconds, loadWatts) =
                (craft.Agility.SecondsFor(degrees), activity.IsContact ? battery.Power.DownlinkWatts : battery.Power.ImagingWatts);
            if (!exactBattery.TryFly(ref exact, LastEndSeconds, slewSeconds, startSeconds, endSeconds, loadWatts)
                || !exactBattery.LastsToTheEnd(exact, endSeconds))
            {
                return "the battery no longer allows it";
            }

            battery.TryFly(ref cautious, LastEndSeconds, slewSeconds, startSeconds, endSeconds, loadWatts);
            ExactChargeWattHours = exact;
            ChargeWattHours = cautious;
        }

        Objective -= craft.Objective.SlewPenalty(degrees, startSeconds - LastEndSeconds);
        latestImage = imaged;
        Pointing = activity.Out;
        LastEndSeconds = endSeconds;
        return null;
    }
}
