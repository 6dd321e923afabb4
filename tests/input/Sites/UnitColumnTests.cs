using Orbitflow.Contracts;

namespace Orbitflow.Input.Tests.Sites;

public class UnitColumnTests : FolderTests
{
    [Theory]
    [InlineData("lat,lon,altitude,min elevation\n1,2,1524 m,7.5°")]
    [InlineData("lat,lon,altitude,min elevation\n1.5,2,\"5,000 ft\",7.5 deg")]
    [InlineData("lat,lon,altitude,min elevation\n1,2,5000',7.5 degrees")]
    [InlineData("lat;lon;altitude;min elevation\n1,5;2;1,524km;7,5°")]
    [InlineData("lat,lon,altitude (m),min elevation\n1,2,5000 ft,7.5")]
    [InlineData("lat,lon,elevation,min elevation\n1,2,5000 ft,7.5")]
    [InlineData("lat,lon,altitude,unit,min elevation\n1,2,5000,ft,7.5")]
    [InlineData("lat,lon,alt_units,min elevation,alt\n1,2,feet,7.5,5000")]
    [InlineData("lat,lon,height,min elevation,units\n1,2,5000,7.5,ft")]
    [InlineData("id,lat,lon,altitude,min elevation\n,deg,deg,km,deg\nA,1,2,1.524,7.5")]
    [InlineData("id,lat,lon,altitude,min elevation\n[-],[°],[°],[ft],[°]\nA,1,2,5000,7.5")]
    [InlineData("id,lat,lon,altitude,min elevation\nunits,degrees_north,degrees_east,feet,degree\nA,1,2,5000,7.5")]
    [InlineData("id,lat,lon,altitude,min elevation\n,,,(ft),\nA,1,2,5000,7.5")]
    [InlineData("station_id,station_lat,station_lon,station_alt_ft,station_min_elevation\nA,1,2,5000,7.5")]
    [InlineData("lat,lon,Altitude (ft above sea level),Elevation mask [deg]\n1,2,5000,7.5")]
    [InlineData("lat,lon,altitude,,min elevation\n1,2,5000,ft,7.5")]
    [InlineData("lat,lon,alt_cm,min elevation\n1,2,152400,7.5")]
    public void EachWayOfGivingAUnit_GivesTheSameQuantity(string table)
    {
        var station = ReadStation(table);
        Assert.Equal((1524, 7.5), (station.AltitudeMeters, station.MinElevationDeg));
    }

    [Theory]
    [InlineData("1.5 GB,2 min", 1500, 120)]
    [InlineData("8 Gbit,00:00:30", 1000, 30)]
    [InlineData("1 GB,500 ms", 1000, 0.5)]
    public void SizesAndDurations_TakeUnitsToo(string cells, double megabytes, double seconds)
    {
        var target = Assert.Single(ReadTargets($"lat,lon,size,duration\n1,2,{cells}"));
        Assert.Equal((megabytes, seconds), (target.SizeMegabytes, target.DurationSeconds));
    }

    [Fact]
    public void ASize_ThatMayBeBitsOrBytes_IsRefused() =>
        Assert.Contains("write Gbit or GB", Refusal(() => ReadSites("lat,lon,size\n1,2,8 Gb")).Message);

    [Theory]
    [InlineData("1.2 Gbps", 1200)]
    [InlineData("100 Mb/s", 100)]
    [InlineData("100 MB/s", 800)]
    public void ARate_TellsBitsFromBytes(string cell, double mbps) =>
        Assert.Equal(mbps, ReadStation($"lat,lon,downlink\n1,2,{cell}").DownlinkMbps);

    [Theory]
    [InlineData("lat,lon,altitude\n1,2,3 fathoms", "altitude: found \"3 fathoms\"")]
    [InlineData("lat,lon,min elevation\n1,2,10 m", "min elevation: found \"10 m\"")]
    [InlineData("lat,lon,altitude (fathom)\n1,2,3", "altitude (fathom)")]
    [InlineData("lat,lon,altitude,unit\n1,2,3,fathom", "unit: found \"fathom\"")]
    [InlineData("lat,lon,altitude\ndeg,deg,fathom\n1,2,3", "altitude (fathom)")]
    [InlineData("lat,lon,altitude,altitude datum\n1,2,3,AGL", "altitude datum")]
    [InlineData("lat,lon,altitude,score,vertical units\n1,2,3,4,ft", "vertical units")]
    public void AUnitThatIsNotUnderstood_IsRefusedByItsColumn(string table, string named) =>
        Assert.Contains(named, Refusal(() => ReadStation(table)).ToString());

    private Station ReadStation(string table)
    {
        Write("data", table);
        return Assert.Single(Read(MissionText(stations: """{ "file": "data" }""")).Mission.Stations);
    }
}
