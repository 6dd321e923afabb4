using System.Globalization;
using System.Text.Json;
using Orbitflow.Cli;
using Orbitflow.Contracts;
using Orbitflow.Input.Tests.Orbits;

namespace Orbitflow.Input.Tests;

/// <summary>Runs alone, as it changes the process's time zone.</summary>
[CollectionDefinition(DisableParallelization = true)]
public class RunsAlone;

[Collection(typeof(RunsAlone))]
public class CommandTests : FolderTests
{
    private const string Pole = """{ "id": "=pole, north", "lat": 90, "lon": 0 }""";

    [Fact]
    public async Task Init_WritesAMissionThatChecks_AndReplacesNothing()
    {
        var mission = Path.Combine(Folder, "mission.json");
        Assert.Equal(0, (await RunAsync("init", Folder)).Code);
        var check = await RunAsync("check", mission);
        Assert.Equal((0, ""), (check.Code, check.Error));
        Assert.Contains("Satellites  5 (orbits: 4 Kepler, 1 TLE)", check.Output);

        Write("mission.json", "mine");
        Assert.Equal(2, (await RunAsync("init", Folder)).Code);
        Assert.Equal("mine", File.ReadAllText(mission));
    }

    [Fact]
    public async Task Check_GivesEachAreasSize_AndWarnsOfAHugeOne_AndOfAStaleForecast()
    {
        const string Areas = """
            { "id": "degree", "area": { "type": "Polygon", "coordinates": [[[0, 0], [1, 0], [1, 1], [0, 1]]] } },
            { "id": "ocean", "area": { "type": "Polygon", "coordinates": [[[0, 0], [90, 0], [90, 60], [0, 60]]] } }
            """;
        const string Clouds = """ "clouds": { "times": ["2026-05-21T00:00:00Z"], "points": [[0, 0]], "percent": [[5]] } """;

        var check = await RunAsync("check", Write("mission", MissionText(targets: Areas, more: Clouds)));

        Assert.Contains("degree: 12,364 km²", check.Output);
        Assert.Matches("Area ocean covers .* more than a fleet could map", check.Error);
        Assert.DoesNotContain("Area degree", check.Error);
        Assert.Contains("The cloud forecast is stale", check.Error);
    }

    [Fact]
    public async Task Plan_ProvesTheStarterMissionToTheDefaultGap()
    {
        await RunAsync("init", Folder);

        await RunAsync("plan", Path.Combine(Folder, "mission.json"), "--out", Path.Combine(Folder, "out"), "--time-limit", "300");

        Assert.Equal(StopReason.Gap, ScheduleReader.ReadFile(Path.Combine(Folder, "out", "schedule.json")).StoppedBy);
    }

    [Fact]
    public async Task Check_ListsTheProblemsOfEveryFileAtOnce()
    {
        Write("fleet.tle", OrbitText.Tle(OrbitText.Usual).Replace("140.0", "141.0"));
        Write("sites.csv", "lat,lon\n1,2\n95,2\n");
        var mission = Write("m.json", MissionText("""{ "file": "fleet.tle" }""", """{ "file": "sites.csv" }""", more: "\"pined\": []"));

        var (code, _, error) = await RunAsync("check", mission);

        Assert.Equal(2, code);
        Assert.Contains("m.json: line 7, pined: found \"[]\": is not a known field; did you mean \"pinned\"?", error);
        Assert.Contains("fleet.tle: line 2: found \"2 99001", error);
        Assert.Contains("sites.csv: line 3, lat: found \"95\"", error);
        Assert.Equal(3, JsonElement.Parse((await RunAsync("check", mission, "--json")).Output).GetProperty("problems").GetArrayLength());
    }

    [Fact]
    public async Task Check_WarnsOfOrbitsThatWillNotLast()
    {
        Write("old.tle", OrbitText.Tle(OrbitText.Usual with { Epoch = Start.AddDays(-30) }));
        Write("short.oem", OrbitText.Oem(OrbitText.States(Start, 60), "TEME"));
        var (code, _, error) = await RunAsync("check", Write("m.json", MissionText("""{ "file": "old.tle" }, { "file": "short.oem" }""")));
        Assert.Equal(0, code);
        Assert.Contains("Satellite 99001 has stale elements", error);
        Assert.Contains("Satellite 2026-900A is left out from 2026-06-21T01:00:00Z", error);
    }

    [Fact]
    public async Task Windows_WritesATable_InWhichAnIdStaysText()
    {
        var table = Path.Combine(Folder, "windows.csv");
        Assert.Equal(0, (await RunAsync("windows", Write("m.json", MissionText(stations: Pole)), "--out", table)).Code);
        var lines = File.ReadAllLines(table);
        Assert.Equal((5, "satellite,kind,site,start,end"), (lines.Length, lines[0]));
        Assert.Matches(@"^S,station,""'=pole, north"",2026-06-21T00:1\d:\d\d\.\d{3}Z,2026-06-21T00:2\d:\d\d\.\d{3}Z$", lines[1]);
    }

    [Fact]
    public async Task Windows_OfABadMission_WritesNothing()
    {
        var mission = Write("m.json", MissionText(stations: Pole.Replace("90", "91")));
        Assert.Equal(2, (await RunAsync("windows", mission, "--out", Path.Combine(Folder, "windows.csv"))).Code);
        Assert.Equal([mission], Directory.GetFiles(Folder));
    }

    [Fact]
    public async Task Windows_AreTheSameInAnyTimeZoneAndCulture()
    {
        Write("omm", OrbitText.In("csv", ("1", OrbitText.Usual)));
        Write("tle", OrbitText.Tle(OrbitText.Usual, "2"));
        Write("oem", OrbitText.Oem(OrbitText.States(Start, 360), "TEME"));
        Write("sites", "lat,lon,start\n50.5,-10.25,2026-06-21 01:00\n-45.5,100.5,\n");
        var fleet = """{ "file": "omm" }, { "file": "tle" }, { "file": "oem" }""";
        var mission = Write("m.json", MissionText(fleet, stations: """{ "file": "sites" }""").Replace("Z\"", "\""));
        var usual = await RunAsync("windows", mission);
        Assert.Contains("2026-900A,station", usual.Output);

        var (culture, zone) = ((CultureInfo)CultureInfo.InvariantCulture.Clone(), Environment.GetEnvironmentVariable("TZ"));
        (culture.NumberFormat.NumberDecimalSeparator, culture.NumberFormat.NumberGroupSeparator) = (",", ".");
        (culture.NumberFormat.NegativeSign, culture.DateTimeFormat.TimeSeparator) = ("−", ".");
        try
        {
            CultureInfo.CurrentCulture = culture;
            SetZone("Pacific/Chatham");
            Assert.SkipWhen(TimeZoneInfo.Local.Id != "Pacific/Chatham", "This system does not take its time zone from TZ.");
            Assert.Equal(usual, await RunAsync("windows", mission));
        }
        finally
        {
            SetZone(zone);
        }
    }

    private static void SetZone(string zone)
    {
        Environment.SetEnvironmentVariable("TZ", zone);
        TimeZoneInfo.ClearCachedData();
    }

    private static async Task<(int Code, string Output, string Error)> RunAsync(params string[] args)
    {
        using StringWriter output = new(), error = new();
        return (await CommandLine.RunAsync(args, output, error), output.ToString(), error.ToString());
    }
}
