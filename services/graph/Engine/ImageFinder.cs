using System.Buffers;
using System.Numerics;
using Orbitflow.Artifacts;
using Orbitflow.Contracts;
using Orbitflow.Orbits;

namespace Orbitflow.Graph;

/// <summary>Finds one satellite's image nodes: each step at which it can begin an image of a point, in each mode.</summary>
/// <param name="mission">With its targets.</param>
/// <param name="targetsKm">Their Earth-fixed positions.</param>
/// <param name="sight">The satellite's.</param>
/// <param name="modes">In the order of their numbers. A satellite with no modes has one null.</param>
internal sealed class ImageFinder(Mission mission, Vec3[] targetsKm, LineOfSight sight, ImagingMode?[] modes)
{
    private readonly PlanningGrid grid = PlanningGrid.Of(mission);

    public double SecondsOf(int target, int mode) => modes[mode]?.DurationSeconds ?? mission.Targets[target].DurationSeconds;

    /// <returns>The nodes, and the mode of each if the satellite has modes.</returns>
    public (ImageNodes Nodes, byte[] Modes) In(SatelliteWindows windows)
    {
        List<Chance> chances =
        [
            .. from mode in Enumerable.Range(0, modes.Length)
            from window in windows.TargetsIn(mode)
            where mission.Targets[window.Site].Area is null
            let lastStep = grid.StepAtOrBefore(window.EndSeconds - SecondsOf(window.Site, mode))
            select new Chance(window.Site, mode, grid.StepAtOrAfter(window.StartSeconds), lastStep),
        ];
        var found = ArrayPool<Image>.Shared.Rent(chances.Sum(chance => Math.Max(0, chance.LastStep - chance.FirstStep + 1)));
        var count = 0;
        foreach (var (target, mode, firstStep, lastStep) in chances)
        {
            var (siteKm, seconds) = (targetsKm[target], SecondsOf(target, mode));
            for (var step = firstStep; step <= lastStep; step++)
            {
                var start = sight.AtStep(siteKm, step);
                if (sight.TryFollow(siteKm, step, start, seconds, out var end))
                {
                    found[count++] = new(target, (byte)mode, step, lastStep, start, end);
                }
            }
        }

        var nodes = InStepOrder(found.AsSpan(0, count), lasting: chances.Exists(chance => SecondsOf(chance.Target, chance.Mode) > 0));
        ArrayPool<Image>.Shared.Return(found);
        return nodes;
    }

    /// <summary>A counting sort, which keeps the order of those on one step.</summary>
    private (ImageNodes, byte[]) InStepOrder(ReadOnlySpan<Image> images, bool lasting)
    {
        var places = new int[grid.LastStep + 2];
        foreach (var image in images)
        {
            places[image.Step + 1]++;
        }

        for (var step = 1; step < places.Length; step++)
        {
            places[step] += places[step - 1];
        }

        var count = images.Length;
        var nodes = new ImageNodes(new int[count], new int[count], new Vector3[count], new Vector3[lasting ? count : 0], new int[count]);
        var imageModes = new byte[count];
        foreach (var image in images)
        {
            var n = places[image.Step]++;
            (nodes.Targets[n], nodes.Steps[n], nodes.StartPointings[n], imageModes[n]) =
                (image.Target, image.Step, image.Start, image.Mode);
            nodes.BackboneSteps[n] = BackbonePruning.EarliestStepAfterImage(image.Step, image.LastStep);
            if (lasting)
            {
                nodes.EndPointings[n] = image.End;
            }
        }

        return (nodes, modes is [null] ? [] : imageModes);
    }

    private readonly record struct Chance(int Target, int Mode, int FirstStep, int LastStep);

    private readonly record struct Image(int Target, byte Mode, int Step, int LastStep, Vector3 Start, Vector3 End);
}
