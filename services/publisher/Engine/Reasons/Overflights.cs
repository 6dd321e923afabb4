using Orbitflow.Artifacts;
using Orbitflow.Contracts;
using Orbitflow.Flight;
using Orbitflow.Orbits;

namespace Orbitflow.Publisher;

/// <summary>Finds why a target has no window, by looking for a moment at which only one of its limits is in the way.</summary>
internal sealed class Overflights(Mission mission, IReadOnlyList<SatelliteWindows> windows)
{
    private const double FinestStepSeconds = 0.5;

    private readonly Horizon horizon = mission.Horizon;
    private readonly double startSpinRadians = Earth.GmstRadians(mission.Horizon.Start, 0);
    private readonly double[] fastestKmPerSec = new double[windows.Count];
    private NadirMap? nadirs;

    public Finding WhyNoWindow(Target target)
    {
        var view = new SiteView(target, horizon);
        List<Finding>? fewest = null;
        nadirs ??= new(horizon, windows);
        foreach (var satellite in nadirs.SatellitesNear(target).Concat(Enumerable.Range(0, windows.Count)))
        {
            if (fewest is { Count: <= 1 })
            {
                break;
            }

            var seconds = Math.Max(0, windows[satellite].Track.StartSeconds);
            while (fewest is not { Count: <= 1 } && NextInView(satellite, target, view, seconds) is { } found)
            {
                var limits = LimitsInTheWay(mission.Satellites[satellite], target, view, found);
                fewest = fewest is null || limits.Count < fewest.Count ? limits : fewest;
                seconds = found + Math.Max(mission.Planning.StepSeconds, 10);
            }
        }

        return fewest switch
        {
            null => new(Reason.NeverOverflown, $"No satellite comes within its viewing limits ({ViewingLimits(target)})."),
            [] => new(Reason.ShortWindow, "Its only pass grazes its limits for less than a second."),
            [var only] => only,
            _ => fewest[0] with { Detail = string.Join(' ', fewest.Select(limit => limit.Detail)) },
        };
    }

    private static double FastestOverGround(SampledTrack track)
    {
        var fastest = 0.0;
        for (var sample = 0; sample < track.PositionsKm.Length; sample++)
        {
            fastest = Math.Max(fastest, track.VelocitiesKmPerSec[sample].Length + (track.PositionsKm[sample].Length * Earth.RotationRadiansPerSec));
        }

        return fastest;
    }

    private static string ViewingLimits(Target target) => $"elevation {target.MinElevationDeg} to {target.MaxElevationDeg} deg"
        + (target.MinAzimuthDeg is null && target.MaxAzimuthDeg is null ? "" : $", azimuth {target.MinAzimuthDeg ?? 0} to {target.MaxAzimuthDeg ?? 360}");

    /// <summary>How far, as an angle on the sky, the look is outside the limits other than the minimum elevation.</summary>
    private static double ExcessDeg(Satellite satellite, Target target, Look look)
    {
        var (min, max) = (target.MinAzimuthDeg ?? 0, target.MaxAzimuthDeg ?? 360);
        var halfWidth = (max >= min ? max - min : max + 360 - min) / 2;
        var azimuth = Math.Abs(Math.IEEERemainder(look.AzimuthDeg - min - halfWidth, 360)) - halfWidth;
        return Math.Max(
            azimuth * Math.Cos(double.DegreesToRadians(look.ElevationDeg)),
            Math.Max(look.ElevationDeg - target.MaxElevationDeg, look.OffNadirDeg - (satellite.MaxOffNadirDeg ?? 180)));
    }

    /// <summary>Steps along the track, each time by no more than the satellite needs to reach the limits.</summary>
    private double? NextInView(int satellite, Target target, SiteView view, double seconds)
    {
        var track = windows[satellite].Track;
        var end = Math.Min(horizon.DurationSeconds, track.StartSeconds + ((track.PositionsKm.Length - 1) * track.StepSeconds));
        var speed = fastestKmPerSec[satellite] > 0 ? fastestKmPerSec[satellite] : fastestKmPerSec[satellite] = FastestOverGround(track);
        var (sinMin, cosMin) = Math.SinCos(double.DegreesToRadians(target.MinElevationDeg));
        while (seconds < end)
        {
            var teme = track.PositionKmAt(seconds);
            var sight = teme.TurnedAboutZ(-startSpinRadians - (seconds * Earth.RotationRadiansPerSec)) - view.FixedPositionKm;
            var (up, level) = (sight.Dot(view.FixedUp), sight.Cross(view.FixedUp).Length);
            var awayKm = (level * cosMin) + (up * sinMin) < 0 && sinMin > 0 ? sight.Length : (level * sinMin) - (up * cosMin);
            if (awayKm <= 0)
            {
                var excess = ExcessDeg(mission.Satellites[satellite], target, view.LookAt(teme, seconds));
                if (excess <= 0)
                {
                    return seconds;
                }

                // The line of sight and the nadir both turn, and the range shrinks meanwhile.
                awayKm = sight.Length * double.DegreesToRadians(Math.Min(excess, 45)) / 3;
            }

            seconds += Math.Max(FinestStepSeconds, awayKm / speed);
        }

        return null;
    }

    private List<Finding> LimitsInTheWay(Satellite satellite, Target target, SiteView view, double seconds)
    {
        var limits = new List<Finding>();
        var pass = $"{satellite.Id} passes over at {horizon.TimeText(seconds)}";
        if (!Period.Of(horizon, target.Start, target.End).Meets(seconds, seconds))
        {
            var wanted = new ActivityRule { Start = target.Start, End = target.End }.Describe();
            limits.Add(new(Reason.OutsideTime, $"{pass}, but it is wanted only {wanted.Replace(",", "", StringComparison.Ordinal)}."));
        }

        var sun = view.SunElevationDeg(seconds);
        if (sun < target.MinSunElevationDeg || sun > target.MaxSunElevationDeg)
        {
            var needed = $"{target.MinSunElevationDeg} to {target.MaxSunElevationDeg}";
            limits.Add(new(Reason.Lighting, $"{pass} with the sun at {sun:0.0} deg, and it needs {needed}."));
        }

        if (target.Satellites?.Contains(satellite.Id) == false)
        {
            limits.Add(new(Reason.Forbidden, $"{pass}, but is not among the target's satellites."));
        }

        return limits;
    }
}
