using System.Runtime.InteropServices;
using Orbitflow.Artifacts;
using Orbitflow.Contracts;
using Orbitflow.Orders;

namespace Orbitflow.Solver.Model;

/// <summary>A sweep's roll, and its stretch of the table's points.</summary>
internal readonly record struct Sweep(double RollDeg, int FirstPoint, int EndPoint);

/// <summary>
/// One satellite's sweeps, and the lattice points that they could add to. It holds only the sweeps that begin and end on such points,
/// or are as short as a sweep may be: any other is one of these with idle steps added.
/// </summary>
internal sealed class SweepTable
{
    public List<Sweep> Sweeps { get; } = [];

    /// <summary>The areas that the table has points of.</summary>
    public HashSet<AreaRequest> Areas { get; } = [];

    /// <summary>The points that each strip crosses in turn, as indexes into the points of all areas.</summary>
    public List<int> Points { get; } = [];

    /// <summary>For each of <see cref="Points"/>, the most that any sweep over it in that strip could add to the objective.</summary>
    public List<float> MostGains { get; } = [];

    public ReadOnlySpan<int> PointsOf(in Node sweep) => CollectionsMarshal.AsSpan(Points)[RangeOf(sweep)];

    public ReadOnlySpan<float> MostGainsOf(in Node sweep) => CollectionsMarshal.AsSpan(MostGains)[RangeOf(sweep)];

    /// <summary>Adds a strip's points, and gives the nodes of the sweeps in it that are admitted.</summary>
    public List<Node> Add(SweepStrip strip, byte mode, Problem problem, Spacecraft craft, ImageAdmission admission)
    {
        var (grid, camera) = (craft.Grid, craft.Sensors[mode].Sweeps!);
        var pointsBefore = AddPoints(strip, craft.Sensors[mode], problem, craft);
        var fewestSteps = Math.Max(1, grid.StepAtOrAfter(camera.MinSeconds));
        var mostSteps = grid.StepAtOrBefore(Math.Min(camera.MaxSeconds, grid.HorizonSeconds));
        bool Adds(int from, int to) => pointsBefore[to] > pointsBefore[from];
        List<Node> nodes = [];
        for (var first = 0; first + fewestSteps < pointsBefore.Length; first++)
        {
            for (var last = first + fewestSteps; last <= first + mostSteps && last < pointsBefore.Length; last++)
            {
                var node = NodeOf(strip, first, last, problem.Mission, craft, mode);
                var isTight = last == first + fewestSteps || (Adds(first, first + 1) && Adds(last - 1, last));
                var isAdmitted = Adds(first, last) && admission.TryAdmit(ref node, strip.Target, strip.RollDeg);
                if (isAdmitted && (isTight || node.WasPlanned || node.ServesPin))
                {
                    node.Detail = Sweeps.Count;
                    Sweeps.Add(new(strip.RollDeg, pointsBefore[first], pointsBefore[last]));
                    node.StabilityBonus = node.WasPlanned ? problem.StabilityBonus(MostGainsOf(node).ToArray().Sum()) : 0;
                    nodes.Add(node);
                }
            }
        }

        return nodes;
    }

    /// <summary>The node of the sweep between two moments of a strip.</summary>
    public static Node NodeOf(SweepStrip strip, int first, int last, Mission mission, Spacecraft craft, byte mode = 0)
    {
        var (area, grid) = (mission.Targets[strip.Target], craft.Grid);
        var sinElevation = (strip.SinElevations[(first + last) / 2] + strip.SinElevations[(first + last + 1) / 2]) / 2;
        return Node.At(NodeKind.Image, strip.FirstStep + first, grid.SecondsAt(strip.FirstStep + last)) with
        {
            Form = ImageForm.Sweep,
            In = strip.Pointings[first],
            Out = strip.Pointings[last],
            BackboneStep = strip.BackboneSteps[last],
            Mode = mode,
            Megabytes = craft.Sensors[mode].Sweeps!.MegabytesPerSecond * grid.SecondsAt(last - first),
            Share = (float)(craft.Sensors[mode].ShareOf(area) * area.Sharp(sinElevation)
                * area.Fresh(mission.Horizon.At(grid.SecondsAt(strip.FirstStep + first)))),
        };
    }

    private Range RangeOf(in Node sweep) => Sweeps[sweep.Detail].FirstPoint..Sweeps[sweep.Detail].EndPoint;

    /// <returns>How many points the table has by each of the strip's moments.</returns>
    private int[] AddPoints(SweepStrip strip, Sensor sensor, Problem problem, Spacecraft craft)
    {
        // A longer sweep over the same ground has its middle elsewhere, where the satellite stands a hair higher or lower.
        const double SinElevationMargin = 1e-3;
        var order = problem.Mission.Targets[strip.Target];
        var bestShare = sensor.ShareOf(order) * order.Sharp(Math.Min(1, strip.SinElevations.Max() + SinElevationMargin));
        var pointsBefore = new int[strip.Pointings.Length];
        pointsBefore[0] = Points.Count;
        for (var moment = 1; moment < pointsBefore.Length; moment++)
        {
            var seconds = craft.Grid.SecondsAt(strip.FirstStep + moment - 1);
            if (problem.Requests.At(strip.Target, seconds) is AreaRequest { IsOpen: true } area)
            {
                Areas.Add(area);
                var earliestSeconds = seconds + craft.Grid.StepSeconds - sensor.Sweeps!.MaxSeconds;
                var crossed = strip.Points[strip.PointsBefore[moment - 1]..strip.PointsBefore[moment]];
                foreach (var (point, gain) in area.MostGains(crossed, earliestSeconds, seconds, bestShare))
                {
                    Points.Add(area.FirstPoint + point);
                    MostGains.Add(MathF.BitIncrement((float)gain));
                }
            }

            pointsBefore[moment] = Points.Count;
        }

        return pointsBefore;
    }
}
