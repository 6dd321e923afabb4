using System.Numerics;
using Orbitflow.Artifacts;
using Orbitflow.Contracts;
using Orbitflow.Orders;

namespace Orbitflow.Graph;

/// <summary>Finds the strips in which one satellite can sweep an area: one for each pass and roll that covers some of it.</summary>
internal sealed class StripBuilder(GroundScan scan, SweepLimits camera, PlanningGrid grid, LineOfSight sight)
{
    /// <summary>Keeps a point on the very edge of the swath, whatever the rounding.</summary>
    private const double ToleranceDeg = 1e-9;

    private readonly int fewestSteps = Math.Max(1, grid.StepAtOrAfter(camera.MinSeconds));
    private readonly int mostSteps = grid.StepAtOrBefore(Math.Min(camera.MaxSeconds, grid.HorizonSeconds));

    public IEnumerable<SweepStrip> Over(Target area, int index)
    {
        var byRoll = new SortedDictionary<int, List<(int Step, int Point)>>();
        foreach (var crossing in mostSteps >= fewestSteps ? scan.Crossings(area) : [])
        {
            var halfViewDeg = (camera.FieldOfViewDeg / 2) + ToleranceDeg;
            var lastRoll = (int)Math.Floor((crossing.RollDeg + halfViewDeg) / camera.RollStepDeg);
            for (var roll = (int)Math.Ceiling((crossing.RollDeg - halfViewDeg) / camera.RollStepDeg); roll <= lastRoll; roll++)
            {
                if (!byRoll.TryGetValue(roll, out var covered))
                {
                    byRoll[roll] = covered = [];
                }

                covered.Add((crossing.Step, crossing.Point));
            }
        }

        return byRoll.SelectMany(roll => StripsAt(area, index, Math.Round(roll.Key * camera.RollStepDeg, 9), roll.Value));
    }

    private IEnumerable<SweepStrip> StripsAt(Target area, int index, double rollDeg, List<(int Step, int Point)> covered)
    {
        covered.Sort();
        var pointsByStep = covered.ToLookup(each => each.Step, each => each.Point);
        foreach (var (first, last) in SpansAround([.. pointsByStep.Select(step => step.Key)]))
        {
            List<(Vector3 Pointing, float SinElevation)> moments = [];
            for (var step = first; step <= last + 1; step++)
            {
                var moment = step <= last ? MomentAt(area, step, rollDeg) : null;
                var goesOn = moment is { } next && moments.Count > 0 && scan.IsKnownAfter(step - 1)
                    && sight.CanTrackAfter(step - 1, moments[^1].Pointing, next.Pointing);
                if (!goesOn)
                {
                    if (moments.Count > fewestSteps && Strip(index, rollDeg, step - moments.Count, moments, pointsByStep) is { } strip)
                    {
                        yield return strip;
                    }

                    moments.Clear();
                }

                moments.AddRange(moment is { } held ? [held] : []);
            }
        }
    }

    /// <summary>The moments of every sweep that could begin and end over the area, or that is as short as it may be.</summary>
    private IEnumerable<(int First, int Last)> SpansAround(int[] coveringSteps)
    {
        var first = 0;
        for (var next = 1; next <= coveringSteps.Length; next++)
        {
            if (next == coveringSteps.Length || coveringSteps[next] - coveringSteps[next - 1] >= mostSteps + fewestSteps)
            {
                yield return (
                    Math.Max(0, coveringSteps[first] + 1 - fewestSteps), Math.Min(grid.LastStep, coveringSteps[next - 1] + fewestSteps));
                first = next;
            }
        }
    }

    private (Vector3 Pointing, float SinElevation)? MomentAt(Target area, int step, double rollDeg)
    {
        if (!(scan.IsKnownAfter(step) || scan.IsKnownAfter(step - 1)) || scan.SinElevationOfSweep(area, step, rollDeg) is not { } sine)
        {
            return null;
        }

        var boresight = scan.AxesAt(step).Boresight(rollDeg).TurnedAboutZ(scan.GmstRadiansAt(grid.SecondsAt(step)));
        return (LineOfSight.Narrow(boresight), (float)sine);
    }

    /// <summary>Null if it covers nothing.</summary>
    private static SweepStrip? Strip(
        int index, double rollDeg, int firstStep, List<(Vector3 Pointing, float SinElevation)> moments, ILookup<int, int> pointsByStep)
    {
        List<int> points = [];
        var pointsBefore = new int[moments.Count];
        for (var moment = 1; moment < moments.Count; moment++)
        {
            points.AddRange(pointsByStep[firstStep + moment - 1]);
            pointsBefore[moment] = points.Count;
        }

        return points.Count == 0 ? null : new(
            index,
            rollDeg,
            firstStep,
            [.. moments.Select(moment => moment.Pointing)],
            [.. moments.Select(moment => moment.SinElevation)],
            new int[moments.Count],
            pointsBefore,
            [.. points]);
    }
}
