using Orbitflow.Contracts;

namespace Orbitflow.Input.Tests;

public class OrderTests : FolderTests
{
    private const string Point = """ "id": "o", "lat": 1, "lon": 2 """;
    private const string Started = """ "start": "2026-06-21T00:00:00Z" """;

    private const string Forecast = """
        time,lat,lon,percent
        2026-06-21T03:00Z,1,2,30
        2026-06-21T00:00Z,1,2,10
        2026-06-21T00:00Z,5,6,20
        2026-06-21T03:00Z,5,6,40
        """;

    private const string OpenMeteo = """
        [{"latitude": 1, "longitude": 2, "utc_offset_seconds": 7200,
          "hourly": {"time": ["2026-06-21T02:00", "2026-06-21T05:00"], "cloud_cover_low": [99, 99], "cloud_cover": [10, 30]}},
         {"latitude": 5, "longitude": 6, "utc_offset_seconds": 0,
          "hourly": {"time": ["2026-06-21T00:00", "2026-06-21T03:00"], "cloud_cover": [20, 40]}}]
        """;

    [Fact]
    public void EveryField_IsReadAndSurvivesTheResolvedMission()
    {
        var mission = Read(MissionText(targets: $$"""
            { {{Point}}, {{Started}}, "minOffNadirDeg": 5, "maxOffNadirDeg": 30, "lookSide": "right", "maxSquintDeg": 8,
              "pass": "ascending", "localHours": [22, 2], "maxGsdMeters": 0.8, "radiusKm": 2, "maxCloudPercent": 30,
              "repeat": { "everySeconds": 10800, "windowSeconds": 3600 }, "stereo": { "views": 3, "maxScaleRatio": 1.2 },
              "deliverWithinSeconds": 2400, "halfLifeSeconds": 600, "qualityWeight": 0.5, "cloudWeight": 1 }
            """)).Mission;

        var order = Assert.Single(mission.Targets);
        Assert.Equal((LookSide.Right, PassDirection.Ascending, 2400), (order.LookSide, order.Pass, order.DeliverWithinSeconds));
        Assert.Equal((new Repeat(10_800, 3600), new Stereo { Views = 3, MaxScaleRatio = 1.2 }), (order.Repeat, order.Stereo));
        Assert.Equal(Json(mission), Json(Read(Json(mission)).Mission));
    }

    [Fact]
    public void FlatFields_AreColumns_UnlessTheirCellsAreOfAnotherKind()
    {
        var read = ReadSites("id,lat,lon,lookSide,maxCloudPercent,pass\na,1,2,left,30,Brenner\nb,3,4,,,Gotthard");

        Assert.Equal([(LookSide.Left, 30), (null, null)], read.Mission.Targets.Select(order => (order.LookSide, order.MaxCloudPercent)));
        Assert.All(read.Mission.Targets, order => Assert.Null(order.Pass));
        Assert.Contains(read.Warnings, warning => warning.Contains("pass", StringComparison.Ordinal));
    }

    [Fact]
    public void AnOrdersCells_MayStateTheirUnits()
    {
        var read = ReadSites("id;lat;lon;maxCloudPercent;deliverWithinSeconds;radiusKm\na;1,5;2;30%;40 min;500 m\nb;3;4;5;2\u00a0400;2");

        Assert.Equal(
            [(30, 2400, 0.5), (5, 2400, 2)],
            read.Mission.Targets.Select(order => (order.MaxCloudPercent, order.DeliverWithinSeconds, order.RadiusKm)));
    }

    [Theory]
    [InlineData(""" "minOffNadirDeg": 30, "maxOffNadirDeg": 20 """, "OffNadirDeg")]
    [InlineData(""" "repeat": { "everySeconds": 60 } """, "repeat")]
    [InlineData(""" "halfLifeSeconds": 60 """, "halfLifeSeconds")]
    [InlineData(Started + """, "repeat": { "everySeconds": 60, "windowSeconds": 90 } """, "Seconds")]
    [InlineData(Started + """, "durationSeconds": 70, "repeat": { "everySeconds": 60 } """, "repeat")]
    [InlineData(""" "stereo": { "views": 1 } """, "views")]
    [InlineData(""" "stereo": { "minConvergenceDeg": 50 } """, "ConvergenceDeg")]
    [InlineData(""" "minElevationDeg": 85, "stereo": {} """, "stereo")]
    [InlineData(""" "localHours": [3, 3] """, "localHours")]
    [InlineData(""" "lookSide": "up" """, "lookSide")]
    [InlineData(""" "cloudWeight": 30 """, "cloudWeight")]
    [InlineData(""" "maxImages": 3 """, "maxImages")]
    public void AnImpossibleField_IsRefusedWithItsOrder(string fields, string named)
    {
        var problem = Refusal(() => Read(MissionText(targets: $$"""{ {{Point}}, {{fields}} }"""))).ToString();

        Assert.Contains("order \"o\"", problem);
        Assert.Contains(named, problem);
    }

    [Fact]
    public void TooManyPeriods_AreRefusedWithTheLimit()
    {
        var mission = MissionText(targets: $$"""{ {{Point}}, {{Started}}, "repeat": { "everySeconds": 0.001 } }""");

        var problem = Refusal(() => Read(mission)).ToString();

        Assert.Contains("ORBITFLOW_MAX_PERIODS", problem);
        Assert.Contains("order \"o\"", problem);
    }

    [Theory]
    [InlineData(Forecast)]
    [InlineData(OpenMeteo)]
    public void AForecast_IsReadAsAGridOfPointsAndTimes(string text)
    {
        var clouds = ReadClouds(text).Mission.Clouds;

        Assert.Equal([Start, Start.AddHours(3)], clouds.Times);
        Assert.Equal([[1, 2], [5, 6]], clouds.Points);
        Assert.Equal([[10, 20], [30, 40]], clouds.Percent);
    }

    [Theory]
    [InlineData("time,lat,lon,percent\n2026-06-21T00:00Z,1,2,10\n2026-06-21T03:00Z,5,6,20")]
    [InlineData("time,lat,lon,percent\n2026-06-21T00:00Z,1,2,101")]
    [InlineData("""{"error": true, "reason": "no such model"}""")]
    [InlineData("""{"latitude": 1, "longitude": 2, "hourly": {"time": ["2026-06-21T00:00"], "temperature_2m": [3]}}""")]
    public void ABrokenForecast_IsRefusedByItsFile(string text) =>
        Assert.Equal(Path.Combine(Folder, "data"), Refusal(() => ReadClouds(text)).File);

    [Fact]
    public void AForecastOverTheLimit_IsRefused() => Assert.Contains(
        "ORBITFLOW_MAX_FORECAST_VALUES", Refusal(() => ReadClouds(Forecast, new() { MaxForecastValues = 3 })).Message);

    private MissionRead ReadClouds(string text, InputLimits limits = null)
    {
        Write("data", text);
        return Read(MissionText(more: """ "clouds": { "file": "data" } """), limits);
    }
}
