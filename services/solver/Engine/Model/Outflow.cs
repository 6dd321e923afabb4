using System.Runtime.CompilerServices;
using Orbitflow.Artifacts;

namespace Orbitflow.Solver.Model;

/// <summary>The most that a steered antenna could have sent by each step, on the fastest of some links and never short of data.</summary>
internal sealed class Outflow
{
    private readonly double[] totalsMegabytes;
    private readonly double stepSeconds;

    public Outflow(PlanningGrid grid, IEnumerable<LinkPiece> links)
    {
        stepSeconds = grid.StepSeconds;
        totalsMegabytes = new double[grid.LastStep + 2];
        var ofEachStep = totalsMegabytes.AsSpan(1);
        foreach (var link in links)
        {
            var end = Math.Min(ofEachStep.Length, grid.StepAtOrAfter(link.EndSeconds));
            for (var step = Math.Max(0, grid.StepAtOrBefore(link.StartSeconds)); step < end; step++)
            {
                ofEachStep[step] = Math.Max(ofEachStep[step], link.Rate.MegabytesBetween(grid.SecondsAt(step), grid.SecondsAt(step + 1)));
            }
        }

        for (var step = 1; step < totalsMegabytes.Length; step++)
        {
            totalsMegabytes[step] += totalsMegabytes[step - 1];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double MegabytesBy(double seconds)
    {
        var steps = Math.Clamp(seconds / stepSeconds, 0, totalsMegabytes.Length - 1);
        var before = Math.Min((int)steps, totalsMegabytes.Length - 2);
        return double.Lerp(totalsMegabytes[before], totalsMegabytes[before + 1], steps - before);
    }
}
