using Orbitflow.Contracts;

namespace Orbitflow.Bench;

/// <summary>What it costs to reach a gap of 1% as one thing grows tenfold, as the recorder grows, and on one thread.</summary>
internal static class ScalingBench
{
    public static async Task RunAsync(Workload work)
    {
        if (!work.Has("walker-100") || !work.Has("walker-12"))
        {
            return;
        }

        var (whole, twelve) = (work.Read("walker-100"), work.Read("walker-12"));
        var tenth = whole with { Satellites = [.. whole.Satellites.Where((_, n) => n % 10 == 0)] };
        var longHorizon = whole.Horizon with { End = whole.Horizon.At(10 * whole.Horizon.DurationSeconds) };
        (string Name, Mission Mission, string Threads)[] cases =
        [
            ("Every tenth satellite of walker-100", tenth, "2"),
            ("Ten times the fleet", whole, "2"),
            ("Ten times the horizon", tenth with { Horizon = longHorizon }, "2"),
            ("Ten times the targets", tenth with { Targets = TenfoldTargets(tenth) }, "2"),
            ("Ten times the fleet, on one thread", whole, "1"),
            ("walker-12", twelve, "2"),
            ("walker-12, 1,000 times the recorder, 2,417.3 MB images", WithLargeRecorder(twelve), "2"),
        ];
        work.Header("Mission", "Time", "Memory", "Gap");
        foreach (var (name, mission, threads) in cases)
        {
            var run = await PlanRun.OnceAsync(work, work.Write(mission), "--gap", "0.01", "--threads", threads);
            work.Row(name, $"{run.Seconds:0.0} s", $"{run.PeakMegabytes:N0} MB", run.Gap);
        }
    }

    /// <summary>Each target becomes ten, scattered within a degree of it.</summary>
    private static Target[] TenfoldTargets(Mission mission)
    {
        var random = new Random(1);
        return
        [
            .. mission.Targets.SelectMany(target => Enumerable.Range(0, 10).Select(n => target with
            {
                Id = $"{target.Id}-{n}",
                Lat = Math.Clamp(target.Lat + (2 * random.NextDouble()) - 1, -90, 90),
                Lon = Math.Clamp(target.Lon + (2 * random.NextDouble()) - 1, -180, 180),
            })),
        ];
    }

    private static Mission WithLargeRecorder(Mission mission) => mission with
    {
        Satellites = [.. mission.Satellites.Select(satellite => satellite with { MemoryMegabytes = 1000 * satellite.MemoryMegabytes })],
        Targets = [.. mission.Targets.Select(target => target with { SizeMegabytes = 2417.3 })],
    };
}
