using System.Numerics;
using Orbitflow.Artifacts;

namespace Orbitflow.Graph;

/// <summary>
/// Lossless pruning. For each node it finds a step from which every later node can be reached; one edge to the backbone
/// then stands for all those slews. Erring towards a later step only keeps more edges.
/// </summary>
internal sealed class BackbonePruning
{
    private const int LongestOwnWindowSteps = 64;
    private const int MostPointingsTriedSingly = 8;
    private const float CosineMargin = 2e-6f;

    private readonly PlanningGrid grid;
    private readonly Agility agility;
    private readonly ImageNodes images;

    /// <summary>The passes and the strips: pointings at consecutive steps, at any of which an activity may begin or end.</summary>
    private readonly (int FirstStep, Vector3[] Pointings, int[] BackboneSteps)[] runs;
    private readonly int[] steps;
    private readonly Cone[] cones;
    private readonly Dictionary<double, (float Sin, float Cos)[]> reachByDuration = [];

    public BackbonePruning(PlanningGrid grid, Agility agility, ImageNodes images, Pass[] passes, SweepStrip[] strips)
    {
        this.grid = grid;
        this.agility = agility;
        this.images = images;
        runs =
        [
            .. passes.Select(pass => (pass.FirstStep, pass.Pointings, pass.BackboneSteps)),
            .. strips.Select(strip => (strip.FirstStep, strip.Pointings, strip.BackboneSteps)),
        ];
        int[] nodeSteps = [.. images.Steps, .. runs.SelectMany(run => Enumerable.Range(run.FirstStep, run.Pointings.Length))];
        Vector3[] pointings = [.. images.StartPointings, .. runs.SelectMany(run => run.Pointings)];
        Array.Sort(nodeSteps, pointings);
        var (distinctSteps, stepCones) = (new List<int>(), new List<Cone>());
        for (int first = 0, end = 1; end <= nodeSteps.Length; end++)
        {
            if (end == nodeSteps.Length || nodeSteps[end] != nodeSteps[first])
            {
                distinctSteps.Add(nodeSteps[first]);
                stepCones.Add(Cone.Around(new(pointings, first, end - first)));
                first = end;
            }
        }

        (steps, cones) = ([.. distinctSteps], [.. stepCones]);
    }

    /// <summary>The backbone waits for an image's own window to close, or it would lead straight back to the same target.</summary>
    public static int EarliestStepAfterImage(int step, int windowLastStep) => Math.Min(windowLastStep, step + LongestOwnWindowSteps) + 1;

    public void Apply(Func<int, double> secondsOfImage)
    {
        for (var n = 0; n < images.Steps.Length; n++)
        {
            images.BackboneSteps[n] = BackboneStep(images.EndPointing(n), images.Steps[n], secondsOfImage(n), images.BackboneSteps[n]);
        }

        foreach (var (firstStep, pointings, backboneSteps) in runs)
        {
            for (var n = 0; n < pointings.Length; n++)
            {
                backboneSteps[n] = BackboneStep(pointings[n], firstStep + n, 0, firstStep + n + 1);
            }
        }
    }

    private int BackboneStep(Vector3 pointing, int step, double durationSeconds, int earliestStep)
    {
        earliestStep = Math.Max(earliestStep, step + grid.StepAtOrAfter(durationSeconds + agility.SettleSeconds));
        var reach = ReachByStepsAfter(durationSeconds);
        var found = Array.BinarySearch(steps, step + reach.Length);
        for (var later = (found < 0 ? ~found : found) - 1; later >= 0 && steps[later] >= earliestStep; later--)
        {
            if (!cones[later].IsWithin(pointing, reach[steps[later] - step]))
            {
                return steps[later] + 1;
            }
        }

        return earliestStep;
    }

    /// <summary>The widest turn possible by each step after a node's start, until any turn is.</summary>
    private (float Sin, float Cos)[] ReachByStepsAfter(double durationSeconds)
    {
        if (!reachByDuration.TryGetValue(durationSeconds, out var reach))
        {
            reach = new (float, float)[grid.StepAtOrAfter(Math.Min(durationSeconds + agility.LongestSeconds, grid.HorizonSeconds)) + 1];
            for (var after = 0; after < reach.Length; after++)
            {
                var degrees = Math.Clamp(agility.ReachDeg(grid.SecondsAt(after) - durationSeconds), 0, 180);
                reach[after] = MathF.SinCos((float)double.DegreesToRadians(degrees));
            }

            reachByDuration[durationSeconds] = reach;
        }

        return reach;
    }

    /// <summary>Holds every pointing of one step, so that a single test usually answers for them all.</summary>
    private readonly record struct Cone(Vector3 Axis, float SinRadius, float CosRadius, ArraySegment<Vector3> Pointings)
    {
        public static Cone Around(ArraySegment<Vector3> pointings)
        {
            var sum = Vector3.Zero;
            foreach (var pointing in pointings)
            {
                sum += pointing;
            }

            var axis = sum.Length() > 1e-3f ? Vector3.Normalize(sum) : pointings[0];
            var cos = 1f;
            foreach (var pointing in pointings)
            {
                cos = Math.Min(cos, Vector3.Dot(axis, pointing) - CosineMargin);
            }

            return new(axis, MathF.Sqrt(Math.Max(0, 1 - (cos * cos))), cos, pointings);
        }

        public bool IsWithin(Vector3 from, (float Sin, float Cos) reach)
        {
            if (reach.Cos <= -1
                || (reach.Cos < CosRadius && Vector3.Dot(from, Axis) >= (reach.Cos * CosRadius) + (reach.Sin * SinRadius) + CosineMargin))
            {
                return true;
            }

            if (Pointings.Count > MostPointingsTriedSingly)
            {
                return false;
            }

            foreach (var pointing in Pointings.AsSpan())
            {
                if (Vector3.Dot(from, pointing) < reach.Cos + CosineMargin)
                {
                    return false;
                }
            }

            return true;
        }
    }
}
