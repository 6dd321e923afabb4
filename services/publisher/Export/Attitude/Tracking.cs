using Orbitflow.Flight;
using Orbitflow.Orbits;
using Orbitflow.Orders;

namespace Orbitflow.Publisher;

/// <summary>The attitude that an activity asks for at any moment, also shortly before and after it.</summary>
internal sealed class Tracking(FlownActivity activity)
{
    /// <summary>Null unless the reference for +X changes near the activity. There +X passes smoothly from one look's to the next.</summary>
    private readonly Vec3[]? references = activity.Site is not TaskSite && activity.Frames.Zip(activity.Looks)
        .Any(each => each.First.DegreesOffTrack(each.Second.Pointing) < 2 * LocalFrame.NearAlongDeg)
        ? [.. activity.Attitudes().Select(attitude => attitude.Apply(new(1, 0, 0)))]
        : null;

    public FlownActivity Activity => activity;

    public static Orientation OfLineOfSight(Vec3 pointing) => Orientation.Least(new(0, 0, 1), pointing);

    /// <summary>An image that takes no time needs no tracking, and is taken standing still.</summary>
    public Pose PoseAt(double seconds)
    {
        if (activity.DurationSeconds == 0 || activity.Frames.Length > 0)
        {
            return activity.DurationSeconds == 0 ? new(seconds, AttitudeAt(seconds)) : Pose.Along(AttitudeAt, seconds);
        }

        var now = AttitudeAt(seconds);
        return Pose.Along(near => Orientation.Least(now.Boresight, AttitudeAt(near).Boresight).After(now), seconds).WithoutSpin();
    }

    public Orientation AttitudeAt(double seconds)
    {
        if (activity.DurationSeconds == 0 || !activity.Orbit!.TryStateAt(seconds, out var state)
            || activity.View.LookFrom(state, seconds) is not { Pointing: var pointing })
        {
            var end = seconds <= activity.StartSeconds ? 0 : ^1;
            return activity.Frames.Length == 0 ? OfLineOfSight(activity.Looks[end].Pointing) : activity.Attitudes().ElementAt(end);
        }

        return activity.Frames.Length == 0 ? OfLineOfSight(pointing)
            : references is not null ? Orientation.Of(pointing, ReferenceAt(seconds))
            : Body.AttitudeFor(activity.Site, LocalFrame.Of(state, activity.View.Horizon.Start, seconds), pointing);
    }

    private Vec3 ReferenceAt(double seconds)
    {
        var place = (seconds - activity.StartSeconds) / activity.DurationSeconds * (references!.Length - 1);
        var look = Math.Clamp((int)place, 0, references.Length - 2);
        return references[look] + ((references[look + 1] - references[look]) * (place - look));
    }
}
