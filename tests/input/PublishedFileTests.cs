using Orbitflow.Access;
using Orbitflow.Contracts;
using Orbitflow.Tests;

namespace Orbitflow.Input.Tests;

/// <summary>Files as CelesTrak, Space-Track, NASA and Natural Earth serve them.</summary>
public class PublishedFileTests : FolderTests
{
    [Theory]
    [InlineData("elements/resource.csv", "2026-05-20", 167)]
    [InlineData("elements/analyst.json", "2026-05-20", 597)]
    [InlineData("elements/visual.kvn", "2026-05-20", 148)]
    [InlineData("elements/stations.xml", "2026-05-20", 27)]
    [InlineData("elements/planet.json", "2026-04-28", 136)]
    [InlineData("elements/decaying.tle", "2026-04-28", 67)]
    [InlineData("elements/spacetrack-history.csv", "2024-05-10", 1)]
    [InlineData("ephemerides/iss-2022-short.oem", "2022-01-18", 1)]
    [InlineData("ephemerides/iss-2023-04-26.oem", "2023-04-26", 1)]
    public void AnOrbitFile_Loads(string name, string day, int satellites)
    {
        var mission = ReadFleet(name, day);
        Assert.Equal(satellites, mission.Satellites.Count);
        Assert.Contains(mission.Satellites, satellite => new AccessEngine(mission).Find(satellite).Track.PositionsKm.Length == 361);
    }

    [Theory]
    [InlineData("sites/ksat.geojson", 36)]
    [InlineData("sites/places.geojson", 1249)]
    [InlineData("sites/places.csv", 1249)]
    public void ASiteFile_LoadsAsTargetsAndAsStations(string name, int sites)
    {
        var mission = Read(MissionText(targets: Entry(name), stations: Entry(name))).Mission;
        Assert.Equal((sites, sites), (mission.Targets.DistinctBy(site => site.Id).Count(), mission.Stations.Count));
    }

    [Fact]
    public void PlanetsFleet_HasTheSameWindowsFromOmmAndFromTwoLineSets()
    {
        var (omm, twoLine) = (ReadFleet("elements/planet.json", "2026-04-28"), ReadFleet("../missions/planet.tle", "2026-04-28"));
        Assert.Equal(twoLine.Satellites.Select(satellite => satellite.Id), omm.Satellites.Select(satellite => satellite.Id));
        Assert.All(twoLine.Satellites.Zip(omm.Satellites), pair =>
            AssertSameWindows(Windows(twoLine, pair.First), Windows(omm, pair.Second), 0.05));
    }

    [Fact]
    public void DecayedSatellites_AreLeftOut_AndTheRestKeepTheirTracks()
    {
        var mission = ReadFleet("elements/decaying.tle", "2026-05-05");
        var fleet = mission.Satellites.Select(new AccessEngine(mission).Find).ToLookup(found => found.Track.PositionsKm.Length == 361);
        Assert.NotEmpty(fleet[true]);
        Assert.NotEmpty(fleet[false]);
        Assert.All(fleet[false], found => Assert.Contains("it has decayed", found.Warnings[0]));
    }

    private static string Entry(string name) => $$"""{ "file": {{Json(Samples.PathOf(name))}} }""";

    private Mission ReadFleet(string name, string day) => Read(MissionText(Entry(name), day: day)).Mission;
}
