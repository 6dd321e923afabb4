namespace Orbitflow.Input.Tests.Sites;

public class PlaceColumnTests : FolderTests
{
    [Theory]
    [InlineData("Latitude,N/S,Longitude,E/W\n23.51,S,46.75,W")]
    [InlineData("lat,lon,NS,EW\n23.51,46.75,s,w")]
    [InlineData("N/S,lat,E/W,lon\nS,23.51,W,46.75")]
    [InlineData("lat,hemisphere,lon,hemisphere\n23.51,South,46.75,West")]
    [InlineData("lat,dir,lon,dir\n23.51,S,46.75,W")]
    [InlineData("lat,,lon,\n23.51,S,46.75,W")]
    [InlineData("lat,lon,hemisphere\n23.51,46.75,SW")]
    [InlineData("lat,lat_hem,lon,lon_hem\n-23.51,S,46.75,W")]
    [InlineData("GPSLatitude,GPSLatitudeRef,GPSLongitude,GPSLongitudeRef\n23.51,S,46.75,W")]
    [InlineData("Latitude (°S),Longitude (°W)\n23.51,46.75")]
    [InlineData("lat,lon\n23.51 South,46.75° west")]
    [InlineData("lat_deg,lat_min,lat_sec,lat_dir,lon_deg,lon_min,lon_sec,lon_dir\n23,30,36,S,46,45,0,W")]
    [InlineData("LatD,LatM,LatS,NS,LonD,LonM,LonS,EW\n23,30,36,S,46,45,,W")]
    [InlineData("Lat Degrees;Lat Minutes;Long Degrees;Long Minutes\n-23;30,6;-46;45")]
    [InlineData("lat,min,sec,lon,min,sec\n-23,30,36,-46,45,0")]
    [InlineData("Lat °,Lat ',Lat ″,Lon °,Lon ',Lon ″\n-23,30,36,-46,45,0")]
    [InlineData("lat_deg,lat_min,lat_sec,lon_deg,lon_min,lon_sec\n23°,30',36″S,46°,45',0″W")]
    [InlineData("Latitude,,,Longitude,,\ndeg,min,N/S,deg,min,E/W\n23,30.6,S,46,45,W")]
    [InlineData("id,\"lat, lon\"\nA,\"-23.51, -46.75\"")]
    [InlineData("id,Lon/Lat\nA,-46.75 -23.51")]
    [InlineData("id;Coordinates (lat, long)\nA;(-23.51,-46.75)")]
    [InlineData("id\tlatlng\nA\t-23,51; -46,75")]
    [InlineData("id,coordinates\nA,46°45'W 23°30'36″S")]
    [InlineData("WKT,id\nPOINT (-46.75 -23.51),A")]
    [InlineData("id,the_geom\nA,SRID=4326;POINT(-46.75 -23.51)")]
    [InlineData("id,geometry\nA,MultiPoint ((-46.75 -23.51))")]
    [InlineData("id,location\nA,Point Z (-46.75 -23.51 0)")]
    [InlineData("target_id,target_latitude,target_longitude\nA,-23.51,-46.75")]
    [InlineData("AOI.Id,AOI.CenterLat,AOI.CenterLon\nA,-23.51,-46.75")]
    [InlineData("lat,lon,min_lat,max_lat,lat_error\n-23.51,-46.75,-24,-23,5")]
    [InlineData("lat,lon,datum\n-23.51,-46.75,WGS 84")]
    [InlineData("lat,lon,Datum\n-23.51,-46.75,21.06.2026")]
    [InlineData("lat (rad),lon (rad)\n-0.41032690714,-0.81594142531")]
    [InlineData("lat,lon\n23-30-36S,046-45-00W")]
    [InlineData("lat,lon\n233036S,04645W")]
    [InlineData("lat,lat_arcminutes,lon,lon_arcminutes\n-23,30.6,-46,45")]
    [InlineData("lat,lon,lat_min,lon_min\n-23.51,-46.75,-24,-47")]
    [InlineData("Latitude (-90 to 90),Longitude (required)\n-23.51,-46.75")]
    [InlineData("lat_etrs89,lon_etrs89,datum\n-23.51,-46.75,WGS84 (G1762)")]
    [InlineData("id,centroid\nA,POINT(-46.75 -23.51)")]
    [InlineData("id,geom\nA,0101000020E610000000000000006047C0C3F5285C8F8237C0")]
    public void EachWayOfGivingAPlace_GivesTheSamePlace(string table)
    {
        var target = Assert.Single(ReadTargets(table));
        Assert.Equal((-23.51, -46.75), (Math.Round(target.Lat, 8), Math.Round(target.Lon, 8)));
    }

    [Fact]
    public void OneRowOfDecimalDegrees_DoesNotHideTheMinutesOfOthers() =>
        Assert.Equal([10.25, 20.5], ReadTargets("lat,lat_min,lon\n10.25,,1\n20,30,1").Select(target => target.Lat));

    [Theory]
    [InlineData("All times in CEST", "time zone")]
    [InlineData("Note: times are local.", "time zone")]
    [InlineData("# Altitudes are in feet", "unit of altitude")]
    [InlineData("Datum: NAD27", "datum")]
    public void ANoteThatChangesWhatAColumnMeans_IsRefused_AboveOrBelow(string note, string cause)
    {
        const string Table = "id,lat,lon,altitude,end\nA,1,2,3,2026-06-21 10:00";
        Assert.Contains(cause, Refusal(() => ReadSites($"{note}\n{Table}")).Message);
        Assert.Contains(cause, Refusal(() => ReadSites($"{Table}\n\n{note}")).Message);
    }

