using System.Numerics;
using Orbitflow.Artifacts;
using Orbitflow.Contracts;
using Orbitflow.Solver.Model;

namespace Orbitflow.Bench;

/// <summary>
/// The plain way to plan, as a baseline: step by step, each satellite sends what it holds if an antenna is free, or else takes the
/// best image within reach. It knows nothing of batteries, health contacts, outages or pins.
/// </summary>
internal sealed class GreedyPlanner(Mission mission)
{
    private readonly PlanningGrid grid = PlanningGrid.Of(mission);
    private readonly bool[] imaged = new bool[mission.Targets.Count];
    private readonly double[][] antennasFreeSeconds = [.. mission.Stations.Select(station => new double[station.Antennas])];
    private readonly List<Activity> activities = [];

    public IReadOnlyList<Activity> Plan(SatelliteGraph[] graphs)
    {
        var fleet = mission.Satellites.Zip(graphs, (satellite, graph) => new Craft(satellite, graph)).ToList();
        for (var step = 0; step <= grid.LastStep; step++)
        {
            foreach (var craft in fleet)
            {
                _ = TrySend(craft, step) || TryImage(craft, step);
            }
        }

        return activities;
    }

    private bool TrySend(Craft craft, int step)
    {
        var seconds = grid.SecondsAt(step);
        foreach (var pass in craft.Graph.Passes.Where(pass => pass.FirstStep <= step && step < pass.LastStep && craft.HeldMegabytes > 0))
        {
            var station = mission.Stations[pass.Station];
            var rate = Math.Min(craft.Spec.DownlinkMbps, station.DownlinkMbps ?? double.PositiveInfinity) / 8;
            var endStep = Math.Min(
                pass.LastStep, step + grid.StepAtOrAfter(Math.Max(station.MinContactSeconds, craft.HeldMegabytes / rate)));
            var (endSeconds, antenna) =
                (grid.SecondsAt(endStep), Array.FindIndex(antennasFreeSeconds[pass.Station], free => free <= seconds));
            if (antenna >= 0
                && endSeconds - seconds >= station.MinContactSeconds
                && craft.Reaches(pass.Pointings[step - pass.FirstStep], seconds))
            {
                var sent = Math.Min(craft.HeldMegabytes, rate * (endSeconds - seconds));
                antennasFreeSeconds[pass.Station][antenna] = endSeconds + station.SetupSeconds;
                var contact = Do(craft, ActivityType.Downlink, seconds, endSeconds, pass.Pointings[endStep - pass.FirstStep], -sent);
                activities.Add(contact with { Station = station.Id, Antenna = antenna + 1, Megabytes = sent });
                return true;
            }
        }

        return false;
    }

    private bool TryImage(Craft craft, int step)
    {
        var (images, seconds) = (craft.Graph.Images, grid.SecondsAt(step));
        var options = craft.ImagesByStep[step].Select(node => (Node: node, Target: mission.Targets[images.Targets[node]]))
            .Where(image => !imaged[images.Targets[image.Node]] && craft.Reaches(images.StartPointings[image.Node], seconds))
            .Where(image => craft.HeldMegabytes + image.Target.SizeMegabytes <= craft.Spec.MemoryMegabytes).ToList();
        if (options.Count == 0)
        {
            return false;
        }

        var (node, target) = options.MaxBy(image => image.Target.Score);
        imaged[images.Targets[node]] = true;
        var image = Do(
            craft, ActivityType.Image, seconds, seconds + target.DurationSeconds, images.EndPointing(node), target.SizeMegabytes);
        activities.Add(image with { Target = target.Id });
        return true;
    }

    private Activity Do(Craft craft, ActivityType type, double startSeconds, double endSeconds, Vector3 pointing, double megabytes)
    {
        (craft.Pointing, craft.FreeSeconds, craft.HeldMegabytes) = (pointing, endSeconds, craft.HeldMegabytes + megabytes);
        var (start, end) = (mission.Horizon.At(startSeconds), mission.Horizon.At(endSeconds));
        return new() { Id = $"{activities.Count}", Type = type, Satellite = craft.Spec.Id, Start = start, End = end };
    }

    private sealed record Craft(Satellite Spec, SatelliteGraph Graph)
    {
        public ILookup<int, int> ImagesByStep { get; } = Enumerable.Range(0, Graph.Images.Steps.Length)
            .ToLookup(n => Graph.Images.Steps[n]);
        public Vector3 Pointing { get; set; } = Graph.InitialPointing;
        public double FreeSeconds { get; set; }
        public double HeldMegabytes { get; set; } = Spec.InitialMemoryMegabytes;

        public bool Reaches(Vector3 pointing, double seconds) =>
            Agility.Of(Spec).Fits(Agility.AngleDeg(Pointing, pointing), seconds - FreeSeconds);
    }
}
