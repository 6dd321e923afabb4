using Orbitflow.Contracts;
using Orbitflow.Orbits;
using Orbitflow.Orders;

namespace Orbitflow.Flight.Rules;

/// <summary>In sunlight, an image or a contact that turns the body keeps the Sun out of the cone about the boresight.</summary>
internal sealed class SunRule() : ActivityCheck(Name)
{
    public const string Name = "sun";

    public static string? Fault(Satellite satellite, Look look, Horizon horizon)
    {
        if (satellite.Attitude is not { SunKeepOutDeg: > 0 and var keepOutDeg })
        {
            return null;
        }

        var positionKm = look.Axes.PositionKm.TurnedAboutZ(Earth.GmstRadians(horizon.Start, look.Seconds));
        var frame = new LocalFrame(positionKm, Down: default, Along: default, Sun.DirectionTeme(horizon.Start, look.Seconds));
        return look.Pointing.AngleDegTo(frame.ToSun) is var degrees && degrees < keepOutDeg - Slack.Degrees
            && frame.IsSunlit(Slack.ShadowKm)
            ? Describe(degrees, keepOutDeg)
            : null;
    }

    protected override string? Fault(Mission mission, FlownActivity activity)
    {
        if (activity is not { Site: not TaskSite, Frames: [_, ..] frames, Satellite.Attitude.SunKeepOutDeg: > 0 and var keepOutDeg })
        {
            return null;
        }

        var attitudes = activity.Attitudes().ToList();
        var nearestDeg = frames.Select((frame, look) =>
            SunKeepOut.NearestDeg(frames[Math.Max(0, look - 1)], attitudes[Math.Max(0, look - 1)], frame, attitudes[look], Slack.ShadowKm))
                .Min();
        return nearestDeg < keepOutDeg - Slack.Degrees ? Describe(nearestDeg, keepOutDeg) : null;
    }

    private static string Describe(double degrees, double keepOutDeg) =>
        $"the Sun is {degrees:0.00} deg from the boresight, inside the keep-out of {keepOutDeg}";
}

/// <summary>So does a direct turn, if the satellite is in sunlight at either end of the gap.</summary>
internal sealed class SunInTurnRule() : Rule(Name)
{
    public const string Name = "sun-in-turn";

    /// <summary>Null if the turn to an activity keeps the rule.</summary>
    public static string? Fault(SatelliteFlight flight, FlownActivity activity)
    {
        if (activity.CommandedSlew.Turn is not { IsFromRest: false } turn || FacesTheSun(activity) || FacesTheSun(turn.Departure.After))
        {
            return null;
        }

        var (frame, keepOutDeg) = (activity.Frames[0], activity.Satellite.Attitude!.SunKeepOutDeg);
        var isSunlit = frame.IsSunlit(Slack.ShadowKm) || flight.Body!.FrameAt(turn.Departure.Seconds)?.IsSunlit(Slack.ShadowKm) == true;
        var nearestDeg = turn.From.NearestDegOnTurnTo(turn.To, frame.ToSun);

        // An attitude that is carried over may be that of a task which faced the Sun.
        var startsInside = turn.Departure.After is null && turn.From.Boresight.AngleDegTo(frame.ToSun) < Slack.Degrees;
        return isSunlit && !startsInside && nearestDeg < keepOutDeg - Slack.Degrees
            ? $"the turn to it passes {nearestDeg:0.00} deg from the Sun, inside the keep-out of {keepOutDeg}"
            : null;
    }

    public override IEnumerable<Violation> Check(FleetFlight fleet) =>
        from flight in fleet.Satellites
        from activity in flight.Body is null ? [] : flight.Activities
        where !activity.IsSettled
        let fault = Fault(flight, activity)
        where fault is not null
        select Broken(activity.Activity, fault);

    public static bool FacesTheSun(FlownActivity? activity) => activity?.Site is TaskSite { Task.Pointing: TaskPointing.Sun };
}
