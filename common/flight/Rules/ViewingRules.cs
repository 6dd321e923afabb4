using Orbitflow.Contracts;
using Orbitflow.Orbits;

namespace Orbitflow.Flight.Rules;

/// <summary>A limit on how a place may be seen, which its order or the satellite sets.</summary>
internal abstract class ViewCheck(string name) : LookCheck(name)
{
    /// <summary>Null if the view keeps the limit.</summary>
    public abstract string? Fault(Satellite satellite, Target order, Look look, Horizon horizon);

    protected sealed override bool Judges(Site site) => site is Target;

    protected sealed override string? Fault(FlownActivity activity, Look look) =>
        Fault(activity.Satellite, (Target)activity.Site, look, activity.View.Horizon);
}

internal sealed class OffNadirRule() : ViewCheck("off-nadir")
{
    public override string? Fault(Satellite satellite, Target order, Look look, Horizon horizon)
    {
        var least = Math.Max(satellite.MinOffNadirDeg ?? 0, order.MinOffNadirDeg ?? 0);
        var most = Math.Min(satellite.MaxOffNadirDeg ?? 180, order.MaxOffNadirDeg ?? 180);
        return !Outside(look.OffNadirDeg, least, most) ? null
            : look.OffNadirDeg > most ? $"the target is {look.OffNadirDeg:0.00} deg off nadir, and the limit is {most}"
            : $"the target is {look.OffNadirDeg:0.00} deg off nadir, and the least is {least}";
    }
}

internal sealed class LookSideRule() : ViewCheck("look-side")
{
    public override string? Fault(Satellite satellite, Target order, Look look, Horizon horizon)
    {
        if ((satellite.LookSide ?? order.LookSide) is null)
        {
            return null;
        }

        var rightDeg = 90 - look.FixedSight.AngleDegTo(look.Axes.Right);
        var other = rightDeg > 0 ? LookSide.Left : LookSide.Right;
        return Math.Abs(rightDeg) > Slack.Degrees && (satellite.LookSide == other || order.LookSide == other)
            ? $"it looks to the {(rightDeg > 0 ? "right, and may look only left" : "left, and may look only right")}"
            : null;
    }
}

internal sealed class SquintRule() : ViewCheck("squint")
{
    public override string? Fault(Satellite satellite, Target order, Look look, Horizon horizon)
    {
        var most = Math.Min(satellite.MaxSquintDeg ?? 90, order.MaxSquintDeg ?? 90);
        var degrees = most < 90 ? Math.Abs(90 - look.FixedSight.AngleDegTo(look.Axes.Along)) : 0;
        return Outside(degrees, 0, most) ? $"it squints by {degrees:0.00} deg, and the limit is {most}" : null;
    }
}

internal sealed class PassRule() : ViewCheck("pass")
{
    private const double SlackKmPerSec = Slack.Degrees / 10;

    public override string? Fault(Satellite satellite, Target order, Look look, Horizon horizon) => order.Pass switch
    {
        PassDirection.Ascending when look.Axes.NorthwardKmPerSec < -SlackKmPerSec => "the pass is descending, and must be ascending",
        PassDirection.Descending when look.Axes.NorthwardKmPerSec > SlackKmPerSec => "the pass is ascending, and must be descending",
        _ => null,
    };
}

internal sealed class LocalTimeRule() : ViewCheck("local-time")
{
    public override string? Fault(Satellite satellite, Target order, Look look, Horizon horizon)
    {
        if (order.LocalHours is not [var from, var to])
        {
            return null;
        }

        var lonDeg = order.Area is null ? order.Lon : Earth.PlaceOf(look.PlaceKm).LonDeg;
        var hour = (horizon.At(look.Seconds).UtcDateTime.TimeOfDay.TotalHours + (lonDeg / 15) + 24) % 24;
        var halfWidth = (to >= from ? to - from : to + 24 - from) / 2;
        return Math.Abs(Math.IEEERemainder(hour - from - halfWidth, 24)) > halfWidth + (Slack.Degrees / 15)
            ? $"the local solar time is {hour:0.00} h, outside {from} to {to}"
            : null;
    }
}

internal sealed class ResolutionRule() : ViewCheck("resolution")
{
    public override string? Fault(Satellite satellite, Target order, Look look, Horizon horizon)
    {
        if (order.MaxGsdMeters is not { } most)
        {
            return null;
        }

        var meters = look.RangeKm * satellite.Camera?.PixelMicroradians / 1000 / Math.Sqrt(Math.Max(1e-5, look.SinElevation));
        return meters is null ? "the satellite states no pixel angle"
            : meters > most * (1 + Slack.ShareOfLength) ? $"a pixel is {meters:0.###} m on the ground, and the limit is {most}"
            : null;
    }
}

internal sealed class SwathRule() : ViewCheck("swath")
{
    public override string? Fault(Satellite satellite, Target order, Look look, Horizon horizon)
    {
        if (order.RadiusKm is not (> 0 and var radiusKm))
        {
            return null;
        }

        var halfWidthKm = look.RangeKm * double.TanPi((satellite.Camera?.FieldOfViewDeg ?? 0) / 360);
        return satellite.Camera?.FieldOfViewDeg is null ? "the satellite states no field of view"
            : halfWidthKm < radiusKm * (1 - Slack.ShareOfLength) ? $"the swath holds a radius of {halfWidthKm:0.##} km, not {radiusKm}"
            : null;
    }
}

internal sealed class CloudRule() : ActivityCheck("cloud")
{
    private const double SlackPercent = 0.01;

    protected override string? Fault(Mission mission, FlownActivity activity) =>
        activity.Site is Target { MaxCloudPercent: { } most } && activity.CloudPercent > most + SlackPercent
            ? $"the forecast is {activity.CloudPercent:0.#}% cloud, and the limit is {most}"
            : null;
}
