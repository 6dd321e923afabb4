using System.Text;
using System.Text.Json;
using Orbitflow.Access;
using Orbitflow.Artifacts;
using Orbitflow.Contracts;

namespace Orbitflow.Input.Tests;

/// <summary>Gives each test a folder, and missions in it that name one file. That file has no extension: only its content counts.</summary>
public abstract class FolderTests : IDisposable
{
    protected const string Kepler = """
        "kepler": { "epoch": "2026-06-21T00:00:00Z", "semiMajorAxisKm": 6928, "eccentricity": 0, "inclinationDeg": 97.6,
          "raanDeg": 0, "argumentOfPerigeeDeg": 0, "trueAnomalyDeg": 0 }
        """;

    protected const string OneSatellite = $$"""{ "id": "S", {{Kepler}} }""";

    protected static readonly DateTimeOffset Start = new(2026, 6, 21, 0, 0, 0, TimeSpan.Zero);

    protected string Folder { get; } = Directory.CreateTempSubdirectory("orbitflow-input-").FullName;

    public void Dispose()
    {
        Directory.Delete(Folder, recursive: true);
        GC.SuppressFinalize(this);
    }

    protected static string MissionText(
        string satellites = OneSatellite, string targets = "", string stations = "", string more = "", string day = "2026-06-21") => $$"""
        {
          "format": 1, "id": "test", "horizon": { "start": "{{day}}T00:00:00Z", "end": "{{day}}T06:00:00Z" },
          "defaults": {
            "satellite": { "maxSlewDegPerSec": 1, "memoryMegabytes": 1000, "downlinkMbps": 100 }, "target": { "sizeMegabytes": 10 } },
          "satellites": [{{satellites}}],
          "targets": [{{targets}}],
          "stations": [{{stations}}], {{more}}
        }
        """;

    protected static string Json<T>(T value) => JsonSerializer.Serialize(value, OrbitflowJson.Compact);

    protected static InputProblem Refusal(Func<object> read) => Assert.Single(Assert.Throws<InputException>(read).Problems);

    /// <summary>Over stations at many latitudes, so that any orbit has some.</summary>
    protected static AccessWindow[] Windows(Mission mission, Satellite satellite)
    {
        var stations = Enumerable.Range(-4, 9).Select(i => new Station { Id = $"{i}", Lat = i * 19, Lon = i * 40 });
        var windows = new AccessEngine(mission with { Stations = [.. stations] }).Find(satellite).Stations;
        Assert.NotEmpty(windows);
        return windows;
    }

    protected static void AssertSameWindows(AccessWindow[] expected, AccessWindow[] found, double seconds) => Assert.Equal(
        expected,
        found,
        (one, other) => one.Site == other.Site
            && Math.Abs(one.StartSeconds - other.StartSeconds) <= seconds && Math.Abs(one.EndSeconds - other.EndSeconds) <= seconds);

    protected string Write(string name, byte[] content)
    {
        File.WriteAllBytes(Path.Combine(Folder, name), content);
        return Path.Combine(Folder, name);
    }

    protected string Write(string name, string text) => Write(name, Encoding.UTF8.GetBytes(text));

    protected MissionRead Read(string mission, InputLimits limits = null) => MissionReader.ReadFile(Write("mission", mission), limits);

    protected MissionRead ReadOrbits(string text, string beside = "", InputLimits limits = null) =>
        ReadOrbits(Encoding.UTF8.GetBytes(text), beside, limits);

    protected MissionRead ReadOrbits(byte[] content, string beside = "", InputLimits limits = null)
    {
        Write("data", content);
        return Read(MissionText($$"""{ "file": "data", {{beside}} }"""), limits);
    }

    protected Satellite ReadSatellite(string text) => Assert.Single(ReadOrbits(text).Mission.Satellites);

    protected MissionRead ReadSites(byte[] content, InputLimits limits = null)
    {
        Write("data", content);
        return Read(MissionText(targets: """{ "file": "data" }"""), limits);
    }

    protected MissionRead ReadSites(string text, InputLimits limits = null) => ReadSites(Encoding.UTF8.GetBytes(text), limits);

    protected IReadOnlyList<Target> ReadTargets(string text) => ReadSites(text).Mission.Targets;
}
