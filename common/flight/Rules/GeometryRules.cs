using Orbitflow.Contracts;
using Orbitflow.Orbits;

namespace Orbitflow.Flight.Rules;

internal sealed class OrbitRule() : ActivityCheck("orbit")
{
    protected override string? Fault(Mission mission, FlownActivity activity) =>
        activity.Looks.Length > 0 ? null
        : activity.IsSweep && activity.Orbit!.TryStateAt(activity.StartSeconds, out _) ? "its boresight misses the Earth"
        : "the satellite has decayed by then, or its ephemeris does not cover that time";
}

internal sealed class ElevationRule() : LookCheck("elevation")
{
    protected override string? Fault(FlownActivity activity, Look look)
    {
        var (min, max) = (activity.Site.MinElevationDeg, activity.Site.MaxElevationDeg);
        return Outside(look.ElevationDeg, min, max) ? $"the elevation is {look.ElevationDeg:0.00} deg, outside {min} to {max}" : null;
    }
}

internal sealed class AzimuthRule() : LookCheck("azimuth")
{
    public static string? Fault(Site site, Look look)
    {
        var (min, max) = (site.MinAzimuthDeg ?? 0, site.MaxAzimuthDeg ?? 360);
        var halfWidth = (max >= min ? max - min : max + 360 - min) / 2;
        var fromMiddle = Math.Abs(Math.IEEERemainder(look.AzimuthDeg - min - halfWidth, 360));

        // The slack is an angle on the sky, which spans more azimuth near the zenith.
        var slack = Slack.Degrees / Math.Max(1e-3, Math.Cos(double.DegreesToRadians(look.ElevationDeg)));
        return fromMiddle > halfWidth + slack ? $"the azimuth is {look.AzimuthDeg:0.00} deg, outside {min} to {max}" : null;
    }

    protected override string? Fault(FlownActivity activity, Look look) => Fault(activity.Site, look);
}

internal sealed class HorizonMaskRule() : LookCheck("horizon-mask")
{
    protected override string? Fault(FlownActivity activity, Look look)
    {
        if (activity.Site is not Station { HorizonMask: { Count: > 0 } mask })
        {
            return null;
        }

        var skyline = SkylineDeg(mask, look.AzimuthDeg);
        return Outside(look.ElevationDeg, skyline, 90)
            ? $"the elevation is {look.ElevationDeg:0.00} deg at azimuth {look.AzimuthDeg:0.0}, where the mask is {skyline:0.00}"
            : null;
    }

    public static double SkylineDeg(IReadOnlyList<double[]> mask, double azimuthDeg)
    {
        // Of points at one azimuth, which make a wall, the first ends the stretch before and the last begins the one after.
        var (behindDeg, behind, aheadDeg, ahead) = (double.MaxValue, 0.0, double.MaxValue, 0.0);
        foreach (var point in mask)
        {
            var back = (((azimuthDeg - point[0]) % 360) + 360) % 360;
            (behindDeg, behind) = back <= behindDeg ? (back, point[1]) : (behindDeg, behind);
            (aheadDeg, ahead) = 360 - back < aheadDeg ? (360 - back, point[1]) : (aheadDeg, ahead);
        }

        return double.Lerp(behind, ahead, behindDeg / (behindDeg + aheadDeg));
    }
}

internal sealed class LightingRule() : LookCheck("lighting")
{
    protected override string? Fault(FlownActivity activity, Look look)
    {
        if (activity.Site is not Target target)
        {
            return null;
        }

        var (sun, min, max) = (activity.View.SunElevationDeg(look), target.MinSunElevationDeg, target.MaxSunElevationDeg);
        return Outside(sun, min, max) ? $"the sun's elevation is {sun:0.00} deg, outside {min} to {max}" : null;
    }
}

internal sealed class RelayRule() : LookCheck("relay")
{
    private const double ClearanceKm = 100;
    private const double SlackKm = 1;

    protected override bool Judges(Site site) => site is Station { IsRelay: true };

    protected override string? Fault(FlownActivity activity, Look look) => Fault((Station)activity.Site, look);

    public static string? Fault(Station relay, Look look)
    {
        var (position, sight) = (look.Axes.PositionKm, look.FixedSight);
        var lowestKm = (position + (sight * Math.Clamp(-position.Dot(sight), 0, look.RangeKm))).Length - Earth.EquatorialRadiusKm;
        var mostKm = relay.MaxRangeKm;
        return lowestKm < ClearanceKm - SlackKm ? $"the line to the relay passes {lowestKm:0} km up, and must clear {ClearanceKm}"
            : look.RangeKm > mostKm + SlackKm ? $"the relay is {look.RangeKm:0} km away, and the limit is {mostKm}"
            : null;
    }
}
