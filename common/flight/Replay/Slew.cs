using Orbitflow.Contracts;
using Orbitflow.Orbits;

namespace Orbitflow.Flight;

/// <summary>The turn into an activity, flown as late as possible.</summary>
/// <param name="From">The TEME pointing that the satellite turns away from.</param>
/// <param name="Degrees">The angle between the lines of sight.</param>
/// <param name="DurationSeconds">The time it takes, settling included.</param>
/// <param name="GapSeconds">Since the previous activity ended, or since the horizon's start.</param>
public readonly record struct Slew(Vec3 From, double Degrees, double DurationSeconds, double GapSeconds)
{
    /// <summary>Null unless the satellite has three axes.</summary>
    internal BodyTurn? Turn { get; init; }

    /// <summary>The angle that the body turns through.</summary>
    internal double TurnDegrees => Turn?.Degrees ?? Degrees;

    /// <summary>What the objective charges, before its weight.</summary>
    public double MeanDegPerSec => GapSeconds > Slack.Seconds ? Degrees / GapSeconds : 0;

    /// <summary>Whether so many seconds are enough for it, within the checker's slack.</summary>
    public bool FitsIn(double seconds, Satellite satellite) =>
        seconds >= SecondsToTurn(satellite, Math.Max(0, TurnDegrees - Slack.Degrees)) - Slack.Seconds;

    /// <summary>The least time in which the satellite turns from rest to rest and settles.</summary>
    public static double SecondsToTurn(Satellite satellite, double degrees)
    {
        var rate = satellite.MaxSlewDegPerSec;
        var rampSeconds = rate / (satellite.SlewAccelDegPerSec2 ?? double.PositiveInfinity);
        var cruiseSeconds = degrees / rate;
        var reachesFullRate = cruiseSeconds >= rampSeconds;
        return satellite.SettleSeconds + (reachesFullRate ? cruiseSeconds + rampSeconds : 2 * Math.Sqrt(cruiseSeconds * rampSeconds));
    }

    /// <summary>
    /// How long before an activity a satellite can be bound to it. With three axes it may hold still for both turns of a rest.
    /// </summary>
    internal static double MostSecondsCommitted(Satellite satellite) =>
        (satellite.Attitude is null ? 1 : 2) * SecondsToTurn(satellite, 180);
}
