using System.Text.Json;
using Orbitflow.Tests;

namespace Orbitflow.Input.Tests.Missions;

public class MissionTests : FolderTests
{
    public const string Yaml = """
        # Norway's "no" must stay text.
        format: 1
        id: test
        horizon: { start: 2026-06-21 02:00:00+02:00, end: 2026-172T06:00:00 }
        defaults:
          satellite: { maxSlewDegPerSec: 1, memoryMegabytes: 1e3, downlinkMbps: 100 }
          target:
            sizeMegabytes: 10
        satellites:
          - id: S
            kepler: { epoch: 2026-06-21, semiMajorAxisKm: 6928, eccentricity: 0, inclinationDeg: 97.6,
                      raanDeg: 0, argumentOfPerigeeDeg: 0, trueAnomalyDeg: 0 }
        stations:
          - &first { id: no, lat: 70, lon: 20 }
          - <<: *first
            id: 007
        """;

    private const string Target = """{ "id": "T", "lat": 1, "lon": 2 }""";

    [Fact]
    public void Yaml_AndJsonWithCommentsAndTrailingCommas_GiveOneMission()
    {
        var stations = """{ "id": "no", "lat": 70, "lon": 20, }, /* twin */ { "id": "007", "lat": 70, "lon": 20 },""";
        Assert.Equal(Json(Read("// A note\n" + MissionText(stations: stations)).Mission), Json(Read(Yaml).Mission));
    }

    [Theory]
    [InlineData("small", 5, 403)]
    [InlineData("paper", 100, 2814)]
    public void AnExample_ResolvesToAMissionThatReadsBackTheSame(string name, int satellites, int targets)
    {
        var (mission, warnings) = MissionReader.ReadFile(Path.Combine(Samples.Repository, "examples", name, "mission.json"));
        Assert.Empty(warnings);
        Assert.Equal((satellites, targets), (mission.Satellites.Count, mission.Targets.Count));
        Assert.Equal(Json(mission), Json(MissionReader.ReadInline(JsonElement.Parse(Json(mission)), "event").Mission));
    }

    [Theory]
    [InlineData("\"stations\"", "\"station\"", "station", "did you mean \"stations\"?")]
    [InlineData("\"lon\": 2", "\"lon\": 2, \"minElevation\": 9", "targets[0].minElevation", "did you mean \"minElevationDeg\"?")]
    [InlineData("\"lon\": 2", "\"lon\": 2, \"lon\": 3", "targets[0].lon", "given twice")]
    [InlineData("\"lon\": 2", "\"lon\": 2, \"satellites\": [\"s\"]", "targets[0].satellites[0]", "did you mean \"S\"?")]
    [InlineData("\"lon\": 2", "\"lon\": 2, \"maxElevationDeg\": 30", "targets[0].maxElevationDeg", "must not exceed")]
    [InlineData("\"lon\": 2", "\"lon\": 2, \"score\": 1e999", "targets[0].score", "must be a number")]
    [InlineData(", \"lon\": 2", "", "targets[0]", "\"lon\" is required")]
    [InlineData("\"format\": 1", "\"format\": 2", "format", "must be 1")]
    [InlineData("2026-06-21T06", "2026-06-20T06", "horizon.end", "must be after the start")]
    [InlineData("2026-06-21T06:00:00Z", "06/07/2026 06:00", "horizon.end", "ambiguous")]
    [InlineData("6928", "550", "kepler.semiMajorAxisKm", "from the Earth's centre")]
    [InlineData("\"eccentricity\": 0", "\"eccentricity\": 0.5", "kepler.semiMajorAxisKm", "below the surface")]
    [InlineData("\"S\",", "\"S\", \"walker\": { \"satellites\": 7, \"planes\": 2, \"phasing\": 0 },", "walker.planes", "evenly")]
    [InlineData(Target, "{ \"file\": \"absent.csv\" }", "targets[0].file", "there is no file")]
    [InlineData("\"test\",", "\"test\"", "line 2", "not valid JSON")]
    public void AMistake_IsNamedWithItsField(string good, string bad, string place, string cause)
    {
        var problem = Refusal(() => Read(MissionText(targets: Target).Replace(good, bad)));
        Assert.EndsWith(place, problem.Place);
        Assert.Contains(cause, problem.Message);
    }

    [Theory]
    [InlineData("""{ "target": "t" }""", "did you mean \"T\"?")]
    [InlineData("""{ "target": "T", "start": "2026-06-21T01:00:04Z" }""", "the nearest step is 2026-06-21T01:00:00Z")]
    [InlineData("""{ "target": "T", "start": "2026-06-20T01:00:00Z" }""", "before the horizon")]
    [InlineData("""{ "satellite": "S" }""", "must name")]
    public void APin_MustFitTheMission(string pin, string cause) =>
        Assert.Contains(cause, Refusal(() => Read(MissionText(targets: Target, more: $"\"pinned\": [{pin}]"))).Message);

    [Fact]
    public void AFaultOnEveryRow_IsListedTwentyTimesAndThenCounted()
    {
        var problems = Assert.Throws<InputException>(
            () => ReadSites("lat,lon\n" + string.Concat(Enumerable.Repeat("95,0\n", 500)))).Problems;
        Assert.Equal((21, "and 480 more places"), (problems.Count, problems[^1].Place));
    }

    [Fact]
    public void AnEvent_CannotNameAFile()
    {
        var mission = Read(MissionText()).Mission;
        var entries = JsonElement.Parse($$"""[{ "file": {{Json(Write("data", "lat,lon\n1,2"))}} }]""");
        Assert.Contains("files cannot be read here", Refusal(() => MissionReader.ReadTargets(entries, mission, "event")).Message);
    }

    [Fact]
    public void TargetsFromAnEvent_TakeTheMissionsDefaults() => Assert.Equal(
        10, Assert.Single(MissionReader.ReadTargets(JsonElement.Parse($"[{Target}]"), Read(MissionText()).Mission, "event")).SizeMegabytes);
}
