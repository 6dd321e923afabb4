using Orbitflow.Contracts;

namespace Orbitflow.Input.Tests.Missions;

public class SpacecraftTests : FolderTests
{
    private const string Modes =
        """ "modes": { "spot": { "durationSeconds": 12, "sizeMegabytes": 90 }, "scan": { "lookSide": "left" } } """;

    [Fact]
    public void AnAttitude_Modes_AndTasks_AreRead_AndSurviveBeingStored()
    {
        Write("data", "id,lat,lon,modes\nlisted,1,2,spot;scan");
        var mission = Read(MissionText(
            Satellite($$""" "attitude": { "rest": "sun", "sunKeepOutDeg": 40 }, "modeChangeSeconds": 30, {{Modes}} """),
            """{ "file": "data" }, { "id": "shared", "lat": 0, "lon": 0, "modes": { "spot": 1, "scan": 0.5 } }""",
            more: """ "tasks": [{ "id": "dark", "durationSeconds": 60, "pointing": "zenith", "light": "eclipse", "score": 2 }] """))
                .Mission;

        Assert.Equal(new() { Rest = RestPointing.Sun, SunKeepOutDeg = 40, BusySolarShare = 1 }, mission.Satellites[0].Attitude);
        Assert.Equal(12, mission.Satellites[0].Modes["spot"].DurationSeconds);
        Assert.Equal([1, 0.5], mission.Targets.Select(order => order.Modes["scan"]));
        Assert.Equal(
            new() { Id = "dark", DurationSeconds = 60, Pointing = TaskPointing.Zenith, Light = TaskLight.Eclipse, Score = 2 },
            Assert.Single(mission.Tasks));
        Assert.Equal(Json(mission), Json(Read(Json(mission)).Mission));
    }

    [Theory]
    [InlineData(""" "attitude": { "sunKeepOutDeg": 61 } """, "sunKeepOutDeg")]
    [InlineData(""" "attitude": { "busySolarShare": 2 } """, "busySolarShare")]
    [InlineData(""" "attitude": { "rest": "moon" } """, "rest")]
    [InlineData(""" "modes": {} """, "1 to 16 modes")]
    [InlineData(""" "maxOffNadirDeg": 20, "modes": { "far": { "minOffNadirDeg": 30 } } """, "the satellite's maxOffNadirDeg")]
    [InlineData(""" "lookSide": "right", "modes": { "other": { "lookSide": "left" } } """, "no image could be taken in this mode")]
    public void ABadSatellite_NamesItsField(string fields, string named) =>
        Assert.Contains(named, Assert.Throws<InputException>(() => Read(MissionText(Satellite(fields)))).Message);

    [Fact]
    public void AModeThatNoSatelliteHas_IsNamed_WithTheNearestThatOneHas() => Assert.Contains(
        "no satellite has a mode \"spots\"; did you mean \"spot\"?",
        Refusal(() => Read(MissionText(Satellite(Modes), """{ "id": "t", "lat": 0, "lon": 0, "modes": ["spots"] }"""))).Message);

    [Theory]
    [InlineData(""" "start": "2026-06-21T01:00:00Z", "end": "2026-06-21T01:00:59Z" """, "longer than the window from start to end")]
    [InlineData(""" "start": "2026-06-21T01:00:00Z", "repeat": { "everySeconds": 600, "windowSeconds": 30 } """, "window of its repeat")]
    [InlineData(""" "repeat": { "everySeconds": 600 } """, "start")]
    [InlineData(""" "satellites": ["X"] """, "no satellite")]
    [InlineData(""" "pointing": "left" """, "pointing")]
    public void ABadTask_NamesItsFault(string fields, string named) =>
        Assert.Contains(named, Assert.Throws<InputException>(() => Read(WithTask(fields))).Message);

    [Fact]
    public void TooManyPeriodsOfTasks_NameTheirLimit() => Assert.EndsWith(
        "ORBITFLOW_MAX_TASK_PERIODS",
        Refusal(() =>
            Read(WithTask(""" "start": "2026-06-21T00:00:00Z", "repeat": { "everySeconds": 3600 } """), new() { MaxTaskPeriods = 5 }))
            .Message);

    private static string Satellite(string fields) => $$"""{ "id": "S", {{Kepler}}, {{fields}} }""";

    private static string WithTask(string fields) =>
        MissionText(more: $$""" "tasks": [{ "id": "job", "durationSeconds": 60, {{fields}} }] """);
}
