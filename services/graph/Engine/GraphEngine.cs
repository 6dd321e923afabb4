using System.Buffers;
using System.Numerics;
using System.Runtime.InteropServices;
using Orbitflow.Artifacts;
using Orbitflow.Contracts;
using Orbitflow.Orbits;
using Orbitflow.Orders;

namespace Orbitflow.Graph;

/// <summary>
/// Turns a satellite's windows into nodes on the planning grid (Cox et al. 2022, section 3). Safe to share between threads.
/// </summary>
public sealed class GraphEngine(Mission mission)
{
    /// <summary>Part of every stored graph's key: raise it when the same inputs would give another graph.</summary>
    public const int Version = 1;

    private readonly PlanningGrid grid = PlanningGrid.Of(mission);
    private readonly TurningEarth earth = new(mission);
    private readonly Vec3[] targetsKm = [.. mission.Targets.Select(Earth.FixedPositionKm)];
    private readonly double[] durationsSeconds = [.. mission.Targets.Select(target => target.DurationSeconds)];
    private readonly (int Index, Target Item)[] areas = [.. mission.Targets.Index().Where(target => target.Item.Area is not null)];

    /// <summary>What graphs depend on in the mission, beyond what their windows do.</summary>
    public static byte[] Fingerprint(Mission mission) =>
        Bytes([mission.Planning.StepSeconds, .. mission.Targets.Select(target => target.DurationSeconds)]);

    /// <summary>What a graph depends on in its satellite, beyond what its windows do.</summary>
    public static byte[] Fingerprint(Satellite satellite)
    {
        var agility = Agility.Of(satellite);
        var pointing = satellite.InitialPointing ?? [];
        var figures = Bytes([agility.RateDegPerSec, agility.AccelDegPerSec2, agility.SettleSeconds, TrackRate(satellite), .. pointing]);
        return satellite.SteeredAntenna == true ? [.. figures, 1] : figures;
    }

    public SatelliteGraph Build(Satellite satellite, SatelliteWindows windows)
    {
        var sight = new LineOfSight(earth, windows.Track, grid, TrackRate(satellite));
        var images = ImagesIn(areas.Length == 0 ? windows.Targets : Array.FindAll(windows.Targets, IsOfAPoint), sight);
        var isSteered = satellite.SteeredAntenna == true;
        Pass[] passes = [.. windows.Stations.SelectMany(window => PassesIn(window, sight, isSteered)).OrderBy(pass => pass.FirstStep)];
        var strips = StripsOf(satellite, windows.Track, sight);
        new BackbonePruning(grid, Agility.Of(satellite), images, isSteered ? [] : passes, strips).Apply(durationsSeconds);
        var initial = satellite.InitialPointing is [var x, var y, var z] ? LineOfSight.Narrow(new Vec3(x, y, z)) : sight.NadirAtStart();
        return new(satellite.Id, initial, images, passes, windows.Eclipses) { Strips = strips };
    }

    private bool IsOfAPoint(AccessWindow window) => mission.Targets[window.Site].Area is null;

    private SweepStrip[] StripsOf(Satellite satellite, SampledTrack track, LineOfSight sight)
    {
        if (areas.Length == 0 || SweepLimits.Of(satellite, mission.Planning) is not { } camera)
        {
            return [];
        }

        var builder = new StripBuilder(new(satellite, track, mission.Horizon, grid), camera, grid, sight);
        var allowed = areas.Where(area => area.Item.Satellites?.Contains(satellite.Id) != false);
        return [.. allowed.SelectMany(area => builder.Over(area.Item, area.Index))];
    }

    private ImageNodes ImagesIn(AccessWindow[] windows, LineOfSight sight)
    {
        var found = ArrayPool<Image>.Shared.Rent(windows.Sum(window => Math.Max(0, LastImageStep(window) - FirstStep(window) + 1)));
        var count = 0;
        foreach (var window in windows)
        {
            var (siteKm, lastStep) = (targetsKm[window.Site], LastImageStep(window));
            for (var step = FirstStep(window); step <= lastStep; step++)
            {
                var start = sight.AtStep(siteKm, step);
                if (sight.TryFollow(siteKm, step, start, durationsSeconds[window.Site], out var end))
                {
                    found[count++] = new(window.Site, step, lastStep, start, end);
                }
            }
        }

        var nodes = InStepOrder(found.AsSpan(0, count), lasting: Array.Exists(windows, window => durationsSeconds[window.Site] > 0));
        ArrayPool<Image>.Shared.Return(found);
        return nodes;
    }

    private int FirstStep(AccessWindow window) => grid.StepAtOrAfter(window.StartSeconds);

    private int LastImageStep(AccessWindow window) => grid.StepAtOrBefore(window.EndSeconds - durationsSeconds[window.Site]);

    /// <summary>A counting sort, which keeps the order of those on one step.</summary>
    private ImageNodes InStepOrder(ReadOnlySpan<Image> images, bool lasting)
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
        foreach (var image in images)
        {
            var n = places[image.Step]++;
            (nodes.Targets[n], nodes.Steps[n], nodes.StartPointings[n]) = (image.Target, image.Step, image.Start);
            nodes.BackboneSteps[n] = BackbonePruning.EarliestStepAfterImage(image.Step, image.LastStep);
            if (lasting)
            {
                nodes.EndPointings[n] = image.End;
            }
        }

        return nodes;
    }

    /// <summary>A window gives more than one pass where the station crosses the sky too fast for the body to track.</summary>
    private IEnumerable<Pass> PassesIn(AccessWindow window, LineOfSight sight, bool isSteered)
    {
        var station = mission.Stations[window.Site];
        var siteKm = Earth.FixedPositionKm(station);
        var relay = station.IsRelay ? Propagators.ForRelay(station, mission.Horizon.Start) : null;
        Vector3 PointingAt(int step) => relay is null ? sight.AtStep(siteKm, step) : sight.AtStep(relay, step);
        var lastStep = grid.StepAtOrBefore(window.EndSeconds);
        var pointings = new List<Vector3>();
        for (var step = FirstStep(window); step <= lastStep; step++)
        {
            pointings.Add(PointingAt(step));
            if (step == lastStep || !(isSteered || sight.CanTrack(pointings[^1], PointingAt(step + 1), grid.StepSeconds)))
            {
                if (pointings.Count > 1)
                {
                    yield return new(window.Site, step + 1 - pointings.Count, [.. pointings], new int[pointings.Count]);
                }

                pointings.Clear();
            }
        }
    }

    private static double TrackRate(Satellite satellite) => satellite.MaxTrackDegPerSec ?? satellite.MaxSlewDegPerSec;

    private static byte[] Bytes(double[] values) => MemoryMarshal.AsBytes(values.AsSpan()).ToArray();

    private readonly record struct Image(int Target, int Step, int LastStep, Vector3 Start, Vector3 End);
}