    [Fact]
    public void ANoteThatAgreesWithTheColumns_IsPassedOver()
    {
        var table = "Times in CEST; altitudes in feet; datum WGS 84\nlat,lon,altitude,end\n1,2,1000 ft,2026-06-21 10:00 CEST";
        var target = Assert.Single(ReadTargets(table));
        Assert.Equal((304.8, Start.AddHours(8)), (target.AltitudeMeters, target.End));
    }

    [Fact]
    public void NoDegrees_StillCarryTheirSign() =>
        Assert.Equal([-0.5, -0.5], ReadTargets("lat_deg,lat_min,ns,lon\n0,30,S,1\n-0,30,,1").Select(target => target.Lat));

    [Fact]
    public void APairWithNoStatedOrder_IsToldByItsRange() =>
        Assert.Equal([10, -33.9], ReadTargets("id;position\nA;20, 10\nB;151.2, -33.9").Select(target => target.Lat));

    [Theory]
    [InlineData("id,lat,lon,band\nA,1,2,S\nB,1,2,S")]
    [InlineData("id,lat,lon,score,aspect\nA,1,2,3,SW\nB,1,2,3,N")]
    [InlineData("id,lat,lon,urgent\nA,1,2,N\nB,1,2,Y")]
    [InlineData("id,lat,lon,timezone,unit\nA,1,2,Europe/Oslo,Sales")]
    public void AColumnThatQualifiesNothing_IsIgnoredWithAWarning(string table)
    {
        var read = ReadSites(table);
        Assert.All(read.Mission.Targets, target => Assert.Equal((1, 2), (target.Lat, target.Lon)));
        Assert.Contains("ignored", Assert.Single(read.Warnings));
    }

    [Theory]
    [InlineData("lat,N/S,lon,E/W\n-23,N,46,W", "N/S", "contradicts")]
    [InlineData("lat,N/S,lon,E/W\n23,N,46,O", "E/W", "must be E or W")]
    [InlineData("lat,N/S,lon,E/W\n23,W,46,S", "N/S", "must be N or S")]
    [InlineData("lat,lon,score,lat_code\n23,46,1,S", "lat_code", "may be a hemisphere")]
    [InlineData("lat,lon,score,side\n23,46,1,S\n23,46,1,N", "side", "may be a hemisphere")]
    [InlineData("lat_deg,lat_min,lon\n23,75,46", "lat_min", "no angle")]
    [InlineData("lat_deg,lat_min,lon\n23.5,30,46", "lat_min", "no angle")]
    [InlineData("lat (DMS),lon (DMS)\n23.3036,46.45", "lat (DMS)", "run together")]
    [InlineData("id;coordinates\nA;23, 46", "coordinates", "which number is the latitude")]
    [InlineData("id,wkt\nA,SRID=3857;POINT(10 20)", "wkt", "WGS-84")]
    [InlineData("id,wkt\nA,POINT EMPTY", "wkt", "has no point")]
    [InlineData("lat,lon,datum\n23,46,NAD27", "datum", "WGS-84")]
    [InlineData("x,y,EPSG\n23,46,32633", "EPSG", "WGS-84")]
    [InlineData("lat,lon,survey datum name\n23,46,ED50", "survey datum name", "not WGS-84")]
    [InlineData("lat (NAD27),lon (NAD27)\n23,46", "(NAD27)", "datum")]
    [InlineData("lat,lon,score,coord_units\n0.4,0.8,1,radians", "coord_units", "may be the unit")]
    [InlineData("from_lat,from_lon,dest_lat,dest_lon\n1,2,3,4", "dest", "coordinates for both")]
    [InlineData("lat,,,lon,,\n23,30,36,46,45,0", "column 2", "may be the minutes")]
    [InlineData("lat,lon,is_south\n23,46,true", "is_south", "may be a hemisphere")]
    [InlineData("lat,lon,system\n23,46,GCJ-02", "system", "not WGS-84")]
    [InlineData("nad27_lat,nad27_lon\n23,46", "nad27_lat", "datum")]
    [InlineData("id,wkt\nA,POINT (1 2) (3 4)", "wkt", "not valid WKT")]
    [InlineData("id,geom\nA,0101000020110F000000000000000000000000000000000000", "geom", "WGS-84")]
    public void APlaceThatIsInDoubt_IsRefusedByItsColumn(string table, string column, string cause)
    {
        var problem = Refusal(() => ReadSites(table));
        Assert.Contains(column, problem.ToString());
        Assert.Contains(cause, problem.Message);
    }

    [Theory]
    [InlineData(",,\nNotes:,,\n\"Checked on 20 June, in WGS-84.\",,")]
    [InlineData("Source: our own survey")]
    [InlineData("* provisional,,")]
    [InlineData("\nLast updated,2026-06-20,")]
    [InlineData("Total,4,6\n\nPrepared by the order desk")]
    [InlineData("(2 rows)")]
    [InlineData("Total,4,6\nAverage,2,3")]
    public void NotesUnderATable_AreLeftOutWithAWarning(string foot)
    {
        var read = ReadSites($"id,lat,lon\nA,1,2\nB,3,4\n{foot}");
        Assert.Equal(["A", "B"], read.Mission.Targets.Select(target => target.Id));
        Assert.Contains(read.Warnings, warning => warning.Contains("left out"));
    }

    [Theory]
    [InlineData("C,,,")]
    [InlineData(",,,\nC,,,5")]
    [InlineData("Port of Rio de Janeiro,,,5")]
    [InlineData("Notes:,,,\nC,5,6,7")]
    [InlineData("Port of Rio de Janeiro,,,")]
    public void ARowThatLacksItsPlace_IsNotTakenForANote(string foot) => Assert.Contains(
        "\"lat\" is required", Assert.Throws<InputException>(() => ReadSites($"id,lat,lon,score\nA,1,2,3\n{foot}")).Message);
}
