using Orbitflow.Contracts;

namespace Orbitflow.Tasking;

internal static class Moments
{
    /// <summary>Sets a moment just after another, where intervals would otherwise be empty.</summary>
    public static readonly TimeSpan Instant = TimeSpan.FromMilliseconds(1);

    public static DateTimeOffset Later(DateTimeOffset? one, DateTimeOffset other) => one > other ? one.Value : other;

    public static DateTimeOffset Earlier(DateTimeOffset? one, DateTimeOffset other) => one < other ? one.Value : other;

    /// <summary>The last moment on a grid that is not after this one.</summary>
    public static DateTimeOffset SnappedDown(this DateTimeOffset moment, Horizon grid, double stepSeconds) =>
        grid.At(Math.Floor((grid.SecondsTo(moment) / stepSeconds) + 1e-9) * stepSeconds);

    public static DateTimeOffset SnappedUp(this DateTimeOffset moment, Horizon grid, double stepSeconds) =>
        grid.At(Math.Ceiling((grid.SecondsTo(moment) / stepSeconds) - 1e-9) * stepSeconds);
}
