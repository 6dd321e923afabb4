using System.Numerics;
using Orbitflow.Artifacts;
using Orbitflow.Contracts;
using Orbitflow.Orbits;
using Orbitflow.Orders;

namespace Orbitflow.Graph;

/// <summary>
/// What following a site asks of a body with three axes: how far it turns, and whether the Sun stays out of its keep-out.
/// </summary>
internal sealed class BodyLimits(Attitude attitude, SampledTrack track, Horizon horizon, PlanningGrid grid)
{
    /// <summary>The attitude jumps where its reference changes, so a line of sight this near that edge has none that is certain.</summary>
    private const double EdgeDoubtDeg = 0.01;

    private readonly Dictionary<long, LocalFrame> frames = [];

    /// <summary>The angle between the attitudes at two moments. It is infinite if the body may not make that move.</summary>
    public double DegreesToFollow(Vector3 from, double fromSeconds, Vector3 to, double toSeconds)
    {
        var (before, after) = (FrameAt(fromSeconds), FrameAt(toSeconds));
        var (first, last) = (new Vec3(from.X, from.Y, from.Z), new Vec3(to.X, to.Y, to.Z));
        var (start, end) = (before.Toward(first), after.Toward(last));
        var isBlinded = attitude.SunKeepOutDeg > 0 && SunKeepOut.NearestDeg(before, start, after, end) < attitude.SunKeepOutDeg;
        return isBlinded || IsInDoubt(before, first) || IsInDoubt(after, last) ? double.PositiveInfinity : start.AngleDegTo(end);
    }

    private static bool IsInDoubt(in LocalFrame frame, Vec3 sight) =>
        Math.Abs(frame.DegreesOffTrack(sight) - LocalFrame.NearAlongDeg) < EdgeDoubtDeg;

    /// <summary>Images of one length share their moments, so each frame is kept.</summary>
    private LocalFrame FrameAt(double seconds)
    {
        var key = (long)Math.Round(Math.Min(seconds, grid.HorizonSeconds) * 1e4);
        return frames.TryGetValue(key, out var known) ? known : frames[key] = LocalFrame.Of(track.StateAt(seconds), horizon.Start, seconds);
    }
}
