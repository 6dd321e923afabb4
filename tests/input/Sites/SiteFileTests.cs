using System.Globalization;
using System.Text;
using Orbitflow.Contracts;

namespace Orbitflow.Input.Tests.Sites;

public class SiteFileTests : FolderTests
{
    public const string Clean = "name,lat,lon,score\nTromsø,69.65,18.96,2.5\nSão Paulo,-23.55,-46.63,1200\n";

    public const string Points = """
        { "type": "FeatureCollection", "features": [
          { "type": "Feature", "geometry": { "type": "Point", "coordinates": [18.96, 69.65] },
            "properties": { "NAME": "Tromsø", "score": 2.5, "bands": ["S", "X"] } },
          { "type": "Feature", "geometry": { "type": "Point", "coordinates": [-46.63, -23.55] },
            "properties": { "NAME": "São Paulo", "score": "1200", "id": null } } ] }
        """;

    public static readonly object[][] Sheet =
    [
        ["Our targets"], [], ["Name", "Latitude", "Longitude", "Score"],
        ["Tromsø", 69.65, 18.96, 2.5], ["São Paulo", "-23.55", -46.63, 1200],
    ];

    [Theory]
    [InlineData(Clean)]
    [InlineData(Points)]
    [InlineData("[Draft]\n" + Clean + "Total,46.1,-27.67,1202.5\n")]
    [InlineData("name\tlat\tlon\tscore\r\nTromsø\t69.65\t18.96\t2.5\r\nSão Paulo\t-23.55\t-46.63\t1200")]
    [InlineData("sep=;\rname;lat;lon;score\rTromsø;69,65;18,96;2,5\rSão Paulo;-23,55;-46,63;1 200\r")]
    [InlineData("name,lat,lon,score\nTromsø,\"69,65\",\"18,96\",\"2,5\"\nSão Paulo,\"-23,55\",\"-46,63\",\"1.200,0\"\n")]
    [InlineData("Targets, June\n\nname,lat,lon,score\n,,,\nTromsø,69.65,18.96,2.5\n\nSão Paulo,-23.55,-46.63,\"1,200\"\n,,,\n")]
    [InlineData("LNG,Notes, Site Name ,Weight,Latitude (deg)\n18.96,\"a,\nb\",Tromsø,2.5,69.65\n313.37,,São Paulo,1.2e3,−23.55\n")]
    [InlineData("name,lat,lon,score\nTromsø,69°39'N,18°57'36\"E,2.5\nSão Paulo,S 23 33 00,-46:37:48,1200\n")]
    [InlineData("name,lat,lon,score,notes\nTromsø,69.65,18.96,2.5\nSão Paulo,-23.55,-46.63,1200,big\n")]
    [InlineData("""[{"name": "Tromsø", "lat": 69.65, "lon": 18.96, "score": 2.5}, {"name": "São Paulo", "y": 0, "lat": -23.55,"""
        + """ "lon": -46.63, "score": 1200}]""")]
    public void EachWayOfWritingATable_GivesTheSameSites(string text) => AssertClean(ReadSites(text));

    [Theory]
    [InlineData(65001, true)]
    [InlineData(1200, true)]
    [InlineData(1200, false)]
    [InlineData(1201, true)]
    [InlineData(1252, false)]
    public void EachEncoding_GivesTheSameSites_AndOnlyAGuessIsWarnedOf(int codePage, bool marked)
    {
        var encoding = CodePagesEncodingProvider.Instance.GetEncoding(codePage) ?? Encoding.GetEncoding(codePage);
        var read = ReadSites([.. marked ? encoding.GetPreamble() : [], .. encoding.GetBytes(Clean)]);
        AssertClean(read);
        Assert.Equal(codePage == 1252, read.Warnings.Any(warning => warning.Contains("Windows-1252")));
    }

    [Fact]
    public void AWorkbook_GivesItsFirstTable_AndNamesAnother()
    {
        var read = ReadSites(Xlsx.Of([["Read me"]], Sheet, Sheet));
        AssertClean(read);
        Assert.Contains("[Sheet3]: is not read", Assert.Single(read.Warnings));
    }

    [Fact]
    public void AFormulaError_IsWarnedOf() =>
        Assert.Contains(
            "formula errors, first in C2", Assert.Single(ReadSites(Xlsx.Of([["lat", "lon", "score"], [1, 2, "#REF!"]])).Warnings));

