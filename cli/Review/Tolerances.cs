using System.Numerics;
using Orbitflow.Artifacts;

namespace Orbitflow.Cli.Review;

/// <summary>How far what another version of an engine stored may lie from what this one computes.</summary>
internal static class Tolerances
{
    private const double PositionKm = 0.001;
    private const double SpeedKmPerSec = 1e-6;
    private const double EdgeSeconds = 0.01;
    private const double PointingDeg = 0.001;

    public static string OfWindows => $"{PositionKm * 1000} m, {SpeedKmPerSec * 1e6} mm/s and {EdgeSeconds} s";

    public static string OfGraphs => $"{PointingDeg} degrees, on the same steps";

    /// <returns>What differs by more, or null.</returns>
    public static string? Excess(SatelliteWindows stored, SatelliteWindows recomputed) => stored switch
    {
        _ when !Agree(stored.Track, recomputed.Track) => "its track",
        _ when !Agree(stored.Targets, recomputed.Targets) => "a target's window",
        _ when !Agree(stored.Stations, recomputed.Stations) => "a station's window",
        _ when !Pairwise(stored.Eclipses, recomputed.Eclipses, Agree) => "an eclipse",
        _ => null,
    };

    /// <returns>What differs by more, or null.</returns>
    public static string? Excess(SatelliteGraph stored, SatelliteGraph recomputed) => stored switch
    {
        _ when !Agree(stored.InitialPointing, recomputed.InitialPointing) => "its first pointing",
        _ when !Agree(stored.Images, recomputed.Images) => "an image's node",
        _ when !Pairwise(stored.Passes, recomputed.Passes, Agree) => "a pass",
        _ when !Pairwise(stored.Eclipses, recomputed.Eclipses, Agree) => "an eclipse",
        _ => null,
    };

    private static bool Agree(SampledTrack first, SampledTrack second) =>
        SameMoment(first.StartSeconds, second.StartSeconds)
        && SameMoment(first.StepSeconds * first.PositionsKm.Length, second.StepSeconds * second.PositionsKm.Length)
        && Pairwise(first.PositionsKm, second.PositionsKm, (one, other) => (one - other).Length <= PositionKm)
        && Pairwise(first.VelocitiesKmPerSec, second.VelocitiesKmPerSec, (one, other) => (one - other).Length <= SpeedKmPerSec);

    private static bool Agree(AccessWindow[] first, AccessWindow[] second) =>
        Pairwise(first, second, (one, other) =>
            one.Site == other.Site && SameMoment(one.StartSeconds, other.StartSeconds) && SameMoment(one.EndSeconds, other.EndSeconds));

    private static bool Agree(Interval first, Interval second) =>
        SameMoment(first.StartSeconds, second.StartSeconds) && SameMoment(first.EndSeconds, second.EndSeconds);

    private static bool Agree(ImageNodes first, ImageNodes second) =>
        first.Targets.SequenceEqual(second.Targets)
        && first.Steps.SequenceEqual(second.Steps)
        && Pairwise(first.StartPointings, second.StartPointings, Agree)
        && Pairwise(first.EndPointings, second.EndPointings, Agree);

    private static bool Agree(Pass first, Pass second) =>
        first.Station == second.Station && first.FirstStep == second.FirstStep && Pairwise(first.Pointings, second.Pointings, Agree);

    private static bool Agree(Vector3 first, Vector3 second) => Agility.AngleDeg(first, second) <= PointingDeg;

    private static bool SameMoment(double firstSeconds, double secondSeconds) => Math.Abs(firstSeconds - secondSeconds) <= EdgeSeconds;

    private static bool Pairwise<T>(T[] first, T[] second, Func<T, T, bool> agree) =>
        first.Length == second.Length && first.Zip(second, agree).All(agrees => agrees);
}
