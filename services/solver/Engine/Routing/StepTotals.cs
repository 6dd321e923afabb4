using System.Runtime.CompilerServices;
using Orbitflow.Solver.Model;

namespace Orbitflow.Solver.Routing;

/// <summary>
/// Running totals of a figure over the steps of each of one satellite's windows, so that any arc's sum is one subtraction.
/// </summary>
internal sealed class StepTotals
{
    private double[] totals = [];
    private int[] stepZeroOfWindow = [];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Between(int window, int firstStep, int endStep) =>
        totals[stepZeroOfWindow[window] + endStep] - totals[stepZeroOfWindow[window] + firstStep];

    /// <param name="windows">The satellite's contact windows.</param>
    /// <param name="write">Given a window's index and its first step of setup, writes the figure of each step from there on.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Sum(ContactWindow[] windows, Action<int, int, Span<double>> write)
    {
        var length = windows.Sum(window => window.LastStep - FirstStepOf(window) + 1);
        totals = totals.Length < length ? new double[length * 2] : totals;
        stepZeroOfWindow = stepZeroOfWindow.Length < windows.Length ? new int[windows.Length * 2] : stepZeroOfWindow;
        for (int index = 0, place = 0; index < windows.Length; index++)
        {
            var firstStep = FirstStepOf(windows[index]);
            var own = totals.AsSpan(place, windows[index].LastStep - firstStep + 1);
            own[0] = 0;
            write(index, firstStep, own[1..]);
            for (var step = 1; step < own.Length; step++)
            {
                own[step] += own[step - 1];
            }

            stepZeroOfWindow[index] = place - firstStep;
            place += own.Length;
        }
    }

    private static int FirstStepOf(ContactWindow window) => Math.Max(0, window.FirstStep - window.Pool.SetupSteps);
}
