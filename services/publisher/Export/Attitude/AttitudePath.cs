using System.Runtime.CompilerServices;
using Orbitflow.Flight;
using Orbitflow.Orders;

namespace Orbitflow.Publisher;

/// <summary>One satellite's attitude at every moment, with no jump in its rate. Without three axes only its boresight counts.</summary>
internal sealed class AttitudePath
{
    private static readonly ConditionalWeakTable<SatelliteFlight, AttitudePath> Known = [];

    private readonly List<(double Seconds, double DepthDeg)> sunInCone = [];

    private AttitudePath(SatelliteFlight flight)
    {
        var turns = flight.Body is null ? flight.Activities.Where(each => each.TurnsBody) : flight.Turns();
        Activities = [.. turns.Where(activity => activity.Looks.Length > 0)];
        var opening = OpeningOf(flight, Activities.FirstOrDefault());
        FirstAttitude = opening.Attitude;
        Tracking? last = null;
        foreach (var next in Activities.Select(Tracking? (activity) => new(activity)).Append(null))
        {
            Add(new GapPath(flight, opening, last, next).Find(), last, next);
            last = next;
        }
    }

    public List<FlownActivity> Activities { get; }

    public Orientation FirstAttitude { get; }

    /// <summary>In time order.</summary>
    public List<PathPiece> Pieces { get; } = [];

    /// <summary>How far from its site a maneuver leaves the boresight, at the start or the end of an activity.</summary>
    public double MostErrorDeg { get; private set; }

    /// <summary>How many maneuvers begin or end with a jump in the rate.</summary>
    public int RateJumps { get; private set; }

    /// <summary>The gaps in which no way keeps the Sun out, each by its start.</summary>
    public IReadOnlyList<(double Seconds, double DepthDeg)> SunInCone => sunInCone;

    /// <summary>An export needs it twice, for its warnings and for its records.</summary>
    public static AttitudePath Of(SatelliteFlight flight) => Known.GetValue(flight, _ => new(flight));

    private static Pose OpeningOf(SatelliteFlight flight, FlownActivity? first)
    {
        if (flight.Body is { } body && (body.Opening ?? first?.CommandedSlew.Turn?.Departure) is { } departure)
        {
            return departure.IsAtRest
                ? Pose.Along(seconds => body.RestAt(seconds) ?? departure.Rest, departure.Seconds)
                : new(departure.Seconds, departure.Attitude);
        }

        var readySeconds = flight.Satellite.ReadyAt is { } ready ? flight.Mission.Horizon.SecondsTo(ready) : 0;
        var pointing = flight.PointingAt(double.NegativeInfinity) ?? first?.StartPointing ?? new(0, 0, 1);
        return new(Math.Min(readySeconds, first?.SlewStartSeconds ?? readySeconds), Tracking.OfLineOfSight(pointing));
    }

    private void Add(Way way, Tracking? last, Tracking? next)
    {
        var (first, final) = (way.Pieces.FirstOrDefault(), way.Pieces.LastOrDefault());
        if (last is { Activity: var left })
        {
            var fromSeconds =
                Math.Max(Pieces.LastOrDefault()?.EndSeconds ?? double.NegativeInfinity, left.StartSeconds - left.Satellite.SettleSeconds);
            var toSeconds = Math.Min(left.EndSeconds, first?.StartSeconds ?? double.MaxValue);
            Pieces.AddRange(toSeconds > fromSeconds ? [new(fromSeconds, toSeconds, last.AttitudeAt)] : []);
            MostErrorDeg = Math.Max(MostErrorDeg, first?.StartSeconds < left.EndSeconds ? ErrorDeg(first, left.Looks[^1]) : 0);
        }

        Pieces.AddRange(way.Pieces);
        MostErrorDeg =
            Math.Max(MostErrorDeg, final?.EndSeconds > next?.Activity.StartSeconds ? ErrorDeg(final, next.Activity.Looks[0]) : 0);
        RateJumps += way.HasRateJump ? 1 : 0;
        var restDepthDeg = SunCone.Near((next ?? last)?.Activity).DepthDeg(way.Pieces.FindAll(piece => piece.IsRest));
        if (Math.Max(way.SunDepthDeg, restDepthDeg) is > 0 and var depthDeg)
        {
            sunInCone.Add((first!.StartSeconds, depthDeg));
        }
    }

    private static double ErrorDeg(PathPiece piece, Look look) => piece.AttitudeAt(look.Seconds).Boresight.AngleDegTo(look.Pointing);
}
