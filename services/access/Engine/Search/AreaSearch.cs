using Orbitflow.Artifacts;
using Orbitflow.Contracts;
using Orbitflow.Orders;

namespace Orbitflow.Access;

/// <summary>
/// Finds when a satellite has some of an area abeam, at a roll that the limits allow. These windows are for people to read: they
/// are rough to some seconds, and the graph finds the sweeps for itself.
/// </summary>
internal sealed class AreaSearch(Satellite satellite, SampledTrack track, Horizon horizon)
{
    private const double StepSeconds = 5;
    private const double LongestPauseSeconds = 60;
    private const int MostPointsOfPatch = 60;

    private readonly GroundScan scan = new(satellite, track, horizon, new(StepSeconds, horizon.DurationSeconds));

    public void AddWindows(WindowList windows, int index, Target area)
    {
        if (SweepLimits.Of(satellite, new()) is not { } camera)
        {
            return;
        }

        var halfViewDeg = camera.FieldOfViewDeg / 2;
        bool CanSweep(Crossing crossing) => Array.Exists(
            [crossing.RollDeg, crossing.RollDeg - halfViewDeg, crossing.RollDeg + halfViewDeg],
            rollDeg => scan.SinElevationOfSweep(area, crossing.Step, rollDeg) is not null);
        List<Interval> spans = [];
        foreach (var step in scan.Crossings(area, MostPointsOfPatch).GroupBy(crossing => crossing.Step).OrderBy(step => step.Key))
        {
            var seconds = step.Key * StepSeconds;
            if (!step.Any(CanSweep))
            {
                continue;
            }

            if (spans is [.., var last] && seconds - last.EndSeconds <= LongestPauseSeconds)
            {
                spans[^1] = last with { EndSeconds = seconds + StepSeconds };
            }
            else
            {
                spans.Add(new(seconds, seconds + StepSeconds));
            }
        }

        windows.Add(index, [.. spans]);
    }
}
