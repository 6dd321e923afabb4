using Orbitflow.Input.Tests.Sites;

namespace Orbitflow.Input.Tests;

public class ForecastTests : FolderTests
{
    [Theory]
    [InlineData("time,lat,lon,cloud cover (0-1)\n2026-06-21T03:00Z,1,2,0.25")]
    [InlineData("time,lat,lon,cloud_fraction\n2026-06-21T03:00Z,1,2,0.25")]
    [InlineData("time,lat,lon,Cloud (oktas)\n2026-06-21T03:00Z,1,2,2")]
    [InlineData("time,lat,lon,cloud_cover,unit\n2026-06-21T03:00Z,1,2,2.5,tenths")]
    [InlineData("time,step,valid_time,lat,lon,cloud_cover\n2026-06-21 00:00,3 h,2026-06-21 03:00,1,2,25")]
    [InlineData("time,time zone,lat,lon,percent\n2026-06-21 05:00,Europe/Oslo,1,2,25")]
    [InlineData("time,utc_offset,lat,lon,percent\n2026-06-21 05:00,2,1,2,25")]
    [InlineData("Time (CEST);Lat;Lon;Cloud cover (%)\n2026-06-21 05:00;1;2;25")]
    [InlineData("date,time,lat,lon,percent\n2026-06-21,03:00,1,2,25")]
    [InlineData("time_utc,lat,lon,percent\n2026-06-21 03:00,1,2,25")]
    [InlineData("timestamp,lat,lon,percent\n2026-06-21 03:00,1,2,25")]
    public void ATable_IsReadInTheUnitAndZoneThatItStates(string text)
    {
        Write("data", text);

        AssertQuarterAtThree();
    }

    [Fact]
    public void AWorkbooksPercentCell_IsWhatTheSheetShows()
    {
        Write("data", Xlsx.Of([["time", "lat", "lon", "percent"], ["2026-06-21T03:00Z", 1, 2, new Xlsx.Shown(0.25, "0%")]]));
        AssertQuarterAtThree();

        object[] row = ["A", 1, 2, new Xlsx.Shown(0.2, "0%"), new Xlsx.Shown(0.5, "0%"), new Xlsx.Shown(0.3, "0%")];
        var order = ReadSites(Xlsx.Of([["id", "lat", "lon", "maxCloudPercent", "score", "cloudWeight"], row])).Mission.Targets[0];
        Assert.Equal((20, 0.5, 0.3), (order.MaxCloudPercent, order.Score, order.CloudWeight));
    }

    [Theory]
    [InlineData("time,lat,lon,cloud_cover\n2026-06-21T03:00Z,1,2,0.93", "a fraction from 0 to 1")]
    [InlineData("time,lat,lon,cloud_cover\n2026-06-21T03:00Z,1,2,7", "oktas")]
    [InlineData("time,lat,lon,cloud (oktas)\n2026-06-21T03:00Z,1,2,9", "from 0 to 8")]
    [InlineData("time,step,lat,lon,percent\n2026-06-21T00:00Z,3,1,2,25", "when the model ran")]
    [InlineData("local time,lat,lon,percent\n2026-06-21 05:00,1,2,25", "which time zone")]
    [InlineData("time (CST),lat,lon,percent\n2026-06-21 05:00,1,2,25", "time zone")]
    [InlineData("All times CEST\ntime,lat,lon,percent\n2026-06-21 05:00,1,2,25", "time zone")]
    [InlineData("latitude,longitude,utc_offset_seconds\n1,2,0\n\ntime,cloud_cover (%)\n2026-06-21T03:00,25", "as JSON")]
    [InlineData("""{"latitude": 1, "longitude": 2, "hourly": {"time": ["2026-06-21T00:00"], "cloud_cover_spread": [3]}}""",
        "no hourly total")]
    public void AForecastThatCouldBeMisread_IsRefused(string text, string cause)
    {
        Write("data", text);

        Assert.Contains(cause, Refusal(ReadClouds).Message);
    }

    [Fact]
    public void OpenMeteosHours_HoldWhereItsQuartersEnd()
    {
        Write("data", """
            {"latitude": 1, "longitude": 2,
             "minutely_15": {"time": ["2026-06-21T00:00", "2026-06-21T00:15", "2026-06-21T00:30"], "cloud_cover": [90, 80, null]},
             "hourly": {"time": ["2026-06-21T00:00", "2026-06-21T01:00"], "cloud_cover": [70, 10]}}
            """);

        Assert.Equal([[90], [80], [10]], ReadClouds().Percent);
    }

    private void AssertQuarterAtThree()
    {
        var clouds = ReadClouds();
        Assert.Equal((Start.AddHours(3), 25), (Assert.Single(clouds.Times), clouds.Percent[0][0]));
    }

    private Contracts.CloudForecast ReadClouds() => Read(MissionText(more: """ "clouds": { "file": "data" } """)).Mission.Clouds;
}
