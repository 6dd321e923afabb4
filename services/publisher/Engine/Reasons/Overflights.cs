using Orbitflow.Artifacts;
using Orbitflow.Contracts;
using Orbitflow.Flight;
using Orbitflow.Flight.Rules;
using Orbitflow.Orders;

namespace Orbitflow.Publisher;

/// <summary>Finds why a target has no window, by looking for a moment at which only one of its limits is in the way.</summary>
internal sealed class Overflights(Mission mission, IReadOnlyList<SatelliteWindows> windows)
{
    private const double FinestStepSeconds = 0.5;
    private const double InViewStepSeconds = 10;

    private readonly Horizon horizon = mission.Horizon;
    private readonly bool limitsOffNadir = mission.Satellites.Any(satellite => satellite.MaxOffNadirDeg is not null);
    private GroundTracks? tracks;

    /// <summary>A satellite that an order does not admit tells nothing about why it is left out.</summary>
    public static bool Admits(Target order, Satellite satellite) => order.Satellites?.Contains(satellite.Id) != false;

    public Finding WhyNoWindow(Target target)
    {
        var view = new SiteView(target, horizon);
        List<Finding>? fewest = null;
        foreach (var (satellite, seconds) in MomentsInView(target, view))
        {
            var limits = LimitsInTheWay(mission.Satellites[satellite], target, view, LookOf(satellite, view, seconds));
            fewest = fewest is null || limits.Count < fewest.Count ? limits : fewest;
            if (fewest.Count <= 1)
            {
                break;
            }
        }

        return Summed(fewest, target);
    }

    /// <param name="fewest">The limits in the way at the nearest miss. Null if no satellite comes into view.</param>
    /// <param name="target">Whose limits they are.</param>
    public Finding Summed(List<Finding>? fewest, Target target) => fewest switch
    {
        null when !mission.Satellites.Any(satellite => Admits(target, satellite)) =>
            new(Reason.Forbidden, "Its list of satellites holds none of the fleet."),
        null => new(
            Reason.NeverOverflown,
            $"No satellite {(target.Satellites is null ? "" : "on its list ")}comes within its viewing limits ({LimitsText(target)})."),
        [] => new(Reason.ShortWindow, "Its only pass grazes its limits, too briefly for an image."),
        [var only] => only,
        _ => fewest[0] with { Detail = string.Join(' ', fewest.Select(limit => limit.Detail)) },
    };

    private Look LookOf(int satellite, SiteView view, double seconds) =>
        view.LookFrom(windows[satellite].Track.StateAt(seconds), seconds)!.Value;

    private string LimitsText(Target target)
    {
        var sector = target.MinAzimuthDeg is not null || target.MaxAzimuthDeg is not null;
        return $"elevation {target.MinElevationDeg} to {target.MaxElevationDeg} deg"
            + (sector ? $", azimuth {target.MinAzimuthDeg ?? 0} to {target.MaxAzimuthDeg ?? 360}" : "")
            + (limitsOffNadir ? ", and the satellite's own limit off nadir" : "");
    }

    /// <summary>How far, as an angle on the sky, the look is outside the limits other than the minimum elevation.</summary>
    public static double ExcessDeg(Satellite satellite, Target target, Look look)
    {
        var (min, max) = (target.MinAzimuthDeg ?? 0, target.MaxAzimuthDeg ?? 360);
        var halfWidth = (max >= min ? max - min : max + 360 - min) / 2;
        var azimuth = Math.Abs(Math.IEEERemainder(look.AzimuthDeg - min - halfWidth, 360)) - halfWidth;
        return Math.Max(
            azimuth * Math.Cos(double.DegreesToRadians(look.ElevationDeg)),
            Math.Max(look.ElevationDeg - target.MaxElevationDeg, look.OffNadirDeg - (satellite.MaxOffNadirDeg ?? 180)));
    }

