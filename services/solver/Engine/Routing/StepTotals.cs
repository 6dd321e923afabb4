using System.Runtime.CompilerServices;
using Orbitflow.Solver.Model;

namespace Orbitflow.Solver.Routing;

/// <summary>Running totals of a figure over the steps of each of one satellite's runs, so that any arc's sum is one subtraction.</summary>
internal sealed class StepTotals
{
    private double[] totals = [];
    private int[] stepZeroOfRun = [];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Between(int run, int firstStep, int endStep) =>
        totals[stepZeroOfRun[run] + endStep] - totals[stepZeroOfRun[run] + firstStep];

    /// <param name="runs">The satellite's.</param>
    /// <param name="write">Given a run's index and its first step of setup, writes the figure of each step from there on.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Sum(ContactRun[] runs, Action<int, int, Span<double>> write)
    {
        var length = runs.Sum(run => run.LastStep - FirstStepOf(run) + 1);
        totals = totals.Length < length ? new double[length * 2] : totals;
        stepZeroOfRun = stepZeroOfRun.Length < runs.Length ? new int[runs.Length * 2] : stepZeroOfRun;
        for (int index = 0, place = 0; index < runs.Length; index++)
        {
            var firstStep = FirstStepOf(runs[index]);
            var own = totals.AsSpan(place, runs[index].LastStep - firstStep + 1);
            own[0] = 0;
            write(index, firstStep, own[1..]);
            for (var step = 1; step < own.Length; step++)
            {
                own[step] += own[step - 1];
            }

            stepZeroOfRun[index] = place - firstStep;
            place += own.Length;
        }
    }

    private static int FirstStepOf(ContactRun run) => Math.Max(0, run.FirstStep - run.Pool.SetupSteps);
}
