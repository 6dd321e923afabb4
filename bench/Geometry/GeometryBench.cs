using System.Diagnostics;
using Orbitflow.Access;
using Orbitflow.Contracts;
using Orbitflow.Input;
using Orbitflow.Orbits;

namespace Orbitflow.Bench;

/// <summary>Times SGP4, access and mission reading. Each figure is the best of several runs in one process.</summary>
public static class GeometryBench
{
    private const int StatesPerRun = 10_000;

    private static readonly DateTimeOffset Start = new(2026, 6, 21, 0, 0, 0, TimeSpan.Zero);
    private static readonly string[] Fleets = ["walker-100", "skysat-day", "planet-day", "walker-1000"];

    private static readonly Satellite LowOrbit = new()
    {
        Id = "99001",
        Tle =
        [
            "1 99001U 26900A   26171.50000000  .00001200  00000-0  90000-4 0  9994",
            "2 99001  53.0000 140.0000 0008000  90.0000 270.0000 15.05000000  1002",
        ],
        MaxSlewDegPerSec = 1,
        MemoryMegabytes = 1,
        DownlinkMbps = 1,
    };

    public static void Run(string missionsFolder, TextWriter output)
    {
        output.WriteLine("| Measure | Result |");
        output.WriteLine("|---|---|");
        TimeSgp4(output);
        TimeOneSatellite(output);
        foreach (var path in Fleets.Select(name => Path.Combine(missionsFolder, $"{name}.json")).Where(File.Exists))
        {
            TimeFleet(path, output);
        }
    }

    private static void TimeSgp4(TextWriter output)
    {
        var orbit = Propagators.For(LowOrbit, Start);
        var (positions, velocities) = (new Vec3[StatesPerRun], new Vec3[StatesPerRun]);
        var lanes = BestSeconds(() => orbit.Sample(0, 1, positions, velocities));
        var scalar = BestSeconds(() => Enumerable.Range(0, StatesPerRun).Count(second => orbit.TryStateAt(second, out _)));
        output.WriteLine($"| SGP4 in vector registers, one core | {lanes.Result / lanes.Seconds / 1e6:F1} million states/s |");
        output.WriteLine($"| SGP4, scalar twin, one core | {scalar.Result / scalar.Seconds / 1e6:F1} million states/s |");
    }

    private static void TimeOneSatellite(TextWriter output)
    {
        // A Fibonacci lattice over the latitudes that the orbit reaches.
        var stations = Enumerable.Range(0, 100).Select(i => new Station
        {
            Id = $"{i}",
            Lat = 180 * double.AsinPi((i - 49.5) / 60),
            Lon = (i * 137.508 % 360) - 180,
        });
        var mission = new Mission { Id = "one", Horizon = new(Start, Start.AddDays(1)), Satellites = [LowOrbit], Stations = [.. stations] };
        var (windows, seconds) = BestSeconds(() => new AccessEngine(mission).Find(LowOrbit).Stations.Length);
        output.WriteLine($"| One satellite over 100 sites for 24 h, one core | {seconds * 1000:F1} ms for {windows:N0} windows |");
    }

    private static void TimeFleet(string path, TextWriter output)
    {
        var (mission, readSeconds) = BestSeconds(() => MissionReader.ReadFile(path).Mission);
        var (windows, seconds) = BestSeconds(() =>
            mission.Satellites.AsParallel().Select(new AccessEngine(mission).Find).Sum(each => each.Targets.Length + each.Stations.Length));
        output.WriteLine(
            $"| {mission.Id}, {Environment.ProcessorCount} cores | read in {readSeconds:F3} s; {windows:N0} windows in {seconds:F3} s |");
    }

    /// <summary>Repeats for two seconds and at least three times, which lets the JIT settle.</summary>
    private static (T Result, double Seconds) BestSeconds<T>(Func<T> run)
    {
        var times = new List<double>();
        while (true)
        {
            var started = Stopwatch.GetTimestamp();
            var result = run();
            times.Add(Stopwatch.GetElapsedTime(started).TotalSeconds);
            if (times.Count >= 3 && times.Sum() >= 2)
            {
                return (result, times.Min());
            }
        }
    }
}
