using System.Text.Json.Serialization;

namespace Orbitflow.Contracts;

/// <summary>The planned interval. Engines count time in seconds from its start.</summary>
public sealed record Horizon(DateTimeOffset Start, DateTimeOffset End)
{
    [JsonIgnore]
    public double DurationSeconds => SecondsTo(End);

    public double SecondsTo(DateTimeOffset moment) => (moment - Start).TotalSeconds;

    /// <summary>The moment that many seconds after the start, to the microsecond.</summary>
    public DateTimeOffset At(double seconds) => Start.AddTicks((long)Math.Round(seconds * 1e6) * TimeSpan.TicksPerMicrosecond);
}
