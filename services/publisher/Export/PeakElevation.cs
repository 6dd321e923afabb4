using Orbitflow.Contracts;
using Orbitflow.Flight;
using Orbitflow.Orbits;

namespace Orbitflow.Publisher;

/// <summary>The highest that a satellite stands over a site during an activity, which is seldom at a step of the grid.</summary>
internal static class PeakElevation
{
    /// <summary>No orbit rises and falls twice within two such steps, so each peak lies beside a sample that tops its neighbours.</summary>
    private const double LongestStepSeconds = 30;
    private const double ToleranceSeconds = 1e-4;

    public static double DegOf(FlownActivity activity, Horizon horizon)
    {
        var orbit = Propagators.For(activity.Satellite, horizon.Start);
        double ElevationDeg(double seconds) =>
            orbit.TryStateAt(seconds, out var state) ? activity.View.LookFrom(state, seconds)?.ElevationDeg ?? -90 : -90;
        var steps = Math.Max(1, (int)Math.Ceiling(activity.DurationSeconds / LongestStepSeconds));
        double SecondsAt(int step) => activity.StartSeconds + (activity.DurationSeconds * Math.Clamp(step, 0, steps) / steps);
        var samples = Enumerable.Range(0, steps + 1).Select(step => ElevationDeg(SecondsAt(step))).ToArray();
        return Enumerable.Range(0, steps + 1)
            .Where(step => samples[step] >= samples[Math.Max(0, step - 1)] && samples[step] >= samples[Math.Min(steps, step + 1)])
            .Max(step => Math.Max(samples[step], ElevationDeg(PeakSeconds(ElevationDeg, SecondsAt(step - 1), SecondsAt(step + 1)))));
    }

    /// <summary>Ternary search, which needs no slope: at the zenith the peak is a corner.</summary>
    public static double PeakSeconds(Func<double, double> height, double fromSeconds, double untilSeconds)
    {
        while (untilSeconds - fromSeconds > ToleranceSeconds)
        {
            var third = (untilSeconds - fromSeconds) / 3;
            if (height(fromSeconds + third) < height(untilSeconds - third))
            {
                fromSeconds += third;
            }
            else
            {
                untilSeconds -= third;
            }
        }

        return (fromSeconds + untilSeconds) / 2;
    }
}
