using Orbitflow.Flight;
using Orbitflow.Orbits;
using Orbitflow.Orders;

namespace Orbitflow.Publisher;

/// <summary>The cone about the Sun that a boresight must stay out of in one turn, and the ways round it.</summary>
/// <param name="Activity">One next to the turn, for its orbit.</param>
/// <param name="HalfAngleDeg">Zero or less if there is nothing to avoid.</param>
internal sealed record SunCone(FlownActivity? Activity, double HalfAngleDeg)
{
    private const double SampleSeconds = 0.25;
    private const double RestSampleSeconds = 10;

    /// <summary>
    /// A task may point inside the cone. The turn to or from it goes no deeper, but for this much of the task's own motion.
    /// </summary>
    private const double TaskDriftDeg = 1;

    private static readonly double[] DetourMarginsDeg = [2, 5, 10, 20, 40];

    /// <param name="activity">One next to the turn.</param>
    /// <param name="exempt">The ends of the turn that may lie inside the cone, each with its moment.</param>
    public static SunCone Near(FlownActivity? activity, params IEnumerable<Pose> exempt) =>
        activity?.Satellite.Attitude is { SunKeepOutDeg: > 0 and var keepOutDeg }
            ? new(activity, exempt.Select(end => DegreesToSun(activity, end) - TaskDriftDeg).Append(keepOutDeg).Min())
            : new(activity, HalfAngleDeg: 0);

    /// <summary>
    /// Each is a list of attitudes to stop at on the way: none first, then ever wider, and last with the Sun right behind.
    /// </summary>
    public IEnumerable<Orientation[]> Routes(Orientation from, Orientation to, double seconds)
    {
        yield return [];
        if (HalfAngleDeg <= 0)
        {
            yield break;
        }

        var (sun, axis) = (ToSun(Activity!, seconds), from.AxisTo(to));
        var nearest = Enumerable.Range(0, (int)from.AngleDegTo(to) + 1).Select(degrees => from.Turned(axis, degrees))
            .MinBy(attitude => attitude.Boresight.AngleDegTo(sun));
        var outward = sun.Cross(nearest.Boresight) is { Length: > 1e-3 } normal ? normal.Unit() : axis.Cross(sun).Unit();
        foreach (var marginDeg in DetourMarginsDeg)
        {
            yield return [nearest.Turned(outward, HalfAngleDeg + marginDeg - nearest.Boresight.AngleDegTo(sun))];
        }

        yield return [Orientation.Least(from.Boresight, -sun).After(from), Orientation.Least(to.Boresight, -sun).After(to)];
    }

    /// <summary>Whether a turn from a stand to a stand keeps out. It may take any time between two moments.</summary>
    public bool Clears(Orientation from, Orientation to, double startSeconds, double endSeconds) =>
        HalfAngleDeg <= 0 || !(IsSunlit(startSeconds) || IsSunlit(endSeconds))
        || from.NearestDegOnTurnTo(to, ToSun(Activity!, endSeconds)) >= HalfAngleDeg - Slack.Degrees;

    /// <summary>How far inside the cone the pieces, and the stands between them, bring the boresight in sunlight.</summary>
    public double DepthDeg(IReadOnlyList<PathPiece> pieces) => HalfAngleDeg <= 0 ? 0 : (
        from index in Enumerable.Range(0, pieces.Count)
        let piece = pieces[index]
        let untilSeconds = index + 1 < pieces.Count ? pieces[index + 1].StartSeconds : piece.EndSeconds
        let step = piece.IsRest ? RestSampleSeconds : SampleSeconds
        from sample in Enumerable.Range(0, (int)Math.Ceiling(Math.Max(0, untilSeconds - piece.StartSeconds) / step) + 1)
        let seconds = Math.Min(untilSeconds, piece.StartSeconds + (sample * step))
        let depthDeg = HalfAngleDeg - DegreesToSun(Activity!, new(seconds, piece.AttitudeAt(Math.Min(seconds, piece.EndSeconds))))
        where depthDeg > Slack.Degrees && IsSunlit(seconds)
        select depthDeg).DefaultIfEmpty(0).Max();

    private static Vec3 ToSun(FlownActivity activity, double seconds) => Sun.DirectionTeme(activity.View.Horizon.Start, seconds);

    private static double DegreesToSun(FlownActivity activity, Pose pose) =>
        pose.Attitude.Boresight.AngleDegTo(ToSun(activity, pose.Seconds));

    private bool IsSunlit(double seconds) => LocalFrame.Of(Activity!.Orbit!, Activity.View.Horizon.Start, seconds)?.IsSunlit() == true;
}
