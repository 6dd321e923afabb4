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
        var keepOut = satellite.Attitude is { } attitude ? Bytes([attitude.SunKeepOutDeg, double.NaN]) : [];
        return satellite.SteeredAntenna == true ? [.. figures, .. keepOut, 1] : [.. figures, .. keepOut];
    }

    public SatelliteGraph Build(Satellite satellite, SatelliteWindows windows)
    {
        var body = satellite.Attitude is { } attitude ? new BodyLimits(attitude, windows.Track, mission.Horizon, grid) : null;
        var sight = new LineOfSight(earth, windows.Track, grid, TrackRate(satellite), body);
        var modes = ModeView.NamesOf(satellite);
        var finder = new ImageFinder(mission, targetsKm, sight, Array.ConvertAll(modes, name => ModeView.ModeOf(satellite, name)));
        var (images, imageModes) = finder.In(windows);
        var isSteered = satellite.SteeredAntenna == true;
        Pass[] passes = [.. windows.Stations.SelectMany(window => PassesIn(window, sight, isSteered)).OrderBy(pass => pass.FirstStep)];
        var byMode = modes.SelectMany(
            (name, mode) => StripsOf(satellite, name, windows.Track, sight).Select(strip => (Strip: strip, Mode: (byte)mode))).ToList();
        SweepStrip[] strips = [.. byMode.Select(each => each.Strip)];
        var initial = satellite.InitialPointing is [var x, var y, var z] ? LineOfSight.Narrow(new Vec3(x, y, z)) : sight.NadirAtStart();
        var graph = new SatelliteGraph(satellite.Id, initial, images, passes, windows.Eclipses)
        {
            Strips = strips,
            ImageModes = imageModes,
            StripModes = satellite.Modes is null ? [] : [.. byMode.Select(each => each.Mode)],
        };
        new BackbonePruning(grid, Agility.Of(satellite), images, isSteered ? [] : passes, strips)
            .Apply(node => finder.SecondsOf(images.Targets[node], graph.ModeOfImage(node)));
        return graph;
    }

    /// <summary>
    /// Whether equal windows give equal graphs in both missions: the later one has the same sites, and perhaps more points.
    /// </summary>
    internal static bool OnlyAddsPoints(Mission earlier, Mission later)
    {
        static bool IsInPlace(Site one, Site other) =>
            one.Lat == other.Lat && one.Lon == other.Lon && one.AltitudeMeters == other.AltitudeMeters;
        static bool IsSameTarget(Target one, Target other) => one.Area is null && other.Area is null
            ? IsInPlace(one, other) && one.DurationSeconds == other.DurationSeconds
            : one == other;
        static bool IsSameStation(Station one, Station other) => one.IsRelay || other.IsRelay ? one == other : IsInPlace(one, other);
        return earlier.Horizon == later.Horizon && earlier.Planning.StepSeconds == later.Planning.StepSeconds
            && earlier.Targets.Count <= later.Targets.Count && earlier.Stations.Count == later.Stations.Count
            && earlier.Targets.Zip(later.Targets, IsSameTarget).All(same => same)
            && earlier.Stations.Zip(later.Stations, IsSameStation).All(same => same)
            && later.Targets.Skip(earlier.Targets.Count).All(added => added.Area is null);
    }

    private IEnumerable<SweepStrip> StripsOf(Satellite satellite, string? mode, SampledTrack track, LineOfSight sight)
    {
        var inMode = ModeView.InMode(satellite, mode);
        if (areas.Length == 0 || SweepLimits.Of(inMode, mission.Planning) is not { } camera)
        {
            return [];
        }

        var builder = new StripBuilder(new(inMode, track, mission.Horizon, grid), camera, grid, sight);
        return areas.Where(area => area.Item.Satellites?.Contains(satellite.Id) != false && ModeView.ShareOf(area.Item, mode) is not null)
            .SelectMany(area => builder.Over(ModeView.InMode(area.Item, ModeView.ModeOf(satellite, mode)), area.Index));
    }

    /// <summary>
    /// A window gives more than one pass where the station crosses the sky too fast for the body to track, or passes the Sun.
    /// </summary>
    private IEnumerable<Pass> PassesIn(AccessWindow window, LineOfSight sight, bool isSteered)
    {
        var station = mission.Stations[window.Site];
        var siteKm = Earth.FixedPositionKm(station);
        var relay = station.IsRelay ? Propagators.ForRelay(station, mission.Horizon.Start) : null;
        Vector3 PointingAt(int step) => relay is null ? sight.AtStep(siteKm, step) : sight.AtStep(relay, step);
        var lastStep = grid.StepAtOrBefore(window.EndSeconds);
        var pointings = new List<Vector3>();
        for (var step = grid.StepAtOrAfter(window.StartSeconds); step <= lastStep; step++)
        {
            pointings.Add(PointingAt(step));
            if (step == lastStep || !(isSteered || sight.CanTrackAfter(step, pointings[^1], PointingAt(step + 1))))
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
}