    [Fact]
    public void RandomSites_ReadBack_InRandomDialects()
    {
        var random = new Random(6);
        for (var round = 0; round < 200; round++)
        {
            var (delimiter, mark) = (",;\t|"[random.Next(4)], ".,"[random.Next(2)]);
            var sites = Enumerable.Range(0, random.Next(1, 8)).Select(i => (
                Name: $"n{random.GetString("ab ,;\t\"'é東#\n", 6)}{i}",
                Lat: random.Next(-90_000, 90_001) / 1000.0,
                Lon: random.Next(-179_999, 180_001) / 1000.0)).ToList();
            int[] order = [.. Enumerable.Range(0, 3).OrderBy(_ => random.Next())];
            string Number(double value) => value.ToString(CultureInfo.InvariantCulture).Replace('.', mark);
            string Quoted(string cell) => cell.AsSpan().ContainsAny(delimiter, '"', '\n') ? $"\"{cell.Replace("\"", "\"\"")}\"" : cell;
            string Line(params string[] cells) => string.Join(delimiter, order.Select(column => Quoted(cells[column]))) + "\r\n";
            var text = Line("Name", "LAT", "long") + string.Concat(
                sites.Select(site => Line(site.Name, Number(site.Lat), Number(site.Lon))));

            Assert.Equal(sites, ReadTargets(text).Select(target => (target.Name, target.Lat, target.Lon)));
        }
    }

    [Theory]
    [InlineData("0°30'S", -0.5)]
    [InlineData("-0 30", -0.5)]
    [InlineData("12d30m36s", 12.51)]
    [InlineData("12° 30′ 36″ S", -12.51)]
    [InlineData("N12°30.6'", 12.51)]
    [InlineData("12.51°", 12.51)]
    [InlineData("12.51S", -12.51)]
    public void DegreesMinutesAndSeconds_AreRead(string text, double degrees) =>
        Assert.Equal(degrees, ReadTargets($"lat;lon\n{text};0")[0].Lat, 1e-12);

    [Fact]
    public void Ids_ComeFromNamesOrRows_AndStayDistinct() => Assert.Equal(
        ["Paris-3", "Paris-4", "target-3", "Paris", "Paris-2", "007"],
        ReadTargets("id,name,lat,lon\n,Paris,1,1\n,Paris,2,2\n,,3,3\nParis,,4,4\nParis-2,,5,5\n007,,6,6").Select(target => target.Id));

    [Fact]
    public void ACell_ThenItsEntry_ThenTheDefaults_GiveEachField()
    {
        Write("data", "lat,lon,Size (GB),Duration (min),Altitude ft,Start\n1,1,1.5,0.5,1000,2026-06-21 03:00\n2,2,,,,\n");
        var targets = Read(MissionText(targets: """{ "file": "data", "durationSeconds": 4 }""")).Mission.Targets;
        Assert.Equal(
            [(1500, 30, 304.8, Start.AddHours(3)), (10, 4, 0, null)],
            targets.Select(target => (target.SizeMegabytes, target.DurationSeconds, target.AltitudeMeters, target.Start)));
    }

    [Theory]
    [InlineData("lat,lon,scroe\n1,2,3", "did you mean \"score\"?")]
    [InlineData("lat,lon,elevation\n1,2,3", "altitudeMeters or minElevationDeg")]
    [InlineData("lat,lon,priority\n1,2,3", "higher is better")]
    [InlineData("id,lat,lon\nA,1,2\nTotal,1,2", "row of totals")]
    [InlineData("lat,lon\n", "holds no targets")]
    public void ADoubtfulColumn_IsWarnedOf(string text, string warning) =>
        Assert.Contains(warning, Assert.Single(ReadSites(text).Warnings));

    [Theory]
    [InlineData("lat,lon\n151.2,-33.9", "line 2, lat", "swapped")]
    [InlineData("lat,lon\n\n33°E,10", "line 3, lat", "must be in degrees")]
    [InlineData("lat,lon\n-33°S,10", "line 2, lat", "must be in degrees")]
    [InlineData("lat,lon\n1,NaN", "line 2, lon", "must be in degrees")]
    [InlineData("lat,lon\n1,5,2,5", "line 2", "more cells")]
    [InlineData("lat,lon,score\n1,2", "line 2", "fewer cells")]
    [InlineData("lat;lon;score\n1,5;2,5;1.200", "line 2, score", "ambiguous")]
    [InlineData("lat;lon;score\n1;2;1,200", "line 2, score", "ambiguous")]
    [InlineData("lat,lon,start\n1,2,01/02/2026", "line 2, start", "ambiguous")]
    [InlineData("id,lat,lon\nA,1,2\nA,3,4", "line 3, id", "another target has this id")]
    [InlineData("name,lat,lon\n\"open,1,2\nB,3,4\n", "line 2", "not closed")]
    [InlineData("lat,lon,LAT\n1,2,3", "line 1", "two columns")]
    [InlineData("48.85,2.35\n51.5,-0.12", "", "no header row")]
    [InlineData("name,wkt\nRoad,\"LINESTRING (0 0, 1 0)\"", "line 2, area", "needs a widthKm")]
    public void WhatCannotBeReadSafely_IsRefusedWithItsPlace(string text, string place, string cause)
    {
        var problem = Refusal(() => ReadSites(text));
        Assert.Contains(cause, problem.Message);
        Assert.Equal((Path.Combine(Folder, "data"), place), (problem.File, problem.Place));
    }

    [Theory]
    [InlineData("MultiLineString", "[[[1, 2], [3, 4]]]")]
    [InlineData("LineString", "[[1, 2], [3, 4]]")]
    public void ALineWithNoWidth_IsRefused(string type, string positions)
    {
        var problem = Refusal(
            () => ReadSites(Points.Replace("\"Point\", \"coordinates\": [18.96, 69.65]", $"\"{type}\", \"coordinates\": {positions}")));
        Assert.Contains("is a line, so the order needs a widthKm", problem.Message);
    }

    [Fact]
    public void ProjectedCoordinates_AreRefused() => Assert.Contains(
        "WGS-84", Refusal(() => ReadSites(Points.Insert(1, """ "crs": { "properties": { "name": "EPSG:3857" } },"""))).Message);

    private static void AssertClean(MissionRead read)
    {
        static (string, double, double, double) Essence(Target site) =>
            (site.Id, Math.Round(site.Lat, 12), Math.Round(site.Lon, 12), site.Score);
        Assert.Equal([("Tromsø", 69.65, 18.96, 2.5), ("São Paulo", -23.55, -46.63, 1200)], read.Mission.Targets.Select(Essence));
    }
}
