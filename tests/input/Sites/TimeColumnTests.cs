namespace Orbitflow.Input.Tests.Sites;

public class TimeColumnTests : FolderTests
{
    [Theory]
    [InlineData("End date,End time", "2026-06-21,14:30")]
    [InlineData("end_time,end_date", "2:30 PM,21 Jun 2026")]
    [InlineData("deadline,time", "2026-06-21,1430Z")]
    [InlineData("date,start,end", "2026-06-21,10:00,14:30")]
    [InlineData("start date,start time,end time", "2026-06-21,10:00,14:30")]
    [InlineData("End date,End time (CEST)", "2026-06-21,16:30")]
    [InlineData("End date,End time,Time zone", "2026-06-21,10:30,America/New_York")]
    [InlineData("end", "2026-06-21 16:30 CEST")]
    [InlineData("end", "2026-06-21 23:30 JST")]
    [InlineData("end", "2026-06-21 7:30 AM PDT")]
    [InlineData("end", "2026-06-21 15:30 Europe/London")]
    [InlineData("end (UTC+2)", "2026-06-21 16:30")]
    [InlineData("end_jst", "2026-06-21 23:30")]
    [InlineData("end,tz", "2026-06-21 20:00,+05:30")]
    [InlineData("end,utc_offset", "2026-06-21 09:30,-5")]
    [InlineData("end,timezone", "2026-06-21T14:30:00Z,Asia/Tokyo")]
    [InlineData("end,customer_timezone", "2026-06-21T14:30:00Z,Asia/Tokyo")]
    [InlineData("end,created_utc,zone", "2026-06-21 14:30,2026-06-01 10:00,33N")]
    [InlineData("end local,end utc", "2026-06-21 16:30,2026-06-21 14:30")]
    [InlineData("End date,End time", "2026-06-21,14h30")]
    [InlineData("End date,End time,tz", "2026-06-21,930,-5")]
    [InlineData("ends_at", "\"Sun, 21 Jun 2026 14:30:00 GMT\"")]
    [InlineData("end (optional)", "2026-06-21 16:30 Central European Summer Time")]
    [InlineData("end_dt,tz", "2026-06-21 16:30,europe/oslo")]
    [InlineData("end,region,start_day", "2026-06-21 14:30,WEST,Monday")]
    public void EachWayOfGivingATime_GivesTheSameMoment(string headers, string cells) =>
        Assert.Equal(Start.AddHours(14.5), Assert.Single(ReadTargets($"lat,lon,{headers}\n1,2,{cells}")).End);

    [Theory]
    [InlineData("end", "2026-06-21", 24)]
    [InlineData("end date,end time", "2026-06-21,", 24)]
    [InlineData("due date,timezone", "2026-06-21,Europe/Oslo", 22)]
    public void AnEndThatIsADateAlone_RunsThroughThatDay_AndSaysSo(string headers, string cells, double hours)
    {
        var read = ReadSites($"lat,lon,start,{headers}\n1,2,2026-06-21T00:00Z,{cells}");
        Assert.Equal(Start.AddHours(hours), read.Mission.Targets[0].End);
        Assert.Contains("runs through that whole day", Assert.Single(read.Warnings));
    }

    [Fact]
    public void AnEndInJson_IsTheBeginningOfItsDay_AndSaysSo()
    {
        var read = ReadSites("""[{ "lat": 1, "lon": 2, "end": "2026-06-21" }]""");
        Assert.Equal(Start, read.Mission.Targets[0].End);
        Assert.Contains("is the start of that day", Assert.Single(read.Warnings));
    }

    [Fact]
    public void AStartInATable_AndAnEndInAMission_AreTheBeginningOfTheirDay()
    {
        Assert.Equal(Start, ReadTargets("lat,lon,start\n1,2,2026-06-21")[0].Start);
        var inline = Read(MissionText(targets: """{ "id": "A", "lat": 1, "lon": 2, "end": "2026-06-21" }"""));
        Assert.Equal(Start, inline.Mission.Targets[0].End);
    }

    [Theory]
    [InlineData("end", "2026-06-21 10:00 IST", "IST is an ambiguous time zone")]
    [InlineData("end (CST)", "2026-06-21 10:00", "end (CST)")]
    [InlineData("end,tz", "2026-06-21 10:00,BST", "tz: found \"BST\"")]
    [InlineData("end,timezone", "2026-06-21 10:00,local", "no known time zone")]
    [InlineData("end (local time)", "2026-06-21 10:00", "is in local time")]
    [InlineData("end (GPS)", "2026-06-21 10:00", "end (GPS)")]
    [InlineData("end", "2026-10-25 02:30 Europe/Oslo", "comes twice or never")]
    [InlineData("end", "10:00", "no date")]
    [InlineData("end date,end time", ",10:00", "no date")]
    [InlineData("end date,end time", "2026-06-21,noon", "no time of day")]
    [InlineData("end,customer_timezone", "2026-06-21 10:00,Asia/Tokyo", "\"customer_timezone\": may be the time zone")]
    [InlineData("end,region", "2026-06-21 10:00,Asia/Tokyo", "\"region\": may be the time zone")]
    [InlineData("end,time system", "2026-06-21 10:00,TAI", "\"time system\": may be the time zone")]
    [InlineData("end,Uhrzeit", "2026-06-21,10:00", "\"Uhrzeit\": may be the time of day")]
    [InlineData("end,score,time", "2026-06-21,1,10:00", "\"time\": may be the time of day")]
    [InlineData("end date,end time,AM/PM", "2026-06-21,10:00,PM", "\"AM/PM\": may be the half of the day")]
    [InlineData("end,Zeitzone", "2026-06-21 10:00,CEST", "\"Zeitzone\": may be the time zone")]
    [InlineData("end,offset", "2026-06-21 10:00,2", "\"offset\": may be the time zone")]
    [InlineData("end,tz,dst", "2026-06-21 10:00,1,yes", "\"dst\": may add an hour")]
    [InlineData("end,end_hh,end_mm", "2026-06-21,10,30", "\"end_hh\": may be part of the time")]
    public void ATimeThatIsInDoubt_IsRefused(string headers, string cells, string cause) =>
        Assert.Contains(cause, Refusal(() => ReadSites($"lat,lon,{headers}\n1,2,{cells}")).ToString());
}
