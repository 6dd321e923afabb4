using Orbitflow.Contracts;

namespace Orbitflow.Flight;

/// <summary>Seconds from the horizon's start; the start is included and the end is not. Either may be infinite.</summary>
public readonly record struct Period(double StartSeconds, double EndSeconds)
{
    public static Period Of(Horizon horizon, DateTimeOffset? start, DateTimeOffset? end) => new(
        start is { } from ? horizon.SecondsTo(from) : double.NegativeInfinity,
        end is { } until ? horizon.SecondsTo(until) : double.PositiveInfinity);

    public double SecondsWithin(double fromSeconds, double toSeconds) =>
        Math.Max(0, Math.Min(EndSeconds, toSeconds) - Math.Max(StartSeconds, fromSeconds));

    /// <summary>Whether an activity, which may be an instant, reaches further into the period than the slack.</summary>
    public bool Meets(double startSeconds, double endSeconds, double slackSeconds = 0) =>
        startSeconds < EndSeconds - slackSeconds && (startSeconds >= StartSeconds || endSeconds > StartSeconds + slackSeconds);
}