    /// <summary>Steps along each stretch that comes near, each time by no more than the satellite needs to reach the limits.</summary>
    private IEnumerable<(int Satellite, double Seconds)> MomentsInView(Target target, SiteView view)
    {
        tracks ??= new(horizon, windows);
        var cone = new ElevationCone(view, target.MinElevationDeg);
        foreach (var stretch in tracks.StretchesNear(cone).Where(each => Admits(target, mission.Satellites[each.Satellite])))
        {
            var (satellite, track) = (mission.Satellites[stretch.Satellite], windows[stretch.Satellite].Track);
            for (var seconds = stretch.StartSeconds; seconds < stretch.EndSeconds;)
            {
                var temeKm = track.PositionKmAt(seconds);
                var fixedKm = tracks.EarthFixed(temeKm, seconds);
                var awayKm = cone.KmOutside(fixedKm);
                if (awayKm <= 0)
                {
                    var excess = ExcessDeg(satellite, target, view.LookAt(temeKm, seconds));
                    if (excess <= 0)
                    {
                        yield return (stretch.Satellite, seconds);
                        seconds += InViewStepSeconds;
                        continue;
                    }

                    // The line of sight and the nadir both turn, and the range shrinks meanwhile.
                    awayKm = (fixedKm - view.FixedPositionKm).Length * double.DegreesToRadians(Math.Min(excess, 45)) / 3;
                }

                seconds += Math.Max(FinestStepSeconds, awayKm / stretch.FastestKmPerSec);
            }
        }
    }

    public List<Finding> LimitsInTheWay(Satellite satellite, Target target, SiteView view, Look look)
    {
        var (limits, seconds) = (new List<Finding>(), look.Seconds);
        var pass = $"{satellite.Label()} passes over at {horizon.TimeText(seconds)}";
        if (!Period.Of(horizon, target.Start, target.End).Meets(seconds, seconds))
        {
            var wanted = new ActivityRule { Start = target.Start, End = target.End }.Describe();
            limits.Add(new(Reason.OutsideTime, $"{pass}, but it is wanted only {wanted.Replace(",", "", StringComparison.Ordinal)}."));
        }

        var sun = view.SunElevationDeg(look);
        if (sun < target.MinSunElevationDeg || sun > target.MaxSunElevationDeg)
        {
            var needed = $"{target.MinSunElevationDeg} to {target.MaxSunElevationDeg}";
            limits.Add(new(Reason.Lighting, $"{pass} with the sun at {sun:0.0} deg, and it needs {needed}."));
        }

        var inAnyMode = ViewingLimits.BrokenBy(satellite, target, look, horizon).Select(limit => limit.Rule).ToList();
        List<Finding> BrokenIn(ModeView mode) =>
        [
            .. ViewingLimits.BrokenBy(mode.Satellite, mode.Order, look, horizon).Select(limit => inAnyMode.Contains(limit.Rule)
                ? new Finding(limit.Rule == SunRule.Name ? Reason.Sun : Reason.ViewingLimits, $"{pass}, but {limit.Message}.")
                : new(Reason.Mode, $"{pass}, but in mode {mode.Mode} {limit.Message}.")),
            .. CameraNeeds.CannotCompareScales(mode.Satellite.Camera, mode.Order)
                ? [new(Reason.ViewingLimits, $"{pass}, but states no camera.pixelMicroradians, which the order's maxScaleRatio needs.")]
                : Array.Empty<Finding>(),
            .. sun >= target.MinSunElevationDeg && sun < mode.Order.MinSunElevationDeg
                ? [new(Reason.Mode, $"{pass} with the sun at {sun:0.0} deg, and mode {mode.Mode} needs {mode.Order.MinSunElevationDeg}.")]
                : Array.Empty<Finding>(),
        ];
        limits.AddRange(ModeView.AllOf(satellite, target).Select(BrokenIn).MinBy(broken => broken.Count)
            ?? [new(Reason.Mode, $"{pass}, but has none of the order's modes.")]);
        return limits;
    }
}
