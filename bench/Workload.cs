using System.Text.Json;
using Orbitflow.Access;
using Orbitflow.Artifacts;
using Orbitflow.Contracts;
using Orbitflow.Graph;
using Orbitflow.Input;

namespace Orbitflow.Bench;

/// <summary>The build under test, the missions at hand, and where the figures go.</summary>
internal sealed record Workload(string Executable, string MissionsFolder, string ScratchFolder, TextWriter Output)
{
    public int LoadSeconds { get; init; }

    /// <summary>Another published build, to compare with.</summary>
    public string? Baseline { get; init; }

    public static SatelliteGraph[] GraphsOf(Mission mission)
    {
        var (access, graph) = (new AccessEngine(mission), new GraphEngine(mission));
        return [.. mission.Satellites.AsParallel().AsOrdered().Select(satellite => graph.Build(satellite, access.Find(satellite)))];
    }

    public string PathOf(string name) => Path.Combine(MissionsFolder, $"{name}.json");

    /// <summary>Says so when a mission is not at hand.</summary>
    public bool Has(string name)
    {
        if (!File.Exists(PathOf(name)))
        {
            Console.Error.WriteLine($"Skipped {name}, which is not in {MissionsFolder}.");
        }

        return File.Exists(PathOf(name));
    }

    public Mission Read(string name) => MissionReader.ReadFile(PathOf(name)).Mission;

    /// <returns>The path of a file that holds the mission.</returns>
    public string Write(Mission mission)
    {
        var path = Path.Combine(ScratchFolder, "variant.json");
        File.WriteAllText(path, JsonSerializer.Serialize(mission, OrbitflowJson.Compact));
        return path;
    }

    public void Header(params string[] columns)
    {
        Row(columns);
        Output.WriteLine(string.Concat(columns.Select(_ => "|---")) + "|");
    }

    public void Row(params string[] cells) => Output.WriteLine($"| {string.Join(" | ", cells)} |");
}
