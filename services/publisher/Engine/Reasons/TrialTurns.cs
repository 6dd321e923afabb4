using Orbitflow.Artifacts;
using Orbitflow.Contracts;
using Orbitflow.Flight;
using Orbitflow.Flight.Rules;
using Orbitflow.Orbits;
using Orbitflow.Orders;

namespace Orbitflow.Publisher;

/// <summary>Where the body points at one end of an image. Only a satellite with three axes has a frame.</summary>
internal readonly record struct Aim(double Seconds, Vec3 Pointing, LocalFrame? Frame)
{
    public Orientation? Attitude => Frame?.Toward(Pointing);

    public double AngleDegTo(Aim other) => Attitude?.AngleDegTo(other.Attitude!.Value) ?? Pointing.AngleDegTo(other.Pointing);
}

/// <summary>The turns that an image would need if it were added to one satellite's schedule.</summary>
internal sealed class TrialTurns(SatelliteFlight flight, SampledTrack track)
{
    private readonly Satellite satellite = flight.Satellite;
    private readonly Horizon horizon = flight.Mission.Horizon;

    public Aim AimAt(SiteView view, double seconds) => new(
        seconds,
        view.RollDeg is null
            ? view.PointingFrom(track.PositionKmAt(seconds), seconds)
            : view.LookFrom(track.StateAt(seconds), seconds)?.Pointing ?? default,
        flight.Body is null ? null : LocalFrame.Of(track.StateAt(seconds), horizon.Start, seconds));

    /// <summary>Null if the body can follow the site, and the Sun stays out.</summary>
    public Obstacle? ObstacleToFollowing(SiteView view, Aim start, double endSeconds)
    {
        var steps = (int)Math.Ceiling((endSeconds - start.Seconds) / flight.Mission.Planning.StepSeconds);
        var mostDegrees = (satellite.MaxTrackDegPerSec ?? satellite.MaxSlewDegPerSec) * (endSeconds - start.Seconds) / steps;
        var (aim, isBlinded) = (start, IsBlinded(start, start));
        for (var step = 1; step <= steps; step++)
        {
            var next = AimAt(view, double.Lerp(start.Seconds, endSeconds, (double)step / steps));
            if (aim.AngleDegTo(next) > mostDegrees)
            {
                return Obstacle.Tracking;
            }

            (aim, isBlinded) = (next, isBlinded || IsBlinded(aim, next));
        }

        return isBlinded ? Obstacle.Sun : null;
    }

    /// <summary>Null if the image cannot follow the activity, or the horizon's start if there is none.</summary>
    public Slew? Into(FlownActivity? previous, Aim start, string? mode)
    {
        var from = previous?.EndPointing ?? flight.PointingAt(double.NegativeInfinity) ?? start.Pointing;
        var gapSeconds = start.Seconds - (previous?.EndSeconds ?? horizon.SecondsTo(satellite.ReadyAt ?? horizon.Start));
        var turn = flight.Body?.TurnTo(start.Attitude!.Value, start.Seconds, start.Frame!.Value, satellite, previous);
        var (lastMode, sinceModeSeconds) = previous is null && satellite.InitialMode is { } carried
            ? (carried.Mode, start.Seconds - horizon.SecondsTo(carried.Since))
            : (previous?.Activity.Mode, gapSeconds);
        var isBlinded = turn is { IsFromRest: false } && !SunInTurnRule.FacesTheSun(previous)
            && PassesSun(turn.From, turn.To, flight.Body!.FrameAt(turn.Departure.Seconds), start.Frame);
        var degrees = from.AngleDegTo(start.Pointing);
        return isBlinded || LacksTimeToChange(lastMode, mode, sinceModeSeconds)
            ? null
            : IfItFits(new(from, degrees, Slew.SecondsToTurn(satellite, turn?.Degrees ?? degrees), gapSeconds));
    }

    /// <summary>Null if the activity cannot follow the image. By way of the rest, it has the time of both turns.</summary>
    public Slew? Onward(Aim end, string? mode, FlownActivity next)
    {
        var (gapSeconds, degrees) = (next.StartSeconds - end.Seconds, end.Pointing.AngleDegTo(next.StartPointing));
        var seconds = Slew.SecondsToTurn(satellite, degrees);
        var lastTurnSeconds = seconds;
        if (end is { Attitude: { } from, Frame: { } frame } && next.Slew.Turn is { To: var to })
        {
            var rest = satellite.Attitude!.Rest;
            var fromRestSeconds = Slew.SecondsToTurn(satellite, next.Frames[0].At(rest).AngleDegTo(to));
            var bothSeconds = Slew.SecondsToTurn(satellite, from.AngleDegTo(frame.At(rest))) + fromRestSeconds;
            var directSeconds = PassesSun(from, to, frame, next.Frames[0]) && !SunInTurnRule.FacesTheSun(next)
                ? double.PositiveInfinity
                : Slew.SecondsToTurn(satellite, from.AngleDegTo(to));
            (seconds, lastTurnSeconds) = bothSeconds <= gapSeconds ? (bothSeconds, fromRestSeconds) : (directSeconds, directSeconds);
        }

        // The slew to the next activity must also lie wholly after any outage between the two.
        return LacksTimeToChange(mode, next.Activity.Mode, gapSeconds)
            || next.StartSeconds - flight.BackInServiceSeconds(next.StartSeconds) < lastTurnSeconds
            ? null
            : IfItFits(new(end.Pointing, degrees, seconds, gapSeconds));
    }

    private static Slew? IfItFits(Slew slew) => slew.GapSeconds >= slew.DurationSeconds ? slew : null;

    private bool LacksTimeToChange(string? from, string? to, double gapSeconds) =>
        from is not null && to is not null && from != to && gapSeconds < satellite.ModeChangeSeconds;

    private bool IsBlinded(Aim from, Aim to) => satellite.Attitude is { SunKeepOutDeg: > 0 and var keepOutDeg }
            && SunKeepOut.NearestDeg(from.Frame!.Value, from.Attitude!.Value, to.Frame!.Value, to.Attitude!.Value) < keepOutDeg;

    private bool PassesSun(Orientation? from, Orientation? to, LocalFrame? before, LocalFrame? after) =>
        satellite.Attitude is { SunKeepOutDeg: > 0 and var keepOutDeg } && (before?.IsSunlit() == true || after!.Value.IsSunlit())
        && from!.Value.NearestDegOnTurnTo(to!.Value, after!.Value.ToSun) < keepOutDeg;
}
