using Orbitflow.Access;
using Orbitflow.Artifacts;
using Orbitflow.Contracts;
using Orbitflow.Graph;
using Orbitflow.Publisher;
using Orbitflow.Solver;
using Orbitflow.Storage;

namespace Orbitflow.Cli.Planning;

/// <summary>
/// Most of a small plan's time goes into the runtime's first use of each method. While one core reads and stores the mission, another
/// pays that for the engines, by planning a toy mission and throwing the result away.
/// </summary>
internal static class WarmUp
{
    public static void Begin() => _ = Environment.ProcessorCount > 1 ? Task.Run(PlanTheToy) : Task.CompletedTask;

    /// <summary>A service also reads what other processes stored, and is idle until its first event.</summary>
    public static void BeginForServices() => _ = Task.Run(() =>
    {
        Type[] read = [typeof(MissionRecord), typeof(RunRecord), typeof(Mission), typeof(Plan), typeof(Schedule)];
        Array.ForEach(read, type => OrbitflowJson.Compact.GetTypeInfo(type));
        PlanTheToy();
    });

    internal static Schedule PlanTheToy()
    {
        var mission = Toy(DateTimeOffset.UnixEpoch.AddYears(50));
        var satellite = mission.Satellites[0];
        var windows = new AccessEngine(mission).Find(satellite);
        var graph = new GraphEngine(mission).Build(satellite, windows);
        ArtifactStore.Sha256Of(windows);
        ArtifactStore.Sha256Of(graph);
        var plan = SolverEngine.Solve(new(mission, [graph], new() { Gap = 0.1, Threads = 1 }), new());
        var schedule = PublisherEngine.Publish(mission, plan, [windows], frozenUntil: null).Schedule;
        ArtifactStore.Sha256Of(plan);
        ArtifactStore.Sha256Of(schedule);
        ReportWriter.Write(Stream.Null, mission, schedule, plan);
        return schedule;
    }

    /// <summary>A pass over the North Pole, with one target that gets its image, one that lacks memory, and one out of sight.</summary>
    private static Mission Toy(DateTimeOffset start) => new()
    {
        Id = "toy",
        Horizon = new(start, start.AddMinutes(10)),
        Satellites =
        [
            new()
            {
                Id = "s",
                Kepler = new(start, 7000, 0, 90, 0, 0, 72),
                MaxSlewDegPerSec = 5,
                MemoryMegabytes = 100,
                DownlinkMbps = 1,
            },
        ],
        Stations = [new() { Id = "g", Lat = 90, Lon = 0 }],
        Targets = [TargetAt(latDeg: 90), TargetAt(latDeg: 89), TargetAt(latDeg: 0)],
    };

    private static Target TargetAt(double latDeg) =>
        new() { Id = $"{latDeg}", Lat = latDeg, Lon = 0, SizeMegabytes = 100, MinSunElevationDeg = -90 };
}
