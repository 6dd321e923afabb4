using Orbitflow.Contracts;
using Orbitflow.Orbits;
using Orbitflow.Orders;

namespace Orbitflow.Artifacts;

/// <summary>A lattice point comes abeam in a step, at a roll.</summary>
public readonly record struct Crossing(int Step, int Point, double Seconds, double RollDeg);

/// <summary>Follows the plane square to one satellite's ground track over the Earth, step by step. It serves one thread.</summary>
public sealed class GroundScan(Satellite satellite, SampledTrack track, Horizon horizon, PlanningGrid grid)
{
    private readonly Dictionary<int, (SatelliteAxes Axes, Vec3 Sun)> moments = [];

    /// <summary>Stretches of about one sample of the track each, with a ball that holds the satellite throughout.</summary>
    private List<(int FirstStep, int LastStep, Vec3 MiddleKm, double StrayKm)> Legs => field ??= [.. track.Pieces().SelectMany(LegsOf)];

    public SatelliteAxes AxesAt(int step) => At(step).Axes;

    public double GmstRadiansAt(double seconds) => Earth.GmstRadians(horizon.Start, seconds);

    /// <summary>Whether one solution of the orbit holds from this step to the next.</summary>
    public bool IsKnownAfter(int step) =>
        track.Pieces().Select(StepsOf).Any(piece => piece.First <= step && step < piece.Last);

    /// <summary>Each time that a point comes abeam with the satellite above its horizon, and near enough to be swept.</summary>
    /// <param name="area">The order.</param>
    /// <param name="mostPointsOfPatch">Thins the lattice, for a rough answer.</param>
    public IEnumerable<Crossing> Crossings(Target area, int mostPointsOfPatch = int.MaxValue)
    {
        var lattice = Lattice.Of(area);
        var widestDeg = Math.Min(satellite.MaxOffNadirDeg ?? 90, Math.Min(area.MaxOffNadirDeg ?? 90, 90 - area.MinElevationDeg + 1))
            + (satellite.Camera!.FieldOfViewDeg!.Value / 2);
        foreach (var (firstStep, lastStep, middleKm, strayKm) in Legs)
        {
            var reachKm = SlantRangeKm(middleKm.Length + strayKm, widestDeg) + strayKm;
            foreach (var patch in lattice.Patches.Where(patch => (patch.CentreKm - middleKm).Length <= reachKm + patch.RadiusKm))
            {
                var stride = 1 + ((patch.Points.Length - 1) / mostPointsOfPatch);
                for (var step = firstStep; step < lastStep; step++)
                {
                    var (before, after) = (AxesAt(step), AxesAt(step + 1));
                    if (before.KmAheadTo(patch.CentreKm) < -patch.RadiusKm || after.KmAheadTo(patch.CentreKm) > patch.RadiusKm)
                    {
                        continue;
                    }

                    for (var index = 0; index < patch.Points.Length; index += stride)
                    {
                        if (CrossingOf(lattice, patch.Points[index], step, before, after) is { } crossing
                            && Math.Abs(crossing.RollDeg) <= widestDeg)
                        {
                            yield return crossing;
                        }
                    }
                }
            }
        }
    }

    /// <summary>The sine of the satellite's elevation from the ground under its boresight. Null if a limit fails there.</summary>
    public double? SinElevationOfSweep(Target area, int step, double rollDeg)
    {
        var (axes, sun) = At(step);
        var seconds = grid.SecondsAt(step);
        if (Earth.SurfaceHitKm(axes.PositionKm, axes.Boresight(rollDeg)) is not { } groundKm
            || seconds < horizon.SecondsTo(area.Start ?? horizon.Start) - PlanningGrid.ToleranceSeconds
            || seconds > horizon.SecondsTo(area.End ?? horizon.End) + PlanningGrid.ToleranceSeconds)
        {
            return null;
        }

        var view = new BoresightView(axes, rollDeg, groundKm, sun, horizon.At(seconds));
        return view.Keeps(satellite, area) ? view.SinElevation : null;
    }

    /// <summary>To the ground at an angle off nadir, or to the horizon if that is nearer. The Earth is taken at its smallest.</summary>
    private static double SlantRangeKm(double radiusKm, double offNadirDeg)
    {
        const double PolarRadiusKm = 6356;
        var missKm = Math.Min(PolarRadiusKm, radiusKm * double.SinPi(Math.Min(90, offNadirDeg) / 180));
        double LegKm(double hypotenuseKm) => Math.Sqrt(Math.Max(0, (hypotenuseKm * hypotenuseKm) - (missKm * missKm)));
        return LegKm(radiusKm) - LegKm(PolarRadiusKm);
    }

    private (int First, int Last) StepsOf(SampledTrack piece) => (
        grid.StepAtOrAfter(piece.StartSeconds),
        Math.Min(grid.LastStep, grid.StepAtOrBefore(piece.StartSeconds + ((piece.PositionsKm.Length - 1) * piece.StepSeconds))));

    private IEnumerable<(int, int, Vec3, double)> LegsOf(SampledTrack piece)
    {
        const double FastestKmPerSec = 12;
        var (first, last) = StepsOf(piece);
        var stride = Math.Max(1, (int)(30 / grid.StepSeconds));
        for (var step = first; step < last; step += stride)
        {
            var end = Math.Min(last, step + stride);
            var middleSeconds = grid.SecondsAt(step + end) / 2;
            var middleKm = piece.PositionKmAt(middleSeconds).TurnedAboutZ(-GmstRadiansAt(middleSeconds));
            yield return (step, end, middleKm, FastestKmPerSec * grid.SecondsAt(end - step) / 2);
        }
    }

    private Crossing? CrossingOf(Lattice lattice, int point, int step, in SatelliteAxes before, in SatelliteAxes after)
    {
        var placeKm = lattice.PositionsKm[point];
        var (aheadKm, behindKm) = (before.KmAheadTo(placeKm), -after.KmAheadTo(placeKm));
        if (aheadKm < 0 || behindKm <= 0)
        {
            return null;
        }

        var seconds = grid.SecondsAt(step) + (grid.StepSeconds * aheadKm / (aheadKm + behindKm));
        var abeam = AxesAtSeconds(seconds);
        return (abeam.PositionKm - placeKm).Dot(lattice.Ups[point]) > 0 ? new(step, point, seconds, abeam.RollDegTo(placeKm)) : null;
    }

    private SatelliteAxes AxesAtSeconds(double seconds) => SatelliteAxes.OfTeme(track.StateAt(seconds), GmstRadiansAt(seconds));

    private (SatelliteAxes Axes, Vec3 Sun) At(int step)
    {
        if (!moments.TryGetValue(step, out var moment))
        {
            var seconds = grid.SecondsAt(step);
            moment = (AxesAtSeconds(seconds), Sun.DirectionTeme(horizon.Start, seconds).TurnedAboutZ(-GmstRadiansAt(seconds)));
            moments[step] = moment;
        }

        return moment;
    }
}
