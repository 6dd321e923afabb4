using Orbitflow.Contracts;
using Orbitflow.Orbits;

namespace Orbitflow.Orders;

/// <summary>How an image sees its place, at the middle of the image. The line of sight is Earth-fixed.</summary>
internal readonly record struct ViewGeometry(double MiddleSeconds, Vec3 Sight, double? PixelMeters, double SinElevation = 1)
{
    public string? Mode { get; init; }
}

/// <summary>
/// Whether views fit together in a stereo order's set. Everything that plans sets uses this; the checker has its own test.
/// </summary>
internal sealed class StereoSetTest(Stereo rule)
{
    private const double ToleranceSeconds = 2e-6;
    private const double CosineTolerance = 1e-12;

    private readonly double mostCosine = double.CosPi(rule.MinConvergenceDeg / 180) + CosineTolerance;
    private readonly double leastCosine = double.CosPi(rule.MaxConvergenceDeg / 180) - CosineTolerance;

    /// <summary>Whether two views meet at an angle that lets one follow the other in a set.</summary>
    public bool Converge(in ViewGeometry one, in ViewGeometry other) =>
        one.Sight.Dot(other.Sight) is var cosine && cosine >= leastCosine && cosine <= mostCosine;

    /// <summary>Whether two views are alike enough, in time, mode and pixel size, to be in the same set.</summary>
    public bool AreNear(in ViewGeometry one, in ViewGeometry other) =>
        Math.Abs(one.MiddleSeconds - other.MiddleSeconds) <= rule.MaxSecondsApart + ToleranceSeconds && one.Mode == other.Mode
        && (rule.MaxScaleRatio is not { } most
            || (one.PixelMeters <= most * other.PixelMeters && other.PixelMeters <= most * one.PixelMeters));

    /// <summary>Whether a view can come next after some that are in time order.</summary>
    public bool CanFollow(ReadOnlySpan<ViewGeometry> earlier, in ViewGeometry next)
    {
        foreach (ref readonly var view in earlier)
        {
            if (!AreNear(view, next))
            {
                return false;
            }
        }

        return earlier.IsEmpty || Converge(earlier[^1], next);
    }

    /// <summary>Whether these views, in any order, make a whole set.</summary>
    public bool IsSet(IEnumerable<ViewGeometry> views)
    {
        ViewGeometry[] all = [.. views.OrderBy(view => view.MiddleSeconds)];
        return all.Length == rule.Views && Enumerable.Range(0, all.Length).All(next => CanFollow(all.AsSpan(..next), all[next]));
    }
}
