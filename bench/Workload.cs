using System.Text.Json;
using Orbitflow.Access;
using Orbitflow.Artifacts;
using Orbitflow.Contracts;
using Orbitflow.Graph;
using Orbitflow.Input;

namespace Orbitflow.Bench;

/// <summary>The build under test, the missions at hand, and where the figures go.</summary>
internal sealed record Workload(Lazy<string> Build, string MissionsFolder, string ScratchFolder, TextWriter Output)
{
    /// <summary>A published build. The sections that call the engines directly need none.</summary>
    public string Executable => Build.Value;

    public int LoadSeconds { get; init; }

    /// <summary>Another published build, to compare with.</summary>
    public string? Baseline { get; init; }

    /// <summary>Where the quality gate's results are recorded.</summary>
    public required string GateFile { get; init; }

    /// <summary>The only cases of the gate, and heuristics, to measure. Empty for all.</summary>
    public IReadOnlyList<string> Only { get; init; } = [];

    public static SatelliteGraph[] GraphsOf(Mission mission)
    {
        var (access, graph) = (new AccessEngine(mission), new GraphEngine(mission));
        return [.. mission.Satellites.AsParallel().AsOrdered().Select(satellite => graph.Build(satellite, access.Find(satellite)))];
    }

    public IEnumerable<GateCase> GateCases() => Chosen(GateCase.All, each => each.Name);

    /// <summary>Those that <see cref="Only"/> names, or all if it names none of them.</summary>
    public IEnumerable<T> Chosen<T>(IReadOnlyList<T> all, Func<T, string> nameOf) =>
        all.Where(each => Only.Contains(nameOf(each))).ToList() is [_, ..] named ? named : all;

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
