using Orbitflow.Contracts;

namespace Orbitflow.Flight.Rules;

/// <summary>The body turns no faster than the satellite can follow, over each step of an activity.</summary>
internal sealed class TrackingRule() : ActivityCheck("tracking")
{
    protected override string? Fault(Mission mission, FlownActivity activity)
    {
        var limit = activity.Satellite.MaxTrackDegPerSec ?? activity.Satellite.MaxSlewDegPerSec;
        var attitudes = activity.Attitudes().ToList();
        for (var step = 1; activity.TurnsBody && step < activity.Looks.Length; step++)
        {
            var (from, to) = (activity.Looks[step - 1], activity.Looks[step]);
            var degrees = attitudes.Count > 0 ? attitudes[step - 1].AngleDegTo(attitudes[step]) : from.Pointing.AngleDegTo(to.Pointing);
            var seconds = to.Seconds - from.Seconds;
            if (degrees > (limit * seconds) + Slack.Degrees)
            {
                var turning = attitudes.Count > 0 ? "body" : "line of sight";
                return $"the {turning} turns at {degrees / seconds:0.000} deg/s, and the limit is {limit}";
            }
        }

        return null;
    }
}

/// <summary>One thing at a time, with time between to turn and settle.</summary>
internal sealed class SlewRule() : Rule("slew")
{
    public override IEnumerable<Violation> Check(FleetFlight fleet)
    {
        foreach (var flight in fleet.Satellites)
        {
            var freeSeconds = flight.Satellite.ReadyAt is { } ready ? fleet.Mission.Horizon.SecondsTo(ready) : 0;
            var antennaFreeSeconds = double.NegativeInfinity;
            foreach (var contact in flight.Activities.Where(activity => !activity.TurnsBody))
            {
                if (!contact.IsSettled && contact.StartSeconds < antennaFreeSeconds - Slack.Seconds)
                {
                    yield return Broken(contact.Activity, "the satellite's antenna is still in another contact");
                }

                antennaFreeSeconds = Math.Max(antennaFreeSeconds, contact.EndSeconds);
            }

            foreach (var activity in flight.Activities.Where(activity => activity.TurnsBody))
            {
                var slew = activity.CommandedSlew;
                var gap = Math.Min(activity.StartSeconds - freeSeconds, activity.RealSlew?.GapSeconds ?? double.PositiveInfinity);
                if (!activity.IsSettled && !slew.FitsIn(gap, flight.Satellite))
                {
                    yield return Broken(activity.Activity, gap < 0
                        ? $"it starts {-gap:0.##} s before the satellite is free"
                        : $"turning {slew.TurnDegrees:0.0} deg and settling takes {slew.DurationSeconds:0.00} s, "
                            + $"and the gap is {gap:0.##} s");
                }

                freeSeconds = activity.EndSeconds;
            }
        }
    }
}

/// <summary>A slew and its settling lie wholly after the satellite's last outage.</summary>
internal sealed class SlewAfterOutageRule() : Rule(Name)
{
    public const string Name = "slew-in-outage";

    public override IEnumerable<Violation> Check(FleetFlight fleet) =>
        from flight in fleet.Satellites
        from activity in flight.Activities
        where !activity.IsSettled && activity.TurnsBody
        let gap = activity.StartSeconds - flight.BackInServiceSeconds(activity.StartSeconds)
        where gap is { } seconds && !activity.Slew.FitsIn(seconds, flight.Satellite)
        select Broken(
            activity.Activity, $"its slew takes {activity.Slew.DurationSeconds:0.00} s, and an outage ends {gap:0.##} s before it");
}
