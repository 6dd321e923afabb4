using Orbitflow.Contracts;
using Orbitflow.Orbits;
using Orbitflow.Orders;

namespace Orbitflow.Flight;

/// <summary>The attitude in which an activity, or the horizon's start, leaves the body. Times are seconds from that start.</summary>
/// <param name="Attitude">At <paramref name="Seconds"/>.</param>
/// <param name="Seconds">When the gap begins.</param>
/// <param name="Rest">The rest attitude at that moment.</param>
/// <param name="RestedSeconds">When it has settled there, if it turns to its rest.</param>
/// <param name="After">The activity. Null for the horizon's start.</param>
internal sealed record Departure(Orientation Attitude, double Seconds, Orientation Rest, double RestedSeconds, FlownActivity? After)
{
    public bool IsAtRest { get; init; }

    public bool IsSettled => After?.IsSettled != false;
}

/// <summary>How a body with three axes comes to an activity: from its rest, or directly after holding still.</summary>
/// <param name="Departure">How the gap begins.</param>
/// <param name="IsFromRest">Whether the gap holds both turns.</param>
/// <param name="From">The attitude at the start of the last turn.</param>
/// <param name="To">The activity's first attitude.</param>
internal sealed record BodyTurn(Departure Departure, bool IsFromRest, Orientation From, Orientation To)
{
    public double Degrees => From.AngleDegTo(To);
}

/// <summary>The attitudes of a satellite that has three axes.</summary>
internal sealed class Body
{
    private readonly Horizon horizon;
    private readonly SatelliteHistory history;
    private readonly Satellite present;

    public Body(Horizon horizon, Satellite present, SatelliteHistory history)
    {
        (this.horizon, this.present, this.history) = (horizon, present, history);
        Opening = OpeningOf(present);
    }

    /// <summary>Null if the orbit does not hold at the horizon's start.</summary>
    public Departure? Opening { get; }

    public LocalFrame? FrameAt(double seconds) => LocalFrame.Of(history.Orbit, horizon.Start, seconds);

    public Orientation? RestAt(double seconds) => FrameAt(seconds)?.At(RestOf(history.At(seconds).Satellite));

    /// <summary>The attitude that an activity holds at one of its looks.</summary>
    public static Orientation AttitudeFor(Site site, LocalFrame frame, Vec3 pointing) =>
        site is TaskSite task ? frame.At(task.Task.Pointing) : frame.Toward(pointing);

    /// <param name="previous">Null for the horizon's start.</param>
    public Departure? DepartureAfter(FlownActivity? previous) =>
        previous is null ? Opening
        : previous.Frames is [.., var frame]
            ? Leaving(AttitudeFor(previous.Site, frame, previous.EndPointing), previous.EndSeconds, frame, previous)
        : null;

    /// <summary>The turn to an attitude that is to be held from a moment on. With nothing known before it, it is from the rest.</summary>
    public BodyTurn TurnTo(Orientation first, double startSeconds, LocalFrame frame, Satellite satellite, FlownActivity? previous)
    {
        var rest = frame.At(RestOf(satellite));
        var leavesSeconds = startSeconds - Slew.SecondsToTurn(satellite, rest.AngleDegTo(first));
        var departure = DepartureAfter(previous) ?? new(rest, leavesSeconds, rest, leavesSeconds, previous) { IsAtRest = true };
        var isFromRest = departure.RestedSeconds <= leavesSeconds + Slack.Seconds;
        return new(departure, isFromRest, isFromRest ? rest : departure.Attitude, first);
    }

    private RestPointing RestOf(Satellite satellite) => (satellite.Attitude ?? present.Attitude!).Rest;

    private Departure Leaving(Orientation attitude, double seconds, LocalFrame frame, FlownActivity? after)
    {
        var satellite = after?.Satellite ?? history.At(0).Satellite;
        var rest = frame.At(RestOf(satellite));
        return new(attitude, seconds, rest, seconds + Slew.SecondsToTurn(satellite, attitude.AngleDegTo(rest)), after);
    }

    private Departure? OpeningOf(Satellite satellite)
    {
        var seconds = horizon.SecondsTo(satellite.InitialAttitude?.Since ?? satellite.ReadyAt ?? horizon.Start);
        if ((FrameAt(seconds) ?? FrameAt(0)) is not { } frame)
        {
            return null;
        }

        var rest = frame.At(RestOf(history.At(0).Satellite));
        return satellite.InitialAttitude is { } carried ? Leaving(Orientation.Of(carried.Quaternion), seconds, frame, after: null)
            : satellite.InitialPointing is [var x, var y, var z] ? Leaving(frame.Toward(new(x, y, z)), seconds, frame, after: null)
            : new(rest, seconds, rest, seconds, After: null) { IsAtRest = true };
    }
}
