namespace Orbitflow.Flight.Rules;

/// <summary>
/// The charge stays above the minimum. Telemetry makes two kinds of low charge facts that no plan can mend: one that a later
/// report supersedes, and one that idling from the last report leads to. Those warn, unless an activity draws on them.
/// What is settled counts as telemetry does.
/// </summary>
internal sealed class BatteryRule() : Rule("battery")
{
    public static IEnumerable<string> Warnings(SatelliteFlight flight)
    {
        if (FirstLow(flight, facts: true) is { } low)
        {
            var facts = flight.Record is null ? "its telemetry" : "its telemetry and what it has flown";
            yield return $"{Describe(flight, low)}, given {facts}.";
        }
    }

    public override IEnumerable<Violation> Check(FleetFlight fleet)
    {
        foreach (var flight in fleet.Satellites)
        {
            if (FirstLow(flight, facts: false) is { } low)
            {
                var drain = flight.Activities.LastOrDefault(each => each is { IsSettled: false, Activity.Call: not true }
                    && each.StartSeconds - each.CommandedSlew.DurationSeconds < low.Seconds);
                yield return Broken(Describe(flight, low)) with { Activity = drain?.Activity.Id };
            }
        }
    }

    private static BatteryLevel? FirstLow(SatelliteFlight flight, bool facts)
    {
        if (flight is not { Battery: { } battery, Satellite.Power: { } power })
        {
            return null;
        }

        var floor = power.MinWattHours - (Slack.ShareOfBattery * power.CapacityWattHours);
        foreach (var level in battery.Levels.Skip(1))
        {
            var isFact = level.Seconds <= flight.SettledSeconds
                || (!level.Drawn
                    && battery.LastKnownSeconds is { } known
                    && (level.Seconds <= known || level.IdleWattHours < power.MinWattHours));
            if (level.WattHours < floor && isFact == facts)
            {
                return level;
            }
        }

        return null;
    }

    private static string Describe(SatelliteFlight flight, BatteryLevel low) =>
        $"{flight.Satellite.Id}'s battery is down to {low.WattHours:0.##} Wh at {flight.Mission.Horizon.TimeText(low.Seconds)}, "
        + $"below its minimum of {flight.Satellite.Power?.MinWattHours} Wh";
}
